import { FsUsageError } from '../../util/errors';
import { limits } from '../../util/limits';
import type { Text } from '../../util/variables';
import { quote } from '../../util/words';
import { DIRECTORY_MODE, FILE_MODE } from '../../filesystem/filesystem';
import { join } from '../../filesystem/paths';
import type { Tree, TreeEntry, TreeObject } from '../../match/tree/model';
import { splitPath } from '../../match/tree/names';
import { parseTree } from '../../match/tree/parse';
import { BIT_FLAGS, hasFlag } from '../../match/tree/tags';
import { below, type Location } from '../../workspace/location';
import { populate, type NewEntry } from '../../workspace/populate';
import { bytesOf, noteRestricted } from './create';

const WRITING = { verb: 'write', source: 'the tree' } as const;

function modeOf({ tags, children }: TreeEntry): number | undefined {
  if (tags.mode === undefined) return tags.perm;
  const bits = Object.entries(BIT_FLAGS).reduce((sum, [flag, bit]) => (hasFlag(tags, flag) ? sum | bit : sum), 0);
  return bits ? bits | (tags.perm ?? (children ? DIRECTORY_MODE : FILE_MODE)) : tags.perm;
}

function addTree(entries: NewEntry[], directory: string, tree: Tree): void {
  for (const entry of tree.entries) {
    const { name, children, content, tags } = entry;
    const relative = join(directory, name.source);
    const kind = children ? 'directory' : tags.link ? 'symlink' : 'file';
    entries.push({
      relative,
      kind,
      mode: modeOf(entry),
      target: tags.link?.source,
      content: content && (() => bytesOf(content.source)),
    });
    if (children) addTree(entries, relative, children);
  }
}

function addObject(entries: NewEntry[], root: TreeObject): void {
  const kinds = new Map<string, NewEntry['kind']>();
  const add = (entry: NewEntry): void => {
    const known = kinds.get(entry.relative);
    if (known && (known === 'file' || entry.kind === 'file'))
      throw new FsUsageError(`${quote(entry.relative)} is listed twice.`);
    if (!known) entries.push(entry);
    kinds.set(entry.relative, entry.kind);
  };
  const visit = (directory: string, object: TreeObject, depth: number): void => {
    if (depth > limits.depth)
      throw new FsUsageError(`The tree is nested deeper than the limit of ${limits.depth} levels.`);
    for (const [key, value] of Object.entries(object)) {
      const names = splitPath([key]).map((parts) => parts[0] as string);
      let relative = join(directory, names[0]!);
      for (const name of names.slice(1)) {
        add({ relative, kind: 'directory' });
        relative = join(relative, name);
      }
      if (typeof value === 'string' || value instanceof Uint8Array)
        add({ relative, kind: 'file', content: () => bytesOf(value) });
      else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
        add({ relative, kind: 'directory' });
        visit(relative, value, depth + 1);
      } else throw new FsUsageError(`${quote(relative)} must be a string, bytes, or an object for a directory.`);
    }
  };
  visit('', root, 1);
}

/**
 * Creates a tree from its YAML text or from an object. A fault in it is found before anything is written.
 *
 * @example
 * await createTree(workspace.locate('src'), { 'main.js': 'start()', lib: { 'util.js': '' } });
 */
export async function createTree(at: Location, tree: string | TreeObject): Promise<void> {
  if (typeof tree === 'string') return createTreeFromText(at, tree);
  const entries: NewEntry[] = [{ relative: '', kind: 'directory' }];
  addObject(entries, tree);
  await populate(at, entries, WRITING);
}

/** @internal */
export async function createTreeFromText(at: Location, text: Text): Promise<void> {
  const entries: NewEntry[] = [{ relative: '', kind: 'directory' }];
  addTree(entries, '', parseTree(text, 'create'));
  await populate(at, entries, WRITING);
  for (const { relative, kind, mode } of entries)
    if (mode !== undefined) noteRestricted(below(at, relative), kind, mode);
}
