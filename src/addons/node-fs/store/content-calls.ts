import { constants } from 'node:fs';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { fsError, unlessDeclined } from '../../../core/filesystem/refusals/errors';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { bytesOf, flagsOf, newMode, optionsOf, positionOf, type Span } from '../arguments';
import { systemError } from '../errors';
import type { Descriptors } from './descriptors';
import type { Entries } from './entries';

type File = string | number;

/** The calls that read or write what is in a file. */
export function contentCalls(fs: Filesystem, entries: Entries, descriptors: Descriptors) {
  async function opened<T>(
    file: File,
    flag: unknown,
    mode: unknown,
    use: (descriptor: number) => Promise<T>,
  ): Promise<T> {
    if (typeof file === 'number') return use(file);
    const descriptor = await descriptors.open(file, flagsOf(flag), mode);
    return use(descriptor).finally(() => descriptors.close(descriptor));
  }

  async function writeWhole(file: File, data: unknown, given: unknown, defaultFlag: string): Promise<void> {
    const { encoding, flag, mode } = optionsOf(given);
    const bytes = bytesOf(data, encoding);
    const flags = flagsOf(flag || defaultFlag);
    if (typeof file === 'number' || !flags.writes || !(flags.truncates || flags.appends))
      return void (await opened(file, flag || defaultFlag, mode, (open) => descriptors.write(open, bytes, null)));
    // In one piece, which is one request on a remote store.
    const { path, stat } = await descriptors.check(file, flags, (code) => fsError(code, 'open', file));
    await descriptors.store(path, bytes, { append: !flags.truncates, mode: stat ? undefined : newMode(mode) });
  }

  const truncate = (file: File, length?: number): Promise<void> =>
    opened(file, 'r+', undefined, (open) => descriptors.truncate(open, positionOf(length) ?? 0));

  return {
    open: (path: string, flags: unknown, mode: unknown) => descriptors.open(path, flagsOf(flags), mode),
    close: async (descriptor: number) => descriptors.close(descriptor),
    fsync: async (descriptor: number) => void (await descriptors.entryOf(descriptor, 'fsync')),
    fdatasync: async (descriptor: number) => void (await descriptors.entryOf(descriptor, 'fdatasync')),
    read: async (descriptor: number, ...[buffer, offset, length, position]: Span) =>
      length === 0 ? 0 : (await descriptors.read(descriptor, length, position)).copy(bytesOf(buffer), offset),
    async readv(descriptor: number, views: unknown[], position: number | null) {
      const buffers = views.map((view) => bytesOf(view));
      const room = buffers.reduce((sum, { length }) => sum + length, 0);
      const bytes = await descriptors.read(descriptor, room, position);
      return buffers.reduce((done, buffer) => done + bytes.subarray(done).copy(buffer), 0);
    },
    write: (descriptor: number, ...[buffer, offset, length, position]: Span) =>
      descriptors.write(descriptor, bytesOf(buffer).subarray(offset, offset + length), position),
    writev: (descriptor: number, views: unknown[], position: number | null) =>
      descriptors.write(descriptor, Buffer.concat(views.map((view) => bytesOf(view))), position),
    async readFile(file: File, given: unknown) {
      const { encoding, flag } = optionsOf(given);
      const bytes = await opened(file, flag, undefined, (open) => descriptors.read(open, Infinity, null));
      if (encoding && encoding !== 'buffer') return bytes.toString(encoding);
      return typeof file === 'number' ? Buffer.from(bytes) : bytes;
    },
    writeFile: (file: File, data: unknown, given: unknown) => writeWhole(file, data, given, 'w'),
    appendFile: (file: File, data: unknown, given: unknown) => writeWhole(file, data, given, 'a'),
    truncate,
    ftruncate: truncate,
    async copyFile(from: string, to: string, how = 0) {
      const fail = (code: string): Error => systemError(code, 'copyfile', from, to);
      const source = await entries.find(from, true, fail);
      const { path, stat } = await descriptors.check(to, flagsOf(how & constants.COPYFILE_EXCL ? 'wx' : 'w'), fail);
      if (source.stat.kind === 'directory') throw fail('EISDIR');
      if (path === source.path) return;
      const { mode } = source.stat;
      await descriptors.store(path, await collect(fs.read(source.path)), { mode: stat ? undefined : mode });
      if (stat && mode !== undefined && mode !== stat.mode) await fs.setMode?.(path, mode).catch(unlessDeclined);
    },
  };
}
