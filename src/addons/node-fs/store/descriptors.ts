// Descriptors over a Filesystem, which only reads and writes whole files. Each write reaches it at once.
import { FILE_MODE, type Filesystem, type Stat } from '../../../core/filesystem/filesystem';
import { isWithin } from '../../../core/filesystem/paths';
import { fsError, unlessDeclined } from '../../../core/filesystem/refusals/errors';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { newMode, type Flags } from '../arguments';
import { systemError } from '../errors';
import type { Entries, Fail, Found } from './entries';
import { statsOf, type Stats } from './stats';

/** Far above real descriptors, so that one handed to the real `node:fs` by mistake is EBADF there. */
let lastDescriptor = 2 ** 30;

interface OpenFile {
  path: string;
  flags: Flags;
  position: number;
  /** The content as last read, with the stat that tells whether it is still current. */
  cached?: { bytes: Buffer; stat: Stat };
  /** The content of a file that was removed while open, shared by its descriptors. */
  removed?: { bytes: Buffer; stat: Stat; inode: number };
}

export class Descriptors {
  private readonly files = new Map<unknown, OpenFile>();

  constructor(
    private readonly fs: Filesystem,
    private readonly entries: Entries,
  ) {}

  pathOf(descriptor: unknown): string | undefined {
    return this.files.get(descriptor)?.path;
  }

  /** What opening checks, before it changes anything. */
  async check(typed: string, flags: Flags, fail: Fail): Promise<{ path: string; stat?: Stat }> {
    const { path, stat } = await this.entries.place(typed, !flags.exclusive && !flags.noLink, fail);
    if (!stat && !flags.creates) throw fail('ENOENT');
    if (stat && flags.exclusive) throw fail('EEXIST');
    if (stat && stat.kind !== 'directory' && flags.onlyDirectory) throw fail('ENOTDIR');
    if (stat?.kind === 'symlink') throw fail('ELOOP');
    if (stat?.kind === 'directory' && (flags.writes || flags.creates || flags.truncates)) throw fail('EISDIR');
    if (flags.writes && this.fs.readOnly) throw fail('EROFS');
    return { path, stat };
  }

  /** Every change of content goes through here. `mode` is for a file that it makes. */
  async store(
    path: string,
    bytes: Uint8Array,
    { append = false, mode }: { append?: boolean; mode?: number } = {},
  ): Promise<void> {
    await this.fs.write(path, bytes, { append, mode });
    for (const file of this.files.values()) if (file.path === path) file.cached = undefined;
    if (mode !== undefined && mode !== FILE_MODE) await this.fs.setMode?.(path, mode).catch(unlessDeclined);
  }

  async open(typed: string, flags: Flags, mode: unknown): Promise<number> {
    const { path, stat } = await this.check(typed, flags, (code) => fsError(code, 'open', typed));
    if (!stat || flags.truncates) await this.store(path, Buffer.alloc(0), { mode: stat ? undefined : newMode(mode) });
    this.files.set(++lastDescriptor, { path, flags, position: 0 });
    return lastDescriptor;
  }

  close(descriptor: unknown): void {
    if (!this.files.delete(descriptor)) throw systemError('EBADF', 'close');
  }

  /** Undefined for a file that has been removed. */
  async entryOf(descriptor: unknown, syscall: string): Promise<Found | undefined> {
    const { path, removed } = this.file(descriptor, syscall);
    if (removed) return undefined;
    const stat = await this.fs.stat(path);
    // A step removed the file, so its content was not kept.
    if (!stat) throw systemError('ESTALE', syscall);
    return { path, stat };
  }

  async stats(descriptor: unknown, bigint?: boolean): Promise<Stats> {
    const entry = await this.entryOf(descriptor, 'fstat');
    if (entry) return this.entries.statsOf(entry, bigint);
    const { stat, bytes, inode } = this.file(descriptor, 'fstat').removed!;
    return statsOf({ ...stat, size: bytes.length, hardLinks: 0 }, inode, bigint);
  }

  /** The result is valid until the next write. */
  async read(descriptor: unknown, length: number, position: number | null): Promise<Buffer> {
    const file = this.file(descriptor, 'read');
    if (!file.flags.reads) throw systemError('EBADF', 'read');
    const start = position ?? file.position;
    const bytes = (await this.contentOf(descriptor, 'read')).subarray(start, start + length);
    if (position === null) file.position += bytes.length;
    return bytes;
  }

  async write(descriptor: unknown, bytes: Buffer, position: number | null): Promise<number> {
    const file = this.file(descriptor, 'write');
    if (bytes.length === 0) return 0;
    if (!file.flags.writes) throw systemError('EBADF', 'write');
    const entry = await this.entryOf(descriptor, 'write');
    const size = entry?.stat.size ?? file.removed!.bytes.length;
    const start = file.flags.appends ? size : (position ?? file.position);
    if (entry && start === size) await this.store(file.path, bytes, { append: true });
    else {
      const whole = resized(await this.contentOf(descriptor, 'write'), Math.max(size, start + bytes.length));
      whole.set(bytes, start);
      await this.replace(file, whole);
    }
    if (position === null) file.position = start + bytes.length;
    return bytes.length;
  }

  async truncate(descriptor: unknown, length: number): Promise<void> {
    const file = this.file(descriptor, 'ftruncate');
    if (!file.flags.writes) throw systemError('EINVAL', 'ftruncate');
    await this.replace(file, resized(await this.contentOf(descriptor, 'ftruncate'), length));
  }

  /** Removes or replaces an entry. Descriptors that have it open keep its content, as on a disk. */
  async removeKeepingOpen(entry: Found, remove: () => Promise<void>): Promise<void> {
    const open = [...this.files.values()].filter(({ path, removed }) => path === entry.path && !removed);
    const bytes = open.length > 0 && entry.stat.kind === 'file' ? await collect(this.fs.read(entry.path)) : Buffer.of();
    const removed = { bytes, stat: entry.stat, inode: this.entries.inodeOf(entry) };
    await remove();
    for (const file of open) file.removed = removed;
    this.entries.removed(entry.path);
  }

  moved(from: string, to: string): void {
    for (const file of this.files.values())
      if (!file.removed && isWithin(from, file.path)) file.path = to + file.path.slice(from.length);
  }

  private file(descriptor: unknown, syscall: string): OpenFile {
    const file = this.files.get(descriptor);
    if (!file) throw systemError('EBADF', syscall);
    return file;
  }

  private async contentOf(descriptor: unknown, syscall: string): Promise<Buffer> {
    const file = this.file(descriptor, syscall);
    const { stat } = (await this.entryOf(descriptor, syscall)) ?? file.removed!;
    if (stat.kind === 'directory') throw systemError('EISDIR', syscall);
    if (file.removed) return file.removed.bytes;
    if (file.cached?.stat.size !== stat.size || file.cached.stat.modified !== stat.modified)
      file.cached = { bytes: await collect(this.fs.read(file.path)), stat };
    return file.cached.bytes;
  }

  private async replace(file: OpenFile, bytes: Buffer): Promise<void> {
    if (file.removed) file.removed.bytes = bytes;
    else await this.store(file.path, bytes);
  }
}

/** A copy, cut or filled with zeros. */
function resized(bytes: Buffer, length: number): Buffer {
  const copy = Buffer.alloc(length);
  bytes.copy(copy);
  return copy;
}
