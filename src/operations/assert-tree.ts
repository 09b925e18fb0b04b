import { FsUsageError } from '../base/errors';
import type { Text } from '../base/variables';
import { join } from '../filesystems/paths';
import { AS_WRITTEN_TREE, countDifferences, describeDifferences } from '../report/differences';
import { failure, indented, type Section } from '../report/failure';
import { matchTree } from '../tree/match';
import type { Tree, TreeEntry } from '../tree/model';
import { parseTree } from '../tree/parse';
import { printTree } from '../tree/print';
import { label, type Location } from '../workspace/location';
import { theOne } from './finding/one';
import { ignoredIn, refuseIfNothingCanShow } from './ignoring';
import { existingDirectory } from './inspect';

const MOST_PRINTED = { exact: 50_000, contained: 1000 };

function literalEntries(tree: Tree, directory = '', found = new Map<string, TreeEntry>()): Map<string, TreeEntry> {
  for (const entry of tree.entries) {
    if (entry.name.literal === undefined) continue;
    found.set(join(directory, entry.name.literal), entry);
    if (entry.children) literalEntries(entry.children, join(directory, entry.name.literal), found);
  }
  return found;
}

/** The actual tree, with permissions and content where the expected one checks them. */
async function treeToPaste(at: Location, expected: Tree, exact: boolean): Promise<Section | undefined> {
  const entries = literalEntries(expected);
  const lines = await printTree(at, {
    ignores: ignoredIn(at.workspace).ignores,
    variables: at.workspace.variables,
    details: (relative) => ({
      permission: entries.get(relative)?.tags.perm !== undefined,
      content: entries.get(relative)?.content !== undefined,
    }),
    onlyNames(directory) {
      const tree = directory === '' ? expected : entries.get(directory)?.children;
      const names = tree?.open ? tree.entries.map(({ name }) => name.literal) : undefined;
      return names?.every((name) => name !== undefined) ? new Set(names) : undefined;
    },
    most: exact ? MOST_PRINTED.exact : MOST_PRINTED.contained,
    // The differences matter more than this aid, which an unreadable directory can prevent.
  }).catch(() => undefined);
  if (!lines || (!exact && lines[0] === '[]')) return undefined;
  return { lines: ['To accept what is there, use:', ...indented(lines)], attachAs: 'actual tree', verbatim: true };
}

async function assertAgainst(given: Location, text: Text, exact: boolean): Promise<void> {
  const tree = parseTree(text, 'assert');
  if (tree.entries.length === 0 && (tree.open || !exact)) {
    throw new FsUsageError(
      'This tree is empty, so it would check nothing. List an entry, or assert an empty directory with "there should be only these files".',
    );
  }
  const at = await theOne(given);
  await existingDirectory(at);
  const { ignores, foldLineEndings } = ignoredIn(at.workspace);
  const verdict = await matchTree(at, tree, { exact, ignores, foldLineEndings });
  if (verdict.distance === 0) return tree.entries.length === 0 ? refuseIfNothingCanShow(at) : undefined;
  const subject = at.typed === '.' ? label(at).replace('"."', 'The working directory') : label(at);
  throw failure(
    `${subject} ${exact ? 'is not' : 'does not contain'} the expected tree (${countDifferences(verdict)})`,
    await describeDifferences(verdict, AS_WRITTEN_TREE),
    await treeToPaste(at, tree, exact),
  );
}

/** The directory holds exactly this tree. */
export function assertTree(at: Location, tree: Text): Promise<void> {
  return assertAgainst(at, tree, true);
}

/** The directory holds at least this tree. */
export function assertTreeContains(at: Location, tree: Text): Promise<void> {
  return assertAgainst(at, tree, false);
}
