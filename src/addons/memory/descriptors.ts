import { constants } from 'node:fs';
import { isError } from '../../core/util/errors';
import { bytesOf, flagsOf, integerOf, newMode, optionsOf, pathOf, type Flags, type Span } from '../node-fs/arguments';
import { argumentError, systemError } from '../node-fs/errors';
import { isOrdinary, Lookup } from './lookup';
import { allows, READ, WRITE, type Inode, type Subject, type Volume } from './volume';

/** `path` is memfs's descriptor. That allows anything and its position is not used: `flags` and `position` decide. */
interface OpenFile extends Subject {
  path: number;
  flags: Flags;
  position: number;
}

export class Descriptors extends Map<number, OpenFile> {
  require(fd: unknown, syscall: string): OpenFile {
    const file = this.get(integerOf('fd', fd, 0, 2 ** 31 - 1));
    if (!file) throw systemError('EBADF', syscall);
    return file;
  }
}

/** The calls that open, read and write files. `read` and `write` come in their longest form. */
export function contentCalls(volume: Volume, descriptors: Descriptors) {
  const { fs } = volume;
  const sizeOf = (fd: number): number => Number(fs.fstatSync(fd).size);

  function openOrCreate(lookup: Lookup, flags: Flags, mode: number): [Inode, fd: number] {
    if (flags.creates && flags.onlyDirectory) throw lookup.error('EINVAL');
    let last = lookup.lastName();
    while (flags.creates) {
      if (last.endsInSlash && isOrdinary(last)) throw lookup.error('EISDIR');
      const found = lookup.entryAt(last)?.inode;
      if (!found) {
        lookup.require(last.parent);
        const inode = volume.newInode('file', mode);
        // Whoever creates a file may use it, whatever mode it gets.
        return [inode, volume.create(last, inode)];
      }
      if (flags.exclusive) throw lookup.error('EEXIST');
      if (flags.noLink || !found.target) break;
      last = lookup.follow(last, found.target);
    }
    const entry = lookup.existing(!flags.noLink, last);
    const { kind } = entry.inode;
    const changes = flags.writes || flags.truncates;
    if (kind === 'directory' && (changes || flags.creates)) throw lookup.error('EISDIR');
    if (kind !== 'directory' && flags.onlyDirectory) throw lookup.error('ENOTDIR');
    if (kind === 'symlink') throw lookup.error('ELOOP');
    lookup.require(entry, (flags.reads ? READ : 0) | (changes ? WRITE : 0));
    return [entry.inode, fs.openSync(entry.path, kind === 'directory' ? 'r' : flags.truncates ? 'w+' : 'r+')];
  }

  function open(given: unknown, flag: unknown, mode?: unknown): number {
    const flags = flagsOf(flag);
    const [inode, fd] = openOrCreate(new Lookup(volume, 'open', given), flags, newMode(mode));
    descriptors.set(fd, { inode, path: fd, flags, position: 0 });
    return fd;
  }

  function close(fd: number): void {
    fs.closeSync(descriptors.require(fd, 'close').path);
    descriptors.delete(fd);
  }

  function withDescriptor<T>(file: unknown, flag: unknown, mode: unknown, use: (fd: number) => T): T {
    if (typeof file === 'number') return use(file);
    const fd = open(file, flag, mode);
    try {
      return use(fd);
    } finally {
      close(fd);
    }
  }

  /** Without a buffer, it reads to the end. */
  function read(fd: number, position: number | null, into?: Buffer): Buffer {
    const file = descriptors.require(fd, 'read');
    if (!file.flags.reads) throw systemError('EBADF', 'read');
    if (file.inode.children) throw systemError('EISDIR', 'read');
    const start = position ?? file.position;
    const buffer = into ?? Buffer.alloc(Math.max(0, sizeOf(fd) - start));
    const count = buffer.length && fs.readSync(fd, buffer, 0, buffer.length, start);
    if (position === null) file.position += count;
    file.inode.atimeMs = Date.now();
    return buffer.subarray(0, count);
  }

  function write(fd: number, bytes: Buffer, position: number | null): number {
    const file = descriptors.require(fd, 'write');
    if (!file.flags.writes) throw systemError('EBADF', 'write');
    if (bytes.length === 0) return 0;
    const start = file.flags.appends ? sizeOf(fd) : (position ?? file.position);
    if (position === null) file.position = start + bytes.length;
    return fs.writeSync(fd, bytes, 0, bytes.length, start);
  }

  const writeWhole = (defaultFlag: string) => (file: unknown, data: unknown, options: unknown) => {
    const { encoding, flag, mode } = optionsOf(options);
    const bytes = bytesOf(data, encoding);
    withDescriptor(file, flag || defaultFlag, mode, (fd) => bytes.length && write(fd, bytes, null));
  };

  function ftruncate(fd: number, length?: number): void {
    if (!descriptors.require(fd, 'ftruncate').flags.writes) throw systemError('EINVAL', 'ftruncate');
    fs.ftruncateSync(fd, Math.max(0, integerOf('len', length ?? 0)));
  }

  function copy(source: OpenFile, target: OpenFile, how: number): void {
    ftruncate(target.path);
    target.inode.mode = source.inode.mode;
    if (how & constants.COPYFILE_FICLONE_FORCE) throw systemError('ENOSYS', 'copyfile');
    write(target.path, read(source.path, 0), 0);
  }

  return {
    open,
    close,
    ftruncate,
    truncate: (file: unknown, length?: number) => withDescriptor(file, 'r+', undefined, (fd) => ftruncate(fd, length)),
    fsync: (fd: number) => void descriptors.require(fd, 'fsync'),
    fdatasync: (fd: number) => void descriptors.require(fd, 'fdatasync'),
    read: (fd: number, ...[buffer, offset, length, position]: Span) =>
      length && read(fd, position, bytesOf(buffer).subarray(offset, offset + length)).length,
    readv(fd: number, views: unknown[], position: number | null) {
      if (views.length === 0) throw systemError('EINVAL', 'read');
      return views.reduce<number>(
        (done, view) => done + read(fd, position === null ? null : position + done, bytesOf(view)).length,
        0,
      );
    },
    write: (fd: number, ...[buffer, offset, length, position]: Span) =>
      write(fd, bytesOf(buffer).subarray(offset, offset + length), position),
    writev: (fd: number, views: unknown[], position: number | null) =>
      views.length && write(fd, Buffer.concat(views.map((view) => bytesOf(view))), position),
    readFile(file: unknown, options: unknown) {
      const { encoding, flag } = optionsOf(options);
      if (encoding && encoding !== 'buffer' && !Buffer.isEncoding(encoding))
        throw argumentError(
          'ERR_INVALID_ARG_VALUE',
          `The argument 'encoding' is invalid. Received '${String(encoding)}'`,
        );
      const bytes = withDescriptor(file, flag, undefined, (fd) => read(fd, null));
      return encoding && encoding !== 'buffer' ? bytes.toString(encoding) : bytes;
    },
    writeFile: writeWhole('w'),
    appendFile: writeWhole('a'),
    copyFile(givenFrom: unknown, givenTo: unknown, mode: unknown) {
      const how = integerOf('mode', mode ?? 0, 0, 7);
      const [from, to] = [pathOf(givenFrom), pathOf(givenTo)];
      const flag = constants.O_WRONLY | constants.O_CREAT | (how & constants.COPYFILE_EXCL ? constants.O_EXCL : 0);
      try {
        withDescriptor(from, 'r', undefined, (reader) =>
          withDescriptor(to, flag, undefined, (writer) => {
            const [source, target] = [descriptors.get(reader)!, descriptors.get(writer)!];
            try {
              if (source.inode !== target.inode) copy(source, target, how);
            } catch (error) {
              // As Node does, it removes the destination of a failed copy where it may.
              const last = new Lookup(volume, 'copyfile', to).existing(false);
              if (allows(last.parent!.inode, WRITE)) volume.remove(last);
              throw error;
            }
          }),
        );
      } catch (error) {
        throw isError(error) && 'code' in error ? systemError(String(error.code), 'copyfile', from, to) : error;
      }
    },
  };
}
