// Backs up and undoes changes to any filesystem but the disk. The backups are still on the disk.
import { disk } from '../../filesystems/backends/disk';
import { able } from '../../filesystems/capabilities';
import { notRegularError } from '../../filesystems/errors';
import type { Filesystem, Place, Stat } from '../../filesystems/filesystem';
import { realEntryPath } from '../../filesystems/links';
import { join, parentOf } from '../../filesystems/paths';
import { applyAttributes, makeDirectories, removeTree } from '../../filesystems/recursive';
import { walk } from '../../filesystems/walk';
import type { Change, SavedEntry } from './backup-index';
import { redirectedError } from './on-disk';

/** Content goes to the backup. Modes and links go to the index, since not every disk can hold them. */
export async function saveTree({ fs, path }: Place, root: Stat, backup: string): Promise<SavedEntry[]> {
  const saved: SavedEntry[] = [];
  const below = root.kind === 'directory' ? await walk({ fs, path }) : [];
  for (const { relative, kind } of [{ relative: '', kind: root.kind }, ...below]) {
    const [from, to] = [join(path, relative), join(backup, relative)];
    if (kind === 'symlink') {
      saved.push({ relative, kind, target: await able(fs, 'readLink').readLink(from) });
      continue;
    }
    const { mode, modified } = (await fs.stat(from)) ?? {};
    if (kind === 'directory') await disk.makeDirectory(to);
    else if (kind === 'file') await withReadAccess(fs, from, mode, () => disk.write(to, fs.read(from)));
    else throw notRegularError(from, kind);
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

export async function undoElsewhere(fs: Filesystem, change: Change, backup: string): Promise<void> {
  // The directory above may have been made read-only since.
  const parent = parentOf(change.path);
  const stat = parent === change.path ? undefined : await fs.stat(parent);
  const isShut = stat?.kind === 'directory' && stat.mode !== undefined && (stat.mode & 0o300) !== 0o300;
  if (isShut) await fs.setMode?.(parent, stat.mode! | 0o300);
  await undo(fs, change, backup).finally(() => isShut && fs.setMode?.(parent, stat.mode!));
}

async function undo(fs: Filesystem, change: Change, backup: string): Promise<void> {
  const { path, tree } = change;
  if ((await realEntryPath(fs, path)) !== path) {
    if (tree) throw redirectedError(path);
    return;
  }
  const current = await fs.stat(path);
  if (change.change === 'attributes')
    return current && current.kind !== 'symlink' ? applyAttributes({ fs, path }, change) : undefined;
  if (tree?.[0]?.kind !== 'symlink' && tree && !(await disk.stat(backup))) throw new Error('its backup is gone');

  // A file is written in place where it can be, which keeps its owner and its hard links.
  if (change.change !== 'overwritten' || current?.kind !== 'file') await removeTree(fs, path);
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
