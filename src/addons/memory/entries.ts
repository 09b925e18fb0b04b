import { hasCode } from '../../core/util/errors';
import { crypto } from '../../core/util/libraries';
import { fromNative, isWithin } from '../../core/filesystem/paths';
import { encoded, mkdirOptionsOf, optionsOf, pathOf } from '../node-fs/arguments';
import { isNotFound, nodeError } from '../node-fs/errors';
import { Dirent } from '../node-fs/store/stats';
import { isOrdinary, Lookup, type LastName } from './lookup';
import { READ, type Volume } from './volume';

/** The calls that list, make, move and remove entries. Each makes its checks in Linux's order, which decides the error. */
export function entryCalls(volume: Volume) {
  function newName(lookup: Lookup, isForDirectory = false): LastName {
    const last = lookup.lastName(lookup.dest);
    if (lookup.entryAt(last)) throw lookup.error('EEXIST');
    if (last.endsInSlash && !isForDirectory) throw lookup.error('ENOENT');
    lookup.require(last.parent);
    return last;
  }

  function mkdir(path: string, mode: number): void {
    volume.add(newName(new Lookup(volume, 'mkdir', path), true), volume.newInode('directory', mode & 0o1777));
  }

  /** Returns the first directory that it made. */
  function mkdirAll(path: string, mode: number): string | undefined {
    const makeOne = (): string | undefined => {
      try {
        mkdir(path, mode);
        return path;
      } catch (error) {
        if (hasCode(error, 'EEXIST') && new Lookup(volume, 'mkdir', path).existing().inode.children) return undefined;
        throw error;
      }
    };
    try {
      return makeOne();
    } catch (error) {
      const lastSlash = fromNative(path).lastIndexOf('/');
      if (!isNotFound(error) || lastSlash <= 0) throw error;
      const first = mkdirAll(path.slice(0, lastSlash), mode);
      const last = makeOne();
      return first ?? last;
    }
  }

  function readdir(path: unknown, options?: unknown): unknown[] {
    const lookup = new Lookup(volume, 'scandir', path);
    const directory = lookup.existing();
    const { children } = directory.inode;
    if (!children) throw lookup.error('ENOTDIR');
    lookup.require(directory, READ);
    directory.inode.atimeMs = Date.now();
    const { withFileTypes } = optionsOf(options);
    return [...children.keys()].sort().map((name) => {
      const result = encoded(name, options);
      return withFileTypes ? new Dirent(result, children.get(name)!.kind, lookup.path) : result;
    });
  }

  function unlink(path: unknown): void {
    const lookup = new Lookup(volume, 'unlink', path);
    const last = lookup.lastName();
    const entry = lookup.entryAt(last);
    if (!entry) throw lookup.error('ENOENT');
    if (isOrdinary(last) && !last.endsInSlash) lookup.require(last.parent);
    if (entry.inode.children) throw lookup.error('EISDIR');
    if (last.endsInSlash) throw lookup.error('ENOTDIR');
    volume.remove(entry);
  }

  function rmdir(path: unknown, options?: unknown): void {
    const lookup = new Lookup(volume, 'rmdir', path);
    const last = lookup.lastName();
    if (!isOrdinary(last)) throw lookup.error({ '.': 'EINVAL', '..': 'ENOTEMPTY' }[last.name] ?? 'EBUSY');
    const entry = lookup.entryAt(last);
    if (!entry) throw lookup.error('ENOENT');
    lookup.require(last.parent);
    const { children } = entry.inode;
    if (!children) throw lookup.error('ENOTDIR');
    if (children.size === 0) return volume.remove(entry);
    if (!optionsOf(options).recursive) throw lookup.error('ENOTEMPTY');
    for (const name of readdir(path) as string[]) rm(`${lookup.path}/${name}`, { force: true, recursive: true });
    rmdir(path);
  }

  function rm(given: unknown, options: unknown): void {
    const { force, recursive } = optionsOf(options);
    const path = pathOf(given);
    let entry;
    try {
      entry = new Lookup(volume, 'lstat', path).existing(false);
    } catch (error) {
      if (force && isNotFound(error)) return;
      throw error;
    }
    if (!entry.inode.children) return unlink(path);
    if (recursive) return rmdir(path, options);
    throw nodeError('ERR_FS_EISDIR', `Path is a directory: ${path}`, { name: 'SystemError', syscall: 'rm', path });
  }

  return {
    readdir,
    unlink,
    rmdir,
    rm,
    realpath: (path: unknown, options: unknown) =>
      encoded(new Lookup(volume, 'realpath', path).existing().path, options),
    readlink(path: unknown, options: unknown) {
      const lookup = new Lookup(volume, 'readlink', path);
      const { target } = lookup.existing(false).inode;
      if (!target) throw lookup.error('EINVAL');
      return encoded(target, options);
    },
    mkdir(path: unknown, options: unknown) {
      const { recursive, mode } = mkdirOptionsOf(options);
      return (recursive ? mkdirAll : mkdir)(pathOf(path), mode);
    },
    mkdtemp(prefix: unknown, options: unknown) {
      for (;;) {
        const path = pathOf(prefix) + crypto().randomBytes(3).toString('hex');
        const lookup = new Lookup(volume, 'mkdir', path);
        if (lookup.entryAt(lookup.lastName())) continue;
        mkdir(path, 0o700);
        return encoded(path, options);
      }
    },
    link(from: unknown, to: unknown) {
      const lookup = new Lookup(volume, 'link', from, to);
      const { inode, path } = lookup.existing(false);
      const last = newName(lookup);
      if (inode.children) throw lookup.error('EPERM');
      volume.add(last, inode, path);
    },
    symlink(target: unknown, path: unknown) {
      const lookup = new Lookup(volume, 'symlink', target, path);
      if (lookup.path === '') throw lookup.error('ENOENT');
      volume.add(newName(lookup), volume.newInode('symlink', 0o777, lookup.path));
    },
    rename(fromPath: unknown, toPath: unknown) {
      const lookup = new Lookup(volume, 'rename', fromPath, toPath);
      const [from, to] = [lookup.lastName(), lookup.lastName(lookup.dest)];
      if (!isOrdinary(from) || !isOrdinary(to)) throw lookup.error('EBUSY');
      const moved = lookup.entryAt(from);
      if (!moved) throw lookup.error('ENOENT');
      const replaced = lookup.entryAt(to);
      const isDirectory = !!moved.inode.children;
      if (!isDirectory && (from.endsInSlash || to.endsInSlash)) throw lookup.error('ENOTDIR');
      if (isWithin(from.path, to.parent.path)) throw lookup.error('EINVAL');
      if (isWithin(to.path, from.parent.path)) throw lookup.error('ENOTEMPTY');
      if (replaced?.inode === moved.inode) return;
      lookup.require(from.parent);
      lookup.require(to.parent);
      if (replaced && !!replaced.inode.children !== isDirectory) throw lookup.error(isDirectory ? 'ENOTDIR' : 'EISDIR');
      // Moving a directory rewrites its `..` entry.
      if (isDirectory && from.parent.inode !== to.parent.inode) lookup.require(moved);
      if (replaced?.inode.children?.size) throw lookup.error('ENOTEMPTY');
      volume.move(moved, to, replaced);
    },
  };
}
