import { showFailedCommands } from './failed-commands';
import { FsUsageError, hasCode, LibraryError, messageOf } from '../../core/util/errors';
import { quote, visible } from '../../core/util/words';
import { extrasOf } from '../../core/filesystem/extras';
import { acquirePipes, closePipes } from './pipes';
import { isWindows } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import { existingDirectory } from '../../core/steps/finding/inspect';
import { Command } from './command';
import { environmentFor, withOriginalCase } from './environment';
import { describeSurvivor } from './failure';
import { runnableWords } from './project-bin';
import { Session } from './session';
import { Screen, type TerminalSize } from './terminal/screen';
import { adviceOnWindows, asWindowsStarts } from './windows/programs';
import { nodePtyPath } from '../../core/util/libraries';

export interface Launch {
  /** As messages show it, and as a step names it. */
  line: string;
  words: string[];
  /** In the platform's form. Default: the working directory. */
  cwd?: string;
  /** Default: it runs over pipes. */
  terminal?: TerminalSize;
}

const LONGEST_SIDE = 1000;
// They describe the terminal that the run is in.
const OUTER_TERMINAL = ['TERM', 'COLUMNS', 'LINES', 'TERMCAP', 'TERM_PROGRAM', 'TERM_PROGRAM_VERSION', 'TMUX', 'STY'];

function newScreen(size: TerminalSize): Screen {
  const { columns, rows } = size;
  if (columns < 2 || rows < 1 || Math.max(columns, rows) > LONGEST_SIDE)
    throw new FsUsageError(`A terminal has 2 to ${LONGEST_SIDE} columns, and 1 to ${LONGEST_SIDE} rows.`);
  // Before the start, so that a missing library is not blamed on the program.
  nodePtyPath();
  return new Screen(size);
}

/** Drops the outer terminal's variables, except those that the scenario has changed. */
function onTerminal(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(
    ([name, value]) => value !== undefined && (!OUTER_TERMINAL.includes(name) || value !== process.env[name]),
  );
  return { TERM: 'xterm-256color', ...Object.fromEntries(kept) };
}

function startError(error: unknown, line: string, typed: string, cwd: string): Error {
  // On Windows it is known which is missing, the program or its interpreter.
  const program = (isWindows && hasCode(error, 'ENOENT') && (error as { program?: string }).program) || typed;
  const advice = isWindows && hasCode(error, 'ENOENT') ? adviceOnWindows(program) : undefined;
  const where = /[/\\]/.test(program)
    ? 'there is no such file, or no interpreter for its #! line'
    : "it is not in the project's node_modules/.bin or on PATH";
  const cause = hasCode(error, 'ENOENT')
    ? `was not found: ${where}`
    : hasCode(error, 'EACCES')
      ? `is not executable${isWindows ? ': it has neither a #! line nor an ending such as .exe or .cmd' : ''}`
      : `did not start: ${messageOf(error)}`;
  return new FsUsageError(
    `Cannot run \`${visible(line)}\` in ${visible(cwd)}\nThe program ${quote(program)}${program === typed ? '' : `, which runs ${quote(typed)},`} ${cause}.${advice ? `\n${advice}` : ''}`,
    { cause: error },
  );
}

function endWithScenario(workspace: Workspace, command: Command): void {
  workspace.cleanUp.add({
    async stop() {
      await command.stop();
      const survival = describeSurvivor(command);
      if (survival) workspace.settings.warnOnce(`\`${visible(command.line)}\` ${survival}.`);
    },
    kill: () => command.kill(),
  });
}

/** Starts a command of the scenario. */
export async function launch(
  workspace: Workspace,
  { line, words, cwd = workspace.cwd, terminal }: Launch,
): Promise<Command> {
  if (!extrasOf(workspace.fs()).native) {
    throw new FsUsageError(
      `A command runs on the disk, but the default filesystem is ${workspace.fs().name}. Make the disk the default, and name the other.`,
    );
  }
  await existingDirectory(workspace.locateLiterally(cwd));
  const env = environmentFor(workspace, cwd);
  const given = { words: runnableWords(workspace, words, env), cwd, env };
  const screen = terminal && newScreen(terminal);
  const pipes = screen ? undefined : await acquirePipes();
  try {
    workspace.writer.checkOpen();
  } catch (error) {
    if (pipes) closePipes(pipes);
    throw error;
  }
  try {
    const program = isWindows ? asWindowsStarts(given) : given;
    const command = new Command(
      line,
      { ...program, env: withOriginalCase(workspace, screen ? onTerminal(env) : env) },
      screen,
      pipes,
    );
    endWithScenario(workspace, command);
    await command.started;
    workspace.state(Session).commands.push(command);
    workspace.onFailure(showFailedCommands);
    return command;
  } catch (error) {
    throw error instanceof LibraryError ? error : startError(error, line, words[0]!, cwd);
  }
}
