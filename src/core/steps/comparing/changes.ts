import { lazy } from '../../util/lazy';
import { type Text } from '../../util/variables';
import { lineage } from '../../filesystem/paths';
import { AS_CHANGE, countDifferences, describeDifferences, pathOf } from '../../match/report/differences';
import { failure } from '../../match/report/failure';
import type { Comparison, Difference } from '../../match/tree/differences';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { describeUnmet, hitsOfRows, pairRows, readRows, type CHANGE_KINDS } from './change-table';
import { ignoredIn, refuseIfNothingCanShow } from './ignoring';
import { rootAt } from '../finding/inspect';
import { willBeRetried } from '../waiting/within';
import { capture } from '../capturing';
import { recall, warnOfUnwatchedLinks, type WhichMemory } from './memories';
import { acceptedRows, isTableToWrite, tableToPaste } from './accepted-table';

export type FileChange = readonly [change: (typeof CHANGE_KINDS)[number], path: string];

async function changesSince(
  workspace: Workspace,
  which: WhichMemory,
): Promise<Comparison & { at: Location; warnOfLinks(): Promise<void> }> {
  const memory = await recall(workspace, which);
  const { at, files } = memory;
  const { ignores, foldLineEndings } = ignoredIn(workspace);
  const comparison = await files.compareWith(await rootAt(at), { ignores, foldLineEndings });
  refuseIfNothingCanShow(at);
  return { at, warnOfLinks: () => warnOfUnwatchedLinks(memory), ...comparison };
}

/**
 * Nothing was added, removed or changed in content, kind or permission since `rememberFiles`.
 *
 * @example
 * await rememberFiles(workspace.locate('.'));
 * await runCommand(workspace, 'node hello.js');
 * await assertUnchanged(workspace);
 */
export function assertUnchanged(workspace: Workspace): Promise<void> {
  return assertUnchangedIn(workspace, {});
}

/** @internal */
export async function assertUnchangedIn(workspace: Workspace, which: WhichMemory): Promise<void> {
  const { at, differences: all, matched, warnOfLinks } = await changesSince(workspace, which);
  // A directory that came or went with its content is no change of its own.
  const parents = new Set(all.flatMap(({ directory }) => lineage(directory)));
  const differences = all.filter((one) => !(['missing', 'unexpected'].includes(one.type) && parents.has(pathOf(one))));
  if (differences.length === 0) return warnOfLinks();
  const comparison = { differences, matched };
  throw failure(
    `Files in ${label(at)} have changed (${countDifferences(comparison)})`,
    await describeDifferences(comparison, AS_CHANGE),
  );
}

/** Undefined for a directory's own change. */
function changeOf(difference: Difference): FileChange[0] | undefined {
  if (difference.type === 'kind')
    return difference.expected === 'directory' ? 'added' : difference.actual === 'directory' ? 'removed' : 'modified';
  if (difference.isDirectory) return undefined;
  return difference.type === 'missing' ? 'removed' : difference.type === 'unexpected' ? 'added' : 'modified';
}

/**
 * Exactly these files and links changed since `rememberFiles`. Paths are relative to the remembered directory.
 *
 * @example
 * await rememberFiles(workspace.locate('dist'));
 * await remove(workspace.locate('dist/app.js'));
 * await assertChanges(workspace, [['removed', 'app.js']]);
 */
export function assertChanges(workspace: Workspace, changes: readonly FileChange[]): Promise<void> {
  return assertChangeRows(workspace, {}, changes);
}

/** @internal */
export async function assertChangeRows(
  workspace: Workspace,
  which: WhichMemory,
  given: readonly (readonly Text[])[],
): Promise<void> {
  const isToBeWritten = isTableToWrite(workspace, given);
  const table = isToBeWritten ? [] : given;
  const expected = readRows(table);
  const { at, differences, warnOfLinks } = await changesSince(workspace, which);
  const actual = new Map(differences.flatMap((one) => (changeOf(one) ? [[pathOf(one), changeOf(one)!] as const] : [])));
  const { foreseen, unmet, pathOf: pathFor } = pairRows(expected, actual);
  const unforeseen = differences.filter((one) => changeOf(one) && !foreseen.has(pathOf(one)));
  if (unforeseen.length === 0 && unmet.length === 0 && !isToBeWritten) {
    for (const hit of hitsOfRows(expected, actual, pathFor)) capture(workspace, hit);
    return warnOfLinks();
  }

  const accepted = lazy(() => acceptedRows(workspace, given, expected, actual, pathFor));
  const error = failure(
    `The changes in ${label(at)} are not the expected ones`,
    unmet.map((row) => describeUnmet(row, actual)),
    unforeseen.length > 0
      ? ['Not in the table:', ...(await describeDifferences({ differences: unforeseen, matched: 0 }, AS_CHANGE))]
      : undefined,
    willBeRetried(workspace) ? undefined : tableToPaste(accepted),
  );
  error.accept = async () => ({ rows: accepted() });
  throw error;
}
