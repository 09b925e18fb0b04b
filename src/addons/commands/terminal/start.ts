import type { Text } from '../../../core/util/variables';
import type { Workspace } from '../../../core/workspace/workspace';
import { startLine } from '../run';
import type { TerminalSize } from './screen';

const USUAL_SIZE: TerminalSize = { columns: 80, rows: 24 };

/** As `startCommand`, on a pseudo-terminal. */
export async function startInTerminal(workspace: Workspace, line: Text, terminal = USUAL_SIZE): Promise<void> {
  await startLine(workspace, line, { terminal });
}
