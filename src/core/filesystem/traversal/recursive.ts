// Whole-directory work for any filesystem. Nothing here is undone: steps write through the workspace.
import { hasCode } from '../../util/errors';
import { forEachPaced } from '../../util/pacing';
import type { Filesystem, Place, Stat } from '../filesystem';
import { isRoot, join, parentOf } from '../paths';
import { statFollowing } from '../paths/links';
import { requireCapability } from '../refusals/capabilities';
import { fsError, notRegularError, unlessDeclined } from '../refusals/errors';
import { checkRename } from '../refusals/preconditions';

export async function makeDirectories(fs: Filesystem, path: string, mode?: number): Promise<void> {
  const stat = await statFollowing(fs, path);
  if (stat?.kind === 'directory') return;
  if (stat) throw fsError('ENOTDIR', 'mkdir', path, `a ${stat.kind} is where a directory is needed`);
  if (!isRoot(path)) await makeDirectories(fs, parentOf(path));
  try {
    await fs.makeDirectory(path, { mode });
  } catch (error) {
    if (!hasCode(error, 'EEXIST') || (await fs.stat(path))?.kind !== 'directory') throw error;
  }
}

/** For a path where nothing is: the first entry that creating it would make. */
export async function highestAbsent({ fs, path }: Place): Promise<string> {
  let top = path;
  while (!isRoot(top) && !(await fs.stat(parentOf(top)))) top = parentOf(top);
  return top;
}

/** Read-only directories go too. Absent is fine. */
export async function removeTree(fs: Filesystem, path: string): Promise<void> {
  const stat = await fs.stat(path);
  if (!stat) return;
  if (stat.kind !== 'directory') return fs.remove(path);
  if (stat.mode !== undefined && (stat.mode & 0o700) !== 0o700)
    await fs.setMode?.(path, stat.mode | 0o700).catch(unlessDeclined);
  const entries = await fs.list(path);
  for (const { name, kind } of entries) if (kind === 'directory') await removeTree(fs, join(path, name));
  const others = entries.filter(({ kind }) => kind !== 'directory');
  // The last goes alone: on an object store it takes the directory with it, which some servers cannot do in a race.
  for (const batch of [others.slice(1), others.slice(0, 1)])
    await forEachPaced(batch, fs.concurrency ?? 1, ({ name }) => fs.remove(join(path, name)));
  await fs.remove(path);
}

/** Copies to a path where nothing is, with the modes and times that both sides have. */
async function copyTree(from: Place, to: Place): Promise<void> {
  const stat = await from.fs.stat(from.path);
  if (!stat) throw fsError('ENOENT', 'copy', from.path);
  if (stat.kind === 'symlink') {
    return requireCapability(to.fs, 'makeLink').makeLink(
      to.path,
      await requireCapability(from.fs, 'readLink').readLink(from.path),
    );
  }
  if (stat.kind === 'file') await to.fs.write(to.path, from.fs.read(from.path));
  else if (stat.kind !== 'directory') throw notRegularError(from.path, stat.kind);
  else {
    await to.fs.makeDirectory(to.path);
    for (const { name } of await from.fs.list(from.path)) {
      await copyTree({ fs: from.fs, path: join(from.path, name) }, { fs: to.fs, path: join(to.path, name) });
    }
  }
  await applyAttributes(to, { ...stat, mode: modeOfCopy(stat) });
}

export function modeOfCopy({ mode, isReadOnly }: Stat): number | undefined {
  return mode ?? (isReadOnly && 0o444);
}

export async function applyAttributes(
  { fs, path }: Place,
  { mode, modified }: Pick<Stat, 'mode' | 'modified'>,
): Promise<void> {
  if (modified !== undefined) await fs.setModified?.(path, modified);
  if (mode !== undefined) await fs.setMode?.(path, mode);
}

/** `rename` for a filesystem that has none of its own. */
export async function renameByCopying(
  fs: Filesystem,
  from: string,
  to: string,
  afterCopying?: () => Promise<void>,
): Promise<void> {
  if (await checkRename(fs, from, to)) await fs.remove(to);
  if (from === to) return;
  await copyTree({ fs, path: from }, { fs, path: to });
  await afterCopying?.();
  await removeTree(fs, from);
}
