// The table with which a check of changes or rewrites would pass.
import { FsUsageError, LibraryError } from '../../util/errors';
import { unexpanded, type Text } from '../../util/variables';
import { visible } from '../../util/words';
import { indented, type Section } from '../../match/report/failure';
import type { Workspace } from '../../workspace/workspace';
import { blockWriterOf } from '../accepting';
import { fits, type Row } from './change-table';

type Table = readonly (readonly Text[])[];

/** Gherkin has no table without a row, so one that an update is still to write has empty cells. */
export function isTableToWrite(workspace: Workspace, table: Table): boolean {
  return (
    table.length > 0 &&
    table.flat().every((cell) => unexpanded(cell).typed === '') &&
    blockWriterOf(workspace).isRewriting()
  );
}

/** `rows` were read from `table`. `actual` has the change of each path. */
export function acceptedRows(
  workspace: Workspace,
  table: Table,
  rows: Row[],
  actual: Map<string, string>,
  pathOf: (row: Row) => string | undefined,
): string[][] {
  const typed = rows.map((row, i) => ({
    cells: table[i]!.map((cell) => unexpanded(cell).typed),
    path: pathOf(row),
    fits: (path: string) => fits(row, path),
  }));
  return blockWriterOf(workspace).forChanges(workspace, table[0]?.at(-1) ?? '', typed, actual);
}

export function tableToPaste(accepted: () => string[][]): Section | undefined {
  const cell = (text: string): string => visible(text.replace(/\\(?=[\\|n]|$)|\|/g, '\\$&'));
  try {
    const rows = accepted().map(
      (row) => `| ${row.map((text, i) => (i < row.length - 1 ? text.padEnd(8) : cell(text))).join(' | ')} |`,
    );
    return { lines: ['To accept what happened, use:', ...indented(rows)], attachAs: 'actual changes', verbatim: true };
  } catch (error) {
    if (error instanceof FsUsageError && !(error instanceof LibraryError)) return undefined;
    throw error;
  }
}
