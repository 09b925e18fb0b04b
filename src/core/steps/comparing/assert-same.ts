import { describeContent } from '../../match/report/content';
import { countDifferences, describeDifferences } from '../../match/report/differences';
import { failure } from '../../match/report/failure';
import { compareDirectories } from '../../match/tree/compare';
import type { Comparison } from '../../match/tree/differences';
import { label, type Location } from '../../workspace/location';
import type { SaidKind } from '../finding/kinds';
import { resolveOne } from '../finding/one';
import { ignoredIn, refuseIfAllIgnored } from './ignoring';
import { rootAt, contentOf, existingDirectory } from '../finding/inspect';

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

/** @internal Both are of the kind, and they differ. */
export async function assertDifferent(kind: SaidKind, given: Location, other: Location): Promise<void> {
  const [at, as] = [await resolveOne(given), await resolveOne(other)];
  for (const one of [at, as]) await (kind === 'file' ? contentOf : existingDirectory)(one);
  const { ignores, foldLineEndings } = ignoredIn(at.workspace);
  const { differences } = await compareDirectories(await rootAt(as), await rootAt(at), { ignores, foldLineEndings });
  if (differences.length === 0) throw failure(`${label(at)} is the same as ${label(as)}, and should not be`);
}
