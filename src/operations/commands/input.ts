import { quote } from '../../base/words';
import type { Workspace } from '../../workspace/workspace';
import { commandFailure } from './failure';
import { Session } from './session';

/** Writes the text and a newline to the command started last. */
export function typeLine(workspace: Workspace, text: string): void {
  const command = workspace.state(Session).last;
  if (!command.acceptsInput)
    throw commandFailure(`Cannot type ${quote(text)}: the command has ended, or its input is closed`, [command]);
  command.write(`${text}\n`);
}

export function closeInput(workspace: Workspace): void {
  workspace.state(Session).last.closeInput();
}
