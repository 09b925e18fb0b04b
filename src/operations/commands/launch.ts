import { FsUsageError, hasCode, LibraryError, messageOf } from '../../base/errors';
import { quote, visible } from '../../base/words';
import { stockPipes } from '../../filesystems/backends/disk/pipes';
import { extrasOf } from '../../filesystems/extras';
import type { Workspace } from '../../workspace/workspace';
import { existingDirectory } from '../inspect';
import { Command } from './command';
import { environmentFor } from './environment';
import { requireRunnable } from './own-programs';
import { Session } from './session';
import type { TerminalSize } from './terminal/screen';
import { newScreen, onTerminal } from './terminal/set-up';

export interface Launch {
  /** As messages show it, and as a step names it. */
  line: string;
  words: string[];
  /** In the platform's form. Default: the working directory. */
  cwd?: string;
  /** Default: it runs over pipes. */
  terminal?: TerminalSize;
}

function startError(error: unknown, line: string, program: string, cwd: string): Error {
  const where = /[/\\]/.test(program)
    ? 'there is no such file, or no interpreter for its #! line'
    : "it is not in the project's node_modules/.bin or on PATH";
  const cause = hasCode(error, 'ENOENT')
    ? `was not found: ${where}`
    : hasCode(error, 'EACCES')
      ? 'is not executable'
      : `did not start: ${messageOf(error)}`;
  return new FsUsageError(
    `Cannot run \`${visible(line)}\` in ${visible(cwd)}\nThe program ${quote(program)} ${cause}.`,
    { cause: error },
  );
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
  const env = await environmentFor(workspace, cwd);
  requireRunnable(workspace, words[0]!, env);
  const screen = terminal && newScreen(terminal);
  if (!screen) await stockPipes();
  workspace.writer.checkOpen();
  try {
    const command = new Command(line, words, cwd, screen ? onTerminal(env) : env, screen);
    workspace.cleanUp.add(command);
    await command.started;
    workspace.state(Session).commands.push(command);
    return command;
  } catch (error) {
    throw error instanceof LibraryError ? error : startError(error, line, words[0]!, cwd);
  }
}
