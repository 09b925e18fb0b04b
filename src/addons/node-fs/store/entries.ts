// Finds entries as the system does, with its errors, and gives each an inode number.
import { hasCode } from '../../../core/util/errors';
import type { Filesystem, Stat } from '../../../core/filesystem/filesystem';
import { isWithin, lineage } from '../../../core/filesystem/paths';
import { realEntryPath, realPath } from '../../../core/filesystem/paths/links';
import { statsOf, type Stats } from './stats';

/** Makes an error that names the current call and its paths. */
export type Fail = (code: string) => Error;

interface Entry {
  /** Without links. */
  path: string;
  stat?: Stat;
}

export type Found = Required<Entry>;

export class Entries {
  private readonly inodes = new Map<string, number>();
  private lastInode = 0;

  constructor(private readonly fs: Filesystem) {}

  /** What is at the path, or the vacant place for it in a directory that exists. */
  async place(typed: string, follows: boolean, fail: Fail): Promise<Entry> {
    const path = await (follows ? realPath : realEntryPath)(this.fs, typed).catch((error: unknown) => {
      throw hasCode(error, 'ELOOP') ? fail('ELOOP') : error;
    });
    const stat = await this.fs.stat(path);
    if (stat) return { path, stat };
    for (const [height, above] of lineage(path).slice(1).entries()) {
      const kind = (await this.fs.stat(above))?.kind;
      if (kind === 'directory' && height === 0) return { path };
      if (kind) throw fail(kind === 'directory' ? 'ENOENT' : 'ENOTDIR');
    }
    throw fail('ENOENT');
  }

  async find(typed: string, follows: boolean, fail: Fail): Promise<Found> {
    const { path, stat } = await this.place(typed, follows, fail);
    if (!stat) throw fail('ENOENT');
    return { path, stat };
  }

  async requireAbsent(typed: string, fail: Fail): Promise<string> {
    const { path, stat } = await this.place(typed, false, fail);
    if (stat) throw fail('EEXIST');
    return path;
  }

  inodeOf({ path, stat }: Found): number {
    const key = stat.kind === 'file' && (stat.hardLinks ?? 1) > 1 ? (stat.id ?? path) : path;
    if (!this.inodes.has(key)) this.inodes.set(key, ++this.lastInode);
    return this.inodes.get(key)!;
  }

  statsOf(found: Found, bigint?: boolean): Stats {
    return statsOf(found.stat, this.inodeOf(found), bigint);
  }

  removed(path: string): void {
    this.inodes.delete(path);
  }

  moved({ path: from, stat }: Found, to: string): void {
    this.removed(to);
    for (const path of stat.kind === 'directory' ? [...this.inodes.keys()] : [from]) {
      const inode = isWithin(from, path) && this.inodes.get(path);
      if (inode) this.inodes.set(to + path.slice(from.length), inode).delete(path);
    }
  }
}
