// Saves and puts back entries with the calls that every filesystem has. The backups are on the disk.
import { messageOf } from '../../util/errors';
import { forEachPaced } from '../../util/pacing';
import { quote } from '../../util/words';
import { disk } from '../disk';
import type { Filesystem, Place } from '../filesystem';
import { join, lineage, parentOf } from '../paths';
import { storedPath } from '../paths/spelling';
import { requireCapability } from '../refusals/capabilities';
import { unlessDeclined } from '../refusals/errors';
import type { Chunks } from '../traversal/chunks';
import { applyAttributes, makeDirectories, modeOfCopy, removeTree } from '../traversal/recursive';
import { walk } from '../traversal/walk';
import {
  CannotBackUp,
  redirectedError,
  type Change,
  type Displacing,
  type BackupDriver,
  type SavedEntry,
  type StoredFile,
} from './driver';
import { isInMemory } from './self-contained';

/** Writes an entry back, once no link is known to stand on the way to it and its backup is known to exist. */
export interface Restorer {
  attributes(change: Change): Promise<void>;
  /** Anything may be at the path. Its parent may be gone. */
  tree(change: Change, backup: string): Promise<void>;
}

export function backupByCopy(fs: Filesystem, restorer: Restorer = plainRestorer(fs)): BackupDriver {
  return {
    storedPath: (path, known) => storedPath(fs, path, known),
    async save(change, backup) {
      if (change.change === 'created' || change.change === 'attributes') return change;
      return { ...change, tree: await saveTree(fs, change, backup) };
    },
    remove: ({ path }) => removeTree(fs, path),
    putBack: (change, backup, displacer) =>
      withParentOpen({ fs, path: change.path }, () => putBack(fs, restorer, change, backup, displacer)),
  };
}

/** Content goes to the backup. Modes and links go to the index, since not every disk can hold them. */
async function saveTree(fs: Filesystem, { path, change }: Change, backup: string): Promise<SavedEntry[]> {
  const saved: SavedEntry[] = [];
  const root = { relative: '', kind: (await fs.stat(path))?.kind ?? 'file' };
  for (const { relative, kind } of [root, ...(root.kind === 'directory' ? await walk({ fs, path }) : [])]) {
    const from = join(path, relative);
    const refuse = (what: string): never => {
      throw new CannotBackUp(`${quote(from)} ${what}, which the ${fs.name} filesystem cannot make again`);
    };
    if (kind === 'symlink') {
      if (!fs.readLink || !fs.makeLink) refuse('is a symbolic link');
      saved.push({ relative, kind, target: await fs.readLink!(from) });
      continue;
    }
    if (kind !== 'file' && kind !== 'directory') refuse(`is a ${kind}`);
    const stat = await fs.stat(from);
    const { modified, id, hardLinks = 1 } = stat ?? {};
    const mode = stat && modeOfCopy(stat);
    if (kind === 'file' && change === 'removed' && id && hardLinks > 1) refuse('has hard links');
    await saveContent(fs, path, { relative, kind, mode }, backup);
    saved.push({ relative, kind, mode, modified });
  }
  return saved;
}

/** Copies one entry of the tree at `root` to its place in the backup. */
export async function saveContent(
  fs: Filesystem,
  root: string,
  { relative, kind, mode }: SavedEntry,
  backup: string,
): Promise<void> {
  if (kind === 'symlink') return;
  const [from, to] = [join(root, relative), join(backup, relative)];
  // A disk that ignores letter case would keep one copy for two names.
  if (await disk.stat(to)) throw new Error(`its disk takes ${quote(relative)} for another name that is saved too`);
  if (kind === 'directory') await disk.makeDirectory(to);
  else await withReadAccess(fs, from, mode, () => disk.write(to, readToKeep(fs, from)));
}

/** Tells a file that may not be read from a backup that may not be written. */
async function* readToKeep(fs: Filesystem, path: string): Chunks {
  try {
    yield* fs.read(path);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw Object.assign(new CannotBackUp(`${quote(path)} cannot be read: ${messageOf(cause)}`, { cause }), { code });
  }
}

/** Says whether the store let the mode be set. */
async function trySetMode(fs: Filesystem, path: string, mode: number): Promise<boolean> {
  return (await fs.setMode?.(path, mode).then(() => true, unlessDeclined)) ?? false;
}

