import type { Stats } from 'node:fs';
import { decodeRaw } from '../../util/raw-text';
import type { Kind, Stat } from '../filesystem';
import { isWindows } from '../paths';

/** The part that `Stats` and `Dirent` share. */
type Typed = Pick<Stats, 'isFile' | 'isDirectory' | 'isSymbolicLink' | 'isFIFO' | 'isSocket' | 'isBlockDevice'>;

export function kindOf(entry: Typed): Kind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'directory';
  if (entry.isSymbolicLink()) return 'symlink';
  if (entry.isFIFO()) return 'pipe';
  if (entry.isSocket()) return 'socket';
  return entry.isBlockDevice() ? 'block device' : 'character device';
}

export function statOf(stats: Stats): Stat {
  return {
    kind: kindOf(stats),
    size: stats.size,
    mode: stats.mode & 0o7777,
    modified: stats.mtimeMs,
    changed: stats.ctimeMs,
    // Imitations of node:fs report device 0, with inode numbers that repeat between volumes.
    id: stats.dev && stats.ino ? `${stats.dev}:${stats.ino}` : undefined,
    hardLinks: stats.nlink,
    // Look-alikes of node:fs make this value up, and so does Node on Windows.
    owner: stats.dev && !isWindows ? { uid: stats.uid, gid: stats.gid } : undefined,
  };
}

/** Windows has only a read-only flag; the mode that Node makes up from it would pass or fail by chance. */
export function withoutMadeUpMode(stat: Stat | undefined): Stat | undefined {
  if (!isWindows || !stat) return stat;
  return { ...stat, mode: undefined, ...(stat.kind === 'file' && !(stat.mode! & 0o200) && { isReadOnly: true }) };
}

/** Node turns bytes that are not UTF-8 into U+FFFD; such a name has to be read again as bytes. */
export function isLossy(name: string): boolean {
  return name.includes('\ufffd');
}

export function nameFrom(name: string | Buffer): string {
  return typeof name === 'string' ? name : decodeRaw(name);
}

/** A time as `utimes` takes it. Node 20 cuts to whole microseconds and Node 24 does not, so aim a little way into one. */
export function utimeOf(milliseconds: number): number | Date {
  if (milliseconds < 0) return new Date(milliseconds);
  const microseconds = Math.floor(milliseconds * 1000 + 0.25);
  // From the year 2041 on, a float cannot hold a quarter of a microsecond.
  return (microseconds + (microseconds < 2 ** 51 ? 0.25 : 0.5)) / 1e6;
}
