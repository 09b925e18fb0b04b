import { showFailedCommands } from './failed-commands';
import { FsUsageError, hasCode, LibraryError, messageOf } from '../../core/util/errors';
import { quote, visible } from '../../core/util/words';
import { extrasOf } from '../../core/filesystem/extras';
import { acquirePipes, closePipes } from './pipes';
import * as calls from '../../core/filesystem/machine/calls';
import { fromNative, isWindows } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import { existingDirectory } from '../../core/steps/finding/inspect';
import type { Program } from './child';
import { Command } from './command';
import { environmentFor, withOriginalCase } from './environment';
import { describeSurvivor } from './failure';
import { runnableWords } from './project-bin';
import { Session } from './session';
import type { TerminalSize } from './terminal/screen';
import { loadOnUse } from '../../core/util/load-on-use';
import { CommandDoubts, warnIfRoot } from './doubts';
import { onRealDisk } from '../../core/util/mock-fs';

const { newScreen, onTerminal } = loadOnUse(() => require('./terminal/start') as typeof import('./terminal/start'));
const { adviceOnWindows, asWindowsStarts } = loadOnUse(
  () => require('./windows/programs') as typeof import('./windows/programs'),
);

export interface Launch {
  /** As messages show it, and as a step names it. */
  line: string;
  words: string[];
  /** In the platform's form. Default: the working directory. */
  cwd?: string;
  /** Default: it runs over pipes. */
  terminal?: TerminalSize;
  /** Whether it will be given any. Default: true. */
  hasInput?: boolean;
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
      if (survival) workspace.settings.noteOnce(`\`${visible(command.line)}\` ${survival}.`);
    },
    kill: () => command.kill(),
  });
}

export function requireDisk(workspace: Workspace): void {
  if (extrasOf(workspace.fs()).native) return;
  throw new FsUsageError(
    `A command runs on the disk, but the default filesystem is ${workspace.fs().name}. Make the disk the default, and name the other.`,
  );
}

/** A directory for our own files about commands, which lasts as long as the scenario. */
export function makeScratch(workspace: Workspace): string {
  workspace.cleanUp.arm();
  return workspace.writer.trackAtOnce(() => onRealDisk(() => workspace.temporary.makeScratch(workspace.fs())));
}

/** Starts a command of the scenario. */
export async function launch(
  workspace: Workspace,
  { line, words, cwd = workspace.cwd, terminal, hasInput = true }: Launch,
): Promise<Command> {
  requireDisk(workspace);
  if (calls.kindBehind(fromNative(cwd)) !== 'directory') await existingDirectory(workspace.locateLiterally(cwd));
  warnIfRoot(workspace, line);
  const env = environmentFor(workspace, cwd);
  const given = { words: runnableWords(workspace, words, env), cwd, env };
  const screen = terminal && newScreen(terminal);
  const pipes = screen ? undefined : await acquirePipes({ hasInput });
  try {
    workspace.writer.checkOpen();
  } catch (error) {
    if (pipes) closePipes(pipes);
    throw error;
  }
  try {
    const session = workspace.state(Session);
    let program: Program = isWindows ? asWindowsStarts(given) : given;
    const listeners = [...session.wrappers].map((wrap) => {
      const wrapped = wrap(program);
      program = wrapped.program;
      return wrapped.onStart;
    });
    const command = new Command(
      line,
      { ...program, env: withOriginalCase(workspace, screen ? onTerminal(program.env) : program.env) },
      screen,
      pipes,
    );
    workspace.programs = workspace.state(CommandDoubts);
    endWithScenario(workspace, command);
    await command.started;
    session.commands.push(command);
    for (const onStart of listeners) onStart?.(command);
    workspace.onFailure(showFailedCommands);
    return command;
  } catch (error) {
    throw error instanceof LibraryError ? error : startError(error, line, words[0]!, cwd);
  }
}
