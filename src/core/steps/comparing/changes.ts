import { FsUsageError, LibraryError } from '../../util/errors';
import { lazy } from '../../util/lazy';
import { unexpanded, type Text } from '../../util/variables';
import { visible } from '../../util/words';
import { lineage } from '../../filesystem/paths';
import { AS_CHANGE, countDifferences, describeDifferences, pathOf } from '../../match/report/differences';
import { failure, indented, type Section } from '../../match/report/failure';
import type { Comparison, Difference } from '../../match/tree/differences';
import { RememberedFiles } from '../../match/tree/remembered-files';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { blockWriterOf } from '../accepting';
import { describeUnmet, fits, hitsOfRows, pairRows, readRows, type CHANGE_KINDS } from './change-table';
import { resolveOne } from '../finding/one';
import { linksAmong, warnOfSkippedLinks } from '../finding/skipped-links';
import { ignoredIn, refuseIfNothingCanShow } from './ignoring';
import { existingDirectory, rootAt } from '../finding/inspect';
import { willBeRetried } from '../waiting/within';
import { capture } from '../capturing';

export type FileChange = readonly [change: (typeof CHANGE_KINDS)[number], path: string];

class Remembered {
  last?: { at: Location; memory: RememberedFiles; isChecked?: boolean };
}

/**
 * Notes what the directory holds now. It replaces what was remembered before.
 *
 * @example
 * await rememberFiles(workspace.locate('dist'));
 */
export async function rememberFiles(given: Location): Promise<void> {
  const at = await resolveOne(given);
  await existingDirectory(at);
  const memory = await RememberedFiles.take(await rootAt(at), ignoredIn(at.workspace).ignores);
  const remembered = at.workspace.state(Remembered);
  const replaced = remembered.last;
  remembered.last = { at, memory };
  if (!replaced || replaced.isChecked) return;
  at.workspace.warn(
    `remembering ${label(at)} replaces the memory of ${label(replaced.at)}, which no step has checked. Check that first, or leave it out.`,
  );
}

async function changesSince(
  workspace: Workspace,
): Promise<Comparison & { at: Location; warnOfLinks(): Promise<void> }> {
  const { last } = workspace.state(Remembered);
  if (!last)
    throw new FsUsageError(
      'Nothing is remembered in this scenario. Put "Given I remember the files" before the change.',
    );
  const { at, memory } = last;
  last.isChecked = true;
  const { ignores, foldLineEndings } = ignoredIn(workspace);
  const comparison = await memory.compareWith(await rootAt(at), { ignores, foldLineEndings });
  refuseIfNothingCanShow(at);
  const watched = memory.entries.filter(({ relative }) => !ignores?.(relative, false));
  const way = 'To leave one out, write: I ignore files matching "…"';
  const warnOfLinks = (): Promise<void> =>
    warnOfSkippedLinks(`the check for changes in ${label(at)}`, linksAmong(at, watched), way);
  return { at, warnOfLinks, ...comparison };
}

/**
 * Nothing was added, removed or changed in content, kind or permission since `rememberFiles`.
 *
 * @example
 * await rememberFiles(workspace.locate('.'));
 * await runCommand(workspace, 'node hello.js');
 * await assertUnchanged(workspace);
 */
export async function assertUnchanged(workspace: Workspace): Promise<void> {
  const { at, differences: all, matched, warnOfLinks } = await changesSince(workspace);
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
  return assertChangeRows(workspace, changes);
}

function tableToPaste(accepted: () => string[][]): Section | undefined {
  const cell = (text: string): string => visible(text.replace(/\\(?=[\\|n]|$)|\|/g, '\\$&'));
  try {
    const rows = accepted().map(([change, path]) => `| ${change!.padEnd(8)} | ${cell(path!)} |`);
    return { lines: ['To accept what happened, use:', ...indented(rows)], attachAs: 'actual changes', verbatim: true };
  } catch (error) {
    if (error instanceof FsUsageError && !(error instanceof LibraryError)) return undefined;
    throw error;
  }
}

/** @internal */
export async function assertChangeRows(workspace: Workspace, given: readonly (readonly Text[])[]): Promise<void> {
  // Gherkin has no table without a row, so one that is still to be written has empty cells.
  const isToBeWritten =
    given.length > 0 &&
    given.flat().every((cell) => unexpanded(cell).typed === '') &&
    blockWriterOf(workspace).isRewriting();
  const table = isToBeWritten ? [] : given;
  const expected = readRows(table);
  const { at, differences, warnOfLinks } = await changesSince(workspace);
  const actual = new Map(differences.flatMap((one) => (changeOf(one) ? [[pathOf(one), changeOf(one)!] as const] : [])));
  const { foreseen, unmet, pathOf: pathFor } = pairRows(expected, actual);
  const unforeseen = differences.filter((one) => changeOf(one) && !foreseen.has(pathOf(one)));
  if (unforeseen.length === 0 && unmet.length === 0 && !isToBeWritten) {
    for (const hit of hitsOfRows(expected, actual, pathFor)) capture(workspace, hit);
    return warnOfLinks();
  }

  const accepted = lazy(() => {
    const rows = expected.map((row, i) => ({
      cells: table[i]!.map((cell) => unexpanded(cell).typed),
      path: pathFor(row),
      fits: (path: string) => fits(row, path),
    }));
    return blockWriterOf(workspace).forChanges(workspace, given[0]?.[0] ?? '', rows, actual);
  });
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
