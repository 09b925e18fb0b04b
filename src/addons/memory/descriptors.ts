// Opening, and what a descriptor then allows.
import { memfs } from '../../core/util/libraries';
import { add } from './entries';
import { systemError } from './errors';
import { replace, UMASK, type Core, type OpenFile } from './internals';
import { isNamed, Lookup } from './lookup';

const FILE = 0o100000;
const ACCESS = { mask: 3, readOnly: 0, writeOnly: 1 };

export function mendDescriptors(core: Core): void {
  const { read, readv, ftruncate } = core;
  const write = core.write.bind(core);
  const writableFile = (fd: number, syscall: string, code: string): OpenFile => {
    const file = core.getFileByFdOrThrow(fd, syscall);
    if ((file.flags & ACCESS.mask) === ACCESS.readOnly) throw systemError(code, syscall);
    return file;
  };
  replace(core, {
    open: (path, flags, mode) => open(core, path, flags, mode).fd,
    read(fd, buffer, offset, length, position) {
      if (length > 0) readableFile(core, fd);
      return read(fd, buffer, offset, length, position);
    },
    readv(fd, buffers, position) {
      readableFile(core, fd);
      return readv(fd, buffers, position);
    },
    write(fd, buffer, offset, length, position) {
      const file = writableFile(fd, 'write', 'EBADF');
      const before = file.position;
      const written = write(fd, buffer, offset, length, position);
      // A file that appends would move to its end even so.
      if (written === 0 || (position ?? -1) >= 0) file.seekTo(before);
      return written;
    },
    ftruncate(fd, length) {
      writableFile(fd, 'ftruncate', 'EINVAL');
      ftruncate(fd, length);
    },
  });
}

export function readableFile(core: Core, fd: number): OpenFile {
  const file = core.getFileByFdOrThrow(fd, 'read');
  if ((file.flags & ACCESS.mask) === ACCESS.writeOnly) throw systemError('EBADF', 'read');
  if (file.node.isDirectory()) throw systemError('EISDIR', 'read');
  return file;
}

function open(core: Core, path: string, flags: number, mode: number): OpenFile {
  const { O_CREAT, O_DIRECTORY, O_EXCL, O_NOFOLLOW, O_TRUNC } = memfs().fs.constants;
  const lookup = new Lookup(core, 'open', path);
  const follows = !(flags & O_NOFOLLOW);
  if (flags & O_CREAT && flags & O_DIRECTORY) throw lookup.error('EINVAL');

  let place = lookup.place();
  while (flags & O_CREAT) {
    if (place.endsInSlash && isNamed(place)) throw lookup.error('EISDIR');
    const found = lookup.entryAt(place);
    if (!found) {
      lookup.requireWritable(place.directory);
      // Whoever creates a file may use it, whatever mode it gets.
      const file = core.openLink(add(core, place, core.createNode(FILE | 0o600)), flags, false, path);
      file.node.chmod(mode & ~UMASK);
      return file;
    }
    if (flags & O_EXCL) throw lookup.error('EEXIST');
    if (found.node.isDirectory()) throw lookup.error('EISDIR');
    if (!follows || !found.node.isSymlink()) break;
    place = lookup.through(place, found);
  }

  const entry = lookup.existing(follows, place);
  if (flags & O_TRUNC && entry.node.isDirectory()) throw lookup.error('EISDIR');
  if (flags & O_TRUNC && !(flags & O_DIRECTORY) && !entry.node.canWrite()) throw lookup.error('EACCES');
  return core.openLink(entry, flags, false, path);
}
