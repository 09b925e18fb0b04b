// The report of a tree that does not match.
import { lazy } from '../../util/lazy';
import type { Text } from '../../util/variables';
import {
  AS_WRITTEN_TREE,
  countDifferences,
  describeDifferences,
  refuseUnknownModes,
} from '../../match/report/differences';
import { failure, indented, type Section } from '../../match/report/failure';
import type { MatchOptions, matchTree } from '../../match/tree/match';
import type { parseTypedTree } from '../../match/tree/parse';
import { label, type Location } from '../../workspace/location';
import { blockWriterOf } from '../accepting';
import { willBeRetried } from '../waiting/within';

async function treeToPaste(accepted: () => Promise<string>, exact: boolean): Promise<Section | undefined> {
  // The differences matter more than this aid, which an unreadable directory can prevent.
  const lines = (await accepted().catch(() => undefined))?.split('\n');
  if (!lines || (!exact && lines.includes('[]'))) return undefined;
  return { lines: ['To accept what is there, use:', ...indented(lines)], attachAs: 'actual tree', verbatim: true };
}

export async function treeFailure(
  at: Location,
  text: Text,
  typed: ReturnType<typeof parseTypedTree>,
  verdict: Awaited<ReturnType<typeof matchTree>>,
  options: MatchOptions,
): Promise<Error> {
  const { exact } = options;
  await refuseUnknownModes(at.fs, verdict, AS_WRITTEN_TREE);
  const subject = at.typed === '.' ? label(at).replace('"."', 'The working directory') : label(at);
  const accepted = lazy(async () => blockWriterOf(at.workspace).forTree(at, text, typed, verdict.mismatches, options));
  const error = failure(
    `${subject} ${exact ? 'is not' : 'does not contain'} the expected tree (${countDifferences(verdict)})`,
    await describeDifferences(verdict, AS_WRITTEN_TREE),
    willBeRetried(at.workspace) ? undefined : await treeToPaste(accepted, exact),
  );
  if (exact) error.accept = async () => ({ docString: await accepted() });
  return error;
}
