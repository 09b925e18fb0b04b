import { inMiB, limits } from '../../core/util/limits';
import type { Workspace } from '../../core/workspace/workspace';
import { commandFailure } from './failure';
import { awaitEnd } from './run';
import { Session } from './session';

export interface CommandResult {
  /** After a signal, 128 plus the signal's number. */
  status: number;
  stdout: string;
  stderr: string;
}

/**
 * Waits for the command started last to exit. Its output is read as UTF-8, without colour codes unless they are kept.
 *
 * @example
 * await runCommand(workspace, 'node hello.js');
 * const { status, stdout } = await lastCommand(workspace);
 */
export async function lastCommand(workspace: Workspace): Promise<CommandResult> {
  const { last: command, keepsColours, statusChecked } = workspace.state(Session);
  statusChecked.add(command);
  await awaitEnd(workspace, command);
  if (command.isTruncated('output')) {
    throw commandFailure(
      `The output is past the limit of ${inMiB(limits.commandOutputBytes)} that is kept, so it cannot be given`,
      [command],
    );
  }
  const [stdout, stderr] = (keepsColours ? command.raw('output') : command.written('output')).map(String);
  return { status: command.status!, stdout: stdout!, stderr: stderr! };
}
