import { FsUsageError } from '../../../core/util/errors';
import { nodePtyPath } from '../../../core/util/libraries';
import type { Child, OutputListener, Program } from '../child';
import { TerminalChild } from './child';
import { Screen, type TerminalSize } from './screen';

const LONGEST_SIDE = 1000;
// They describe the terminal that the run is in.
const OUTER_TERMINAL = ['TERM', 'COLUMNS', 'LINES', 'TERMCAP', 'TERM_PROGRAM', 'TERM_PROGRAM_VERSION', 'TMUX', 'STY'];

export function newScreen(size: TerminalSize): Screen {
  const { columns, rows } = size;
  if (columns < 2 || rows < 1 || Math.max(columns, rows) > LONGEST_SIDE)
    throw new FsUsageError(`A terminal has 2 to ${LONGEST_SIDE} columns, and 1 to ${LONGEST_SIDE} rows.`);
  // Before the start, so that a missing library is not blamed on the program.
  nodePtyPath();
  return new Screen(size);
}

/** Drops the outer terminal's variables, except those that the scenario has changed. */
export function onTerminal(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(
    ([name, value]) => value !== undefined && (!OUTER_TERMINAL.includes(name) || value !== process.env[name]),
  );
  return { TERM: 'xterm-256color', ...Object.fromEntries(kept) };
}

export const startOnScreen = (program: Program, onOutput: OutputListener, screen: Screen): Child =>
  new TerminalChild(program, onOutput, screen);
