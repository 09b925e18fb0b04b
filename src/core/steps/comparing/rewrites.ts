// Which files were written since they were remembered, whatever their bytes: the proof of a cache.
import { FsUsageError } from '../../util/errors';
import { lazy } from '../../util/lazy';
import type { Unexpanded } from '../../util/variables';
import { count, quote, visible } from '../../util/words';
import { failure } from '../../match/report/failure';
import { label } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { capture } from '../capturing';
import { rootAt } from '../finding/inspect';
import { willBeRetried } from '../waiting/within';
import { acceptedRows, isTableToWrite, tableToPaste } from './accepted-table';
import { hitsOfRows, pairRows, readRows } from './change-table';
import { ignoredIn, refuseIfNothingCanShow } from './ignoring';
import { recall, warnOfUnwatchedLinks, type WhichMemory } from './memories';

// The rows are paired as those of a change table are, all with this one change.
const CHANGE = 'modified';

/** Without a table, no file was. */
export async function assertRewritten(
  workspace: Workspace,
  which: WhichMemory,
  given: Unexpanded[][] = [],
): Promise<void> {
  if (given.some(({ length }) => length !== 1))
    throw new FsUsageError('Each row of this table is one path: | path/to/file |');
  const isToBeWritten = isTableToWrite(workspace, given);
  const table = given.map((row) => [CHANGE, ...row]);
  const expected = readRows(isToBeWritten ? [] : table);
  const memory = await recall(workspace, which);
  const { at, files } = memory;
  const rewrites = await files.rewritesIn(await rootAt(at), ignoredIn(workspace).ignores);
  refuseIfNothingCanShow(at);
  const actual = new Map([...rewrites.keys()].map((path) => [path, CHANGE]));
  const { foreseen, unmet, pathOf } = pairRows(expected, actual);
  const others = [...rewrites]
    .filter(([path]) => !foreseen.has(path))
    .map(([path, how]) => `  ${visible(path)}   ${how}`);
  if (others.length === 0 && unmet.length === 0 && !isToBeWritten) {
    for (const hit of hitsOfRows(expected, actual, pathOf)) capture(workspace, hit);
    return warnOfUnwatchedLinks(memory);
  }
  if (given.length === 0)
    throw failure(`${count(others.length, 'file')} in ${label(at)} should not have been rewritten`, others);

  const accepted = lazy(() => acceptedRows(workspace, table, expected, actual, pathOf).map((row) => row.slice(1)));
  const error = failure(
    `The rewritten files in ${label(at)} are not the expected ones`,
    unmet.map(({ path, names }) =>
      names ? `No rewritten file is left for ${quote(path)}` : `${quote(path)} was not rewritten`,
    ),
    others.length > 0 ? ['Not in the table:', ...others] : [],
    willBeRetried(workspace) ? undefined : tableToPaste(accepted),
  );
  if (actual.size > 0) error.accept = async () => ({ rows: accepted() });
  throw error;
}