async function withReadAccess<T>(
  fs: Filesystem,
  path: string,
  mode: number | undefined,
  read: () => Promise<T>,
): Promise<T> {
  if (mode === undefined || mode & 0o400 || !(await trySetMode(fs, path, mode | 0o400))) return read();
  const shut = (): Promise<void> => fs.setMode!(path, mode);
  // The journal does not have the old mode yet, so restoring it gets a second try.
  return read().finally(() => shut().catch(shut));
}

/** For a file that is about to be overwritten, or for all at a path that is about to go. */
export async function displaceFromStore({ fs, path: root }: Place, displacer: Displacing): Promise<void> {
  if (isInMemory(fs)) return;
  const files: StoredFile[] = [];
  const visit = async (path: string): Promise<void> => {
    const { kind, size = 0, mode } = (await fs.stat(path)) ?? {};
    if (kind === 'file')
      files.push({ path, size, read: (receive) => withReadAccess(fs, path, mode, () => receive(fs.read(path))) });
    const target = kind === 'symlink' && fs.readLink && Buffer.from(await fs.readLink(path));
    if (target) files.push({ path, size: target.length, read: (receive) => receive(target) });
    if (kind !== 'directory') return;
    if (mode !== undefined && (mode & 0o700) !== 0o700) await trySetMode(fs, path, mode | 0o700);
    await forEachPaced(await fs.list(path), fs.concurrency ?? 1, ({ name }) => visit(join(path, name)));
  };
  await visit(root);
  await displacer.copyFromStore(fs, files);
}

/** The directory above may have been made read-only since. */
async function withParentOpen({ fs, path }: Place, use: () => Promise<void>): Promise<void> {
  const parent = parentOf(path);
  const stat = parent === path ? undefined : await fs.stat(parent);
  const isShut = stat?.kind === 'directory' && stat.mode !== undefined && (stat.mode & 0o300) !== 0o300;
  const isOpened = isShut && (await trySetMode(fs, parent, stat.mode! | 0o300));
  await use().finally(() => isOpened && fs.setMode!(parent, stat.mode!));
}

async function isRedirected(fs: Filesystem, path: string): Promise<boolean> {
  if (!fs.readLink) return false;
  for (const directory of lineage(parentOf(path)).reverse().slice(1))
    if ((await fs.stat(directory))?.kind === 'symlink') return true;
  return false;
}

async function putBack(
  fs: Filesystem,
  restorer: Restorer,
  change: Change,
  backup: string,
  displacer: Displacing,
): Promise<void> {
  const { path, tree } = change;
  if (await isRedirected(fs, path)) {
    if (tree) throw redirectedError(path);
    return;
  }
  if (change.change === 'attributes') {
    const current = await fs.stat(path);
    return current && current.kind !== 'symlink' ? restorer.attributes(change) : undefined;
  }
  if (tree && tree[0]?.kind !== 'symlink' && !(await disk.stat(backup))) throw new Error('its backup is gone');
  await displaceFromStore({ fs, path }, displacer);
  await (tree ? restorer.tree(change, backup) : removeTree(fs, path));
}

function plainRestorer(fs: Filesystem): Restorer {
  return {
    attributes: (change) => applyAttributes({ fs, path: change.path }, change),
    tree: (change, backup) => writeTree(fs, change, backup),
  };
}

async function writeTree(fs: Filesystem, { change, path, tree = [] }: Change, backup: string): Promise<void> {
  const current = await fs.stat(path);
  // A file is written in place where it can be, which keeps its owner and its hard links.
  const inPlace = change === 'overwritten' && current?.kind === 'file' && (await storedPath(fs, path)) === path;
  const mode = current && modeOfCopy(current);
  if (!inPlace) await removeTree(fs, path);
  else if (mode !== undefined && !(mode & 0o200)) await fs.setMode?.(path, mode | 0o200);
  await makeDirectories(fs, parentOf(path));
  for (const { relative, kind, target } of tree) {
    const to = join(path, relative);
    if (kind === 'directory') await fs.makeDirectory(to);
    else if (kind === 'file') await fs.write(to, disk.read(join(backup, relative)));
    else await requireCapability(fs, 'makeLink').makeLink(to, target!);
  }
  for (const entry of tree.toReversed()) await applyAttributes({ fs, path: join(path, entry.relative) }, entry);
}
