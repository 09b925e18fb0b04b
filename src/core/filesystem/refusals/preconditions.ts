// The checks that a system makes before a call, for filesystems that have to make them by themselves.
import type { Filesystem, Stat } from '../filesystem';
import { isWithin, parentOf } from '../paths';
import { realPath, statFollowing } from '../paths/links';
import { fsError, notRegularError } from './errors';

export async function requireDirectory(fs: Filesystem, path: string, syscall: string, reported = path): Promise<void> {
  const stat = await statFollowing(fs, path);
  if (stat?.kind !== 'directory') throw fsError(stat ? 'ENOTDIR' : 'ENOENT', syscall, reported);
}

export function requireParent(fs: Filesystem, path: string, syscall: string): Promise<void> {
  return requireDirectory(fs, parentOf(path), syscall, path);
}

export async function requireVacant(fs: Filesystem, path: string, syscall: string): Promise<void> {
  if (await fs.stat(path)) throw fsError('EEXIST', syscall, path);
  await requireParent(fs, path, syscall);
}

export async function requireReadable(fs: Filesystem, path: string): Promise<Stat> {
  const stat = await statFollowing(fs, path);
  if (!stat) throw fsError('ENOENT', 'open', path);
  if (stat.kind !== 'file') throw notRegularError(path, stat.kind);
  return stat;
}

/** Gives the file that is there already, if any. */
export async function requireWritable(fs: Filesystem, path: string): Promise<Stat | undefined> {
  const stat = await statFollowing(fs, path);
  if (!stat) await requireParent(fs, path, 'open');
  else if (stat.kind !== 'file') throw notRegularError(path, stat.kind);
  return stat;
}

export async function requireRemovable(fs: Filesystem, path: string): Promise<Stat> {
  const stat = await fs.stat(path);
  if (!stat) throw fsError('ENOENT', 'unlink', path);
  if (stat.kind === 'directory' && (await fs.list(path)).length > 0) throw fsError('ENOTEMPTY', 'rmdir', path);
  return stat;
}

/** Gives what the rename would replace, if anything. */
export async function checkRename(fs: Filesystem, from: string, to: string): Promise<Stat | undefined> {
  const [source, target] = [await fs.stat(from), await fs.stat(to)];
  if (!source) throw fsError('ENOENT', 'rename', from);
  await requireParent(fs, to, 'rename');
  if (from === to) return undefined;
  const isDirectory = source.kind === 'directory';
  if (isDirectory && isWithin(await realPath(fs, from), await realPath(fs, parentOf(to))))
    throw fsError('EINVAL', 'rename', to);
  if (target && (target.kind === 'directory') !== isDirectory)
    throw fsError(isDirectory ? 'ENOTDIR' : 'EISDIR', 'rename', to);
  if (target && isDirectory && (await fs.list(to)).length > 0) throw fsError('ENOTEMPTY', 'rename', to);
  return target;
}
