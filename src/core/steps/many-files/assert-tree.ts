import { FsUsageError } from '../../util/errors';
import { lazy } from '../../util/lazy';
import type { Text } from '../../util/variables';
import {
  AS_WRITTEN_TREE,
  countDifferences,
  describeDifferences,
  refuseUnknownModes,
} from '../../match/report/differences';
import { failure, indented, type Section } from '../../match/report/failure';
import { matchTree } from '../../match/tree/match';
import { parseTypedTree } from '../../match/tree/parse';
import { label, type Location } from '../../workspace/location';
import { blockWriterOf } from '../accepting';
import { resolveOne } from '../finding/one';
import { ignoredIn, refuseIfNothingCanShow } from '../comparing/ignoring';
import { existingDirectory } from '../finding/inspect';
import { willBeRetried } from '../waiting/within';

async function treeToPaste(accepted: () => Promise<string>, exact: boolean): Promise<Section | undefined> {
  // The differences matter more than this aid, which an unreadable directory can prevent.
  const lines = (await accepted().catch(() => undefined))?.split('\n');
  if (!lines || (!exact && lines.includes('[]'))) return undefined;
  return { lines: ['To accept what is there, use:', ...indented(lines)], attachAs: 'actual tree', verbatim: true };
}

async function assertAgainst(given: Location, text: Text, exact: boolean): Promise<void> {
  const typed = parseTypedTree(text, 'assert');
  const { tree } = typed;
  if (tree.entries.length === 0 && (tree.open || !exact)) {
    throw new FsUsageError(
      'This tree is empty, so it would check nothing. List an entry, or assert an empty directory with "there should be only these files".',
    );
  }
  const at = await resolveOne(given);
  await existingDirectory(at);
  const { ignores, foldLineEndings } = ignoredIn(at.workspace);
  const options = { exact, ignores, foldLineEndings };
  const verdict = await matchTree(at, tree, options);
  if (verdict.distance === 0) return tree.entries.length === 0 ? refuseIfNothingCanShow(at) : undefined;
  await refuseUnknownModes(at.fs, verdict, AS_WRITTEN_TREE);
  const subject = at.typed === '.' ? label(at).replace('"."', 'The working directory') : label(at);
  const accepted = lazy(async () => blockWriterOf(at.workspace).forTree(at, text, typed, verdict.mismatches, options));
  const error = failure(
    `${subject} ${exact ? 'is not' : 'does not contain'} the expected tree (${countDifferences(verdict)})`,
    await describeDifferences(verdict, AS_WRITTEN_TREE),
    willBeRetried(at.workspace) ? undefined : await treeToPaste(accepted, exact),
  );
  if (exact) error.accept = async () => ({ docString: await accepted() });
  throw error;
}

/**
 * The directory holds exactly this tree.
 *
 * @example
 * await assertTree(workspace.locate('dist'), '- app.js\n- <regexp:.+/>.css');
 */
export function assertTree(at: Location, tree: Text): Promise<void> {
  return assertAgainst(at, tree, true);
}

/**
 * The directory holds at least this tree.
 *
 * @example
 * await assertTreeContains(workspace.locate('.'), '- dist/app.js');
 */
export function assertTreeContains(at: Location, tree: Text): Promise<void> {
  return assertAgainst(at, tree, false);
}
