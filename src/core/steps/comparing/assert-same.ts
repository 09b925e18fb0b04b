import { describeContent } from '../../match/report/content';
import { countDifferences, describeDifferences } from '../../match/report/differences';
import { failure } from '../../match/report/failure';
import { compareDirectories } from '../../match/tree/compare';
import type { Comparison } from '../../match/tree/differences';
import { label, type Location } from '../../workspace/location';
import { resolveOne } from '../finding/one';
import { ignoredIn, refuseIfAllIgnored } from './ignoring';
import { rootAt } from '../finding/inspect';

/** @internal Where two single files are compared, shows only the difference in content. */
export async function describeComparison(comparison: Comparison): Promise<string[]> {
  const [first, second] = comparison.differences;
  const isLoneFile = first?.type === 'content' && first.name === '' && !second;
  return isLoneFile && first.mismatch ? describeContent(first.mismatch) : describeDifferences(comparison);
}

/**
 * Two files or directories have the same names, kinds, bytes and link targets.
 *
 * @example
 * await assertSame(workspace.locate('dist'), workspace.locate('snapshots/dist'));
 */
export async function assertSame(given: Location, other: Location): Promise<void> {
  const [at, as] = [await resolveOne(given), await resolveOne(other)];
  const [actual, expected] = [await rootAt(at), await rootAt(as)];
  const { ignores, foldLineEndings } = ignoredIn(at.workspace);
  const comparison = await compareDirectories(expected, actual, { ignores, foldLineEndings });
  if (comparison.differences.length === 0) return refuseIfAllIgnored(at, [actual, expected]);
  throw failure(
    `${label(at)} (+) is not the same as ${label(as)} (-) (${countDifferences(comparison)})`,
    await describeComparison(comparison),
  );
}
