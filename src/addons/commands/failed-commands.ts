// A missing file is most often the fault of a command before it, so any failure shows those that ended badly.
import { isError, setMessage } from '../../core/util/errors';
import { shorten } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from './command';
import { commandFailure, endOf } from './failure';
import { Session } from './session';

const MOST_SHOWN = 3;

/** In the very words of any other failure that shows it. */
const describe = (command: Command): string => commandFailure('', [command]).message.trim();

function badEnds(workspace: Workspace): Command[] {
  const { commands, interrupted, outOfTime } = workspace.state(Session);
  return commands.filter((command) => outOfTime.has(command) || (!!command.status && !interrupted.has(command)));
}

/** @internal For the list of an update, which would otherwise accept what a crash left without a word. */
export function cautionAfterBadEnd(workspace: Workspace): string {
  const command = badEnds(workspace).at(-1);
  return command ? `   (after \`${shorten(command.line, 60)}\` ${endOf(command)})` : '';
}

/** @internal Adds to the error's message the last few that it does not show already. */
export function showBadEnds(workspace: Workspace, error: unknown): void {
  if (!isError(error)) return;
  const { outOfTime } = workspace.state(Session);
  let { message } = error;
  for (const command of badEnds(workspace).slice(-MOST_SHOWN)) {
    const description = describe(command);
    if (!message.includes(description))
      message += `\n\nBefore this, a command ${outOfTime.has(command) ? 'ran out of time' : 'failed'}:\n\n${description}`;
  }
  setMessage(error, message);
}
