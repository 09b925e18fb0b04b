import { unexpanded, type Text } from '../../../base/variables';
import type { Workspace } from '../../../workspace/workspace';
import { launch } from '../launch';
import { wordsOf } from '../words';
import type { TerminalSize } from './screen';

const USUAL_SIZE: TerminalSize = { columns: 80, rows: 24 };

/** As `startCommand`, on a pseudo-terminal. */
export async function startInTerminal(workspace: Workspace, line: Text, terminal = USUAL_SIZE): Promise<void> {
  const { typed, variables } = unexpanded(line);
  await launch(workspace, { line: variables.expand(typed), words: wordsOf(line), terminal });
}
