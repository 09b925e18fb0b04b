// A missing file is most often the fault of a command before it, so any failure shows those that ended badly.
import { isError } from '../../base/errors';
import type { Workspace } from '../../workspace/workspace';
import type { Command } from './command';
import { commandFailure } from './failure';
import { Session } from './session';

const MOST_SHOWN = 3;

/** In the very words of any other failure that shows it. */
const describe = (command: Command): string => commandFailure('', [command]).message.trim();

/** @internal Adds to the error's message the last few that it does not show already. */
export function showBadEnds(workspace: Workspace, error: unknown): void {
  if (!isError(error)) return;
  const { commands, interrupted, outOfTime } = workspace.state(Session);
  const endedBadly = (command: Command): boolean =>
    outOfTime.has(command) || (!!command.status && !interrupted.has(command));
  let { message } = error;
  for (const command of commands.filter(endedBadly).slice(-MOST_SHOWN)) {
    const description = describe(command);
    if (!message.includes(description))
      message += `\n\nBefore this, a command ${outOfTime.has(command) ? 'ran out of time' : 'failed'}:\n\n${description}`;
  }
  // Some runners print the stack, which has its own copy. The error may be another's, and not let itself be changed.
  if (error.message)
    Reflect.set(
      error,
      'stack',
      error.stack?.replace(error.message, () => message),
    );
  Reflect.set(error, 'message', message);
}
