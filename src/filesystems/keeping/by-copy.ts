// Saves and puts back entries with the calls that every filesystem has. The backups are on the disk.
import { quote } from '../../base/words';
import { disk } from '../backends/disk';
import { able } from '../capabilities';
import type { Filesystem, Place } from '../filesystem';
import { join, lineage, parentOf } from '../paths';
import { applyAttributes, makeDirectories, removeTree } from '../recursive';
import { storedPath } from '../spelling';
import { walk } from '../walk';
import { CannotKeep, redirectedError, type Change, type Keeper, type SavedEntry } from './keeper';

export function keeperByCopy(fs: Filesystem): Keeper {
  return {
    storedPath: (path) => storedPath(fs, path),
    async save(change, backup) {
      if (change.change === 'created' || change.change === 'attributes') return change;
      return { ...change, tree: await saveTree(fs, change, backup) };
    },
    remove: ({ path }) => removeTree(fs, path),
    putBack: (change, backup) => withParentOpen({ fs, path: change.path }, () => putBack(fs, change, backup)),
  };
}

/** Content goes to the backup. Modes and links go to the index, since not every disk can hold them. */
async function saveTree(fs: Filesystem, { path, change }: Change, backup: string): Promise<SavedEntry[]> {
  const saved: SavedEntry[] = [];
  const root = { relative: '', kind: (await fs.stat(path))?.kind ?? 'file' };
  for (const { relative, kind } of [root, ...(root.kind === 'directory' ? await walk({ fs, path }) : [])]) {
    const [from, to] = [join(path, relative), join(backup, relative)];
    const refuse = (what: string): never => {
      throw new CannotKeep(`${quote(from)} ${what}, which the ${fs.name} filesystem cannot make again`);
    };
    if (kind === 'symlink') {
      if (!fs.readLink || !fs.makeLink) refuse('is a symbolic link');
      saved.push({ relative, kind, target: await fs.readLink!(from) });
      continue;
    }
    if (kind !== 'file' && kind !== 'directory') refuse(`is a ${kind}`);
    const { mode, modified, id, hardLinks = 1 } = (await fs.stat(from)) ?? {};
    if (kind === 'file' && change === 'removed' && id && hardLinks > 1) refuse('has hard links');
    // A disk that ignores letter case would keep one copy for two names.
    if (await disk.stat(to)) throw new Error(`its disk takes ${quote(relative)} for another name that is saved too`);
    if (kind === 'directory') await disk.makeDirectory(to);
    else await withReadAccess(fs, from, mode, () => disk.write(to, fs.read(from)));
    saved.push({ relative, kind, mode, modified });
  }
  return saved;
}

async function withReadAccess(
  fs: Filesystem,
  path: string,
  mode: number | undefined,
  read: () => Promise<void>,
): Promise<void> {
  if (mode === undefined || mode & 0o400 || !fs.setMode) return read();
  await fs.setMode(path, mode | 0o400);
  await read().finally(() => fs.setMode!(path, mode));
}

/** The directory above may have been made read-only since. */
async function withParentOpen({ fs, path }: Place, use: () => Promise<void>): Promise<void> {
  const parent = parentOf(path);
  const stat = parent === path ? undefined : await fs.stat(parent);
  const isShut = stat?.kind === 'directory' && stat.mode !== undefined && (stat.mode & 0o300) !== 0o300;
  if (isShut) await fs.setMode?.(parent, stat.mode! | 0o300);
  await use().finally(() => isShut && fs.setMode?.(parent, stat.mode!));
}

async function isRedirected(fs: Filesystem, path: string): Promise<boolean> {
  if (!fs.readLink) return false;
  for (const directory of lineage(parentOf(path)).reverse().slice(1))
    if ((await fs.stat(directory))?.kind === 'symlink') return true;
  return false;
}

async function putBack(fs: Filesystem, change: Change, backup: string): Promise<void> {
  const { path, tree } = change;
  if (await isRedirected(fs, path)) {
    if (tree) throw redirectedError(path);
    return;
  }
  const current = await fs.stat(path);
  if (change.change === 'attributes')
    return current && current.kind !== 'symlink' ? applyAttributes({ fs, path }, change) : undefined;
  if (tree?.[0]?.kind !== 'symlink' && tree && !(await disk.stat(backup))) throw new Error('its backup is gone');

  // A file is written in place where it can be, which keeps its owner and its hard links.
  const inPlace = change.change === 'overwritten' && current?.kind === 'file' && (await storedPath(fs, path)) === path;
  if (!inPlace) await removeTree(fs, path);
  else if (current.mode !== undefined && !(current.mode & 0o200)) await fs.setMode?.(path, current.mode | 0o200);
  if (!tree) return;
  await makeDirectories(fs, parentOf(path));
  for (const { relative, kind, target } of tree) {
    const to = join(path, relative);
    if (kind === 'directory') await fs.makeDirectory(to);
    else if (kind === 'file') await fs.write(to, disk.read(join(backup, relative)));
    else await able(fs, 'makeLink').makeLink(to, target!);
  }
  for (const entry of tree.toReversed()) await applyAttributes({ fs, path: join(path, entry.relative) }, entry);
}
