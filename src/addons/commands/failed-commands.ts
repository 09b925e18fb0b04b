// A missing file is most often caused by an earlier command, so any failure also shows the commands that failed.
import { isError, setMessage } from '../../core/util/errors';
import { shorten } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from './command';
import { commandFailure, describeExit } from './failure';
import { Session } from './session';

const MOST_SHOWN = 3;

/** Worded as in any other failure, so that a message that shows the command already can be recognised. */
const describe = (command: Command): string => commandFailure('', [command]).message.trim();

function failedCommands(workspace: Workspace): Command[] {
  const { commands, interrupted, timedOut } = workspace.state(Session);
  return commands.filter((command) => timedOut.has(command) || (!!command.status && !interrupted.has(command)));
}

/** @internal A note for the list of updates, which would otherwise silently record the output of a crash. */
export function cautionAfterBadEnd(workspace: Workspace): string {
  const command = failedCommands(workspace).at(-1);
  return command ? `   (after \`${shorten(command.line, 60)}\` ${describeExit(command)})` : '';
}

/** @internal Appends the last few failed commands to the error's message, unless it shows them already. */
export function showFailedCommands(workspace: Workspace, error: unknown): void {
  if (!isError(error)) return;
  const { timedOut } = workspace.state(Session);
  let { message } = error;
  for (const command of failedCommands(workspace).slice(-MOST_SHOWN)) {
    const description = describe(command);
    if (!message.includes(description))
      message += `\n\nBefore this, a command ${timedOut.has(command) ? 'ran out of time' : 'failed'}:\n\n${description}`;
  }
  setMessage(error, message);
}
