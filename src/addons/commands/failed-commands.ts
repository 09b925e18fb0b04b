// A missing file is most often caused by an earlier command, so any failure also shows the commands that failed.
import { isError, setMessage, FsAssertionError } from '../../core/util/errors';
import { shorten, visible } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from './command';
import { commandFailure, describeExit } from './failure';
import { Session } from './session';

const MOST_SHOWN = 3;

/** Worded as in any other failure, so that a message that shows the command already can be recognised. */
export const describeCommands = (commands: Command[]): string => commandFailure('', commands).message.trim();

/** By itself, and not because a step ended it. */
export function endedBadly(workspace: Workspace, command: Command): boolean {
  const { interrupted, timedOut } = workspace.state(Session);
  return timedOut.has(command) || (!!command.status && !interrupted.has(command));
}

const failedCommands = (workspace: Workspace): Command[] =>
  workspace.state(Session).commands.filter((command) => endedBadly(workspace, command));

/** @internal A note for the list of updates. */
export function cautionAfterBadEnd(workspace: Workspace): string {
  const command = failedCommands(workspace).at(-1);
  return command ? `   (after \`${shorten(command.line, 60)}\` ${describeExit(command)})` : '';
}

/** @internal Appends the last few failed commands to the error's message, and the last that still runs, unless it shows them already. */
export function showFailedCommands(workspace: Workspace, error: unknown): void {
  if (!isError(error)) return;
  const { timedOut, commands } = workspace.state(Session);
  let { message } = error;
  for (const command of failedCommands(workspace).slice(-MOST_SHOWN)) {
    const description = describeCommands([command]);
    if (!message.includes(description))
      message += `\n\nBefore this, a command ${timedOut.has(command) ? 'ran out of time' : 'failed'}:\n\n${description}`;
  }
  const running = commands.findLast(({ status }) => status === undefined);
  if (running && error instanceof FsAssertionError && !message.includes(`$ ${visible(running.line)}\n`))
    message += `\n\nMeanwhile, a command is running:\n\n${describeCommands([running])}`;
  setMessage(error, message);
}
