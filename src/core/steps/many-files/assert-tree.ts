import { FsUsageError } from '../../util/errors';
import { Variables, type Text, type Unexpanded, unexpanded } from '../../util/variables';
import type { TreeObject } from '../../match/tree/model';
import { matchTree } from '../../match/tree/match';
import { parseTypedTree } from '../../match/tree/parse';
import { below, type Location } from '../../workspace/location';
import { resolveOne } from '../finding/one';
import { ignoredIn, refuseIfNothingCanShow } from '../comparing/ignoring';
import { existingDirectory } from '../finding/inspect';
import { warnIfLinkToNoFile } from '../finding/kinds';
import { loadOnUse } from '../../util/load-on-use';
import { capture } from '../capturing';
import { captureNamesIn } from '../../match/text/placeholders';

const { textOfTree } = loadOnUse(
  () => require('../../match/tree/of-object') as typeof import('../../match/tree/of-object'),
);
const { treeFailure } = loadOnUse(() => require('./tree-failure') as typeof import('./tree-failure'));

const asText = (tree: Text | TreeObject): Text =>
  typeof tree === 'string' || tree instanceof RegExp || (tree as Unexpanded).variables instanceof Variables
    ? (tree as Text)
    : textOfTree(tree as TreeObject);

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
  const options = { exact, ignores, foldLineEndings, hasCaptures: captureNamesIn(unexpanded(text).typed).length > 0 };
  const verdict = await matchTree(at, tree, options);
  if (verdict.distance === 0) {
    for (const hit of verdict.hits) capture(at.workspace, hit);
    for (const link of verdict.bareLinks) await warnIfLinkToNoFile(below(at, link), `give it the tag 'type:"Symlink"'`);
    return tree.entries.length === 0 ? refuseIfNothingCanShow(at) : undefined;
  }
  throw await treeFailure(at, text, typed, verdict, options);
}

/**
 * The directory holds exactly this tree, given as text or as the object that `createTree` takes.
 *
 * @example
 * await assertTree(workspace.locate('dist'), '- app.js\n- <regexp:.+/>.css');
 */
export function assertTree(at: Location, tree: Text | TreeObject): Promise<void> {
  return assertAgainst(at, asText(tree), true);
}

/**
 * The directory holds at least this tree.
 *
 * @example
 * await assertTreeContains(workspace.locate('.'), '- dist/app.js');
 */
export function assertTreeContains(at: Location, tree: Text | TreeObject): Promise<void> {
  return assertAgainst(at, asText(tree), false);
}
