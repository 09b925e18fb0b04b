// The calls that make, move and remove names. Each makes its checks in Linux's order, which decides the error.
import { hasCode } from '../../core/util/errors';
import { fromNative } from '../../core/filesystem/paths';
import { refusal } from './errors';
import { announce, namesIn, replace, UMASK, type Core, type Entry, type Inode } from './internals';
import { isNamed, Lookup, type Slot } from './lookup';

const DIRECTORY = 0o040000;
const SYMLINK = 0o120777;

export function mendEntries(core: Core): void {
  replace(core, {
    mkdir: (path, mode) => mkdir(core, path, mode),
    mkdirp: (path, mode) => mkdirAll(core, path, mode),
    link: (from, to) => link(core, from, to),
    symlink: (target, path) => symlink(core, target, path),
    rename: (from, to) => rename(core, from, to),
    unlink: (path) => unlink(core, path),
    rmdir: (path, recursive) => (recursive ? rmdirAll : rmdir)(core, path),
    rm: (path, force, recursive) => rm(core, path, force, recursive),
  });
}

export function add(core: Core, { directory, name }: Slot, inode: Inode): Entry {
  const entry = directory.createChild(name, inode);
  announce(core, 'created', entry);
  return entry;
}

/** The inode's number is not used again, since a descriptor may still hold it. */
function drop(core: Core, entry: Entry): void {
  const { node } = entry;
  core.deleteLink(entry);
  node.nlink = node.isDirectory() ? 0 : node.nlink - 1;
  if (node.nlink === 0) delete core.inodes[node.ino];
}

function vacantPlace(lookup: Lookup, path: string, isForDirectory = false): Slot {
  const place = lookup.place(path);
  if (lookup.entryAt(place)) throw lookup.error('EEXIST');
  if (place.endsInSlash && !isForDirectory) throw lookup.error('ENOENT');
  lookup.requireWritable(place.directory);
  return place;
}

function mkdir(core: Core, path: string, mode: number): void {
  const place = vacantPlace(new Lookup(core, 'mkdir', path), path, true);
  add(core, place, core.createNode(DIRECTORY | (mode & 0o1777 & ~UMASK)));
}

/** Gives the first directory that it made. */
function mkdirAll(core: Core, path: string, mode: number): string | undefined {
  const makeOne = (): string | undefined => {
    try {
      mkdir(core, path, mode);
      return path;
    } catch (error) {
      if (hasCode(error, 'EEXIST') && core.getResolvedLinkOrThrow(path, 'mkdir').node.isDirectory()) return undefined;
      throw error;
    }
  };
  try {
    return makeOne();
  } catch (error) {
    const lastSlash = fromNative(path).lastIndexOf('/');
    if (!hasCode(error, 'ENOENT') || lastSlash <= 0) throw error;
    const first = mkdirAll(core, path.slice(0, lastSlash), mode);
    const last = makeOne();
    return first ?? last;
  }
}

function link(core: Core, from: string, to: string): void {
  const lookup = new Lookup(core, 'link', from, to);
  const { node } = lookup.existing(false);
  const place = vacantPlace(lookup, to);
  if (node.isDirectory()) throw lookup.error('EPERM');
  node.nlink++;
  add(core, place, node);
}

function symlink(core: Core, target: string, path: string): Entry {
  const lookup = new Lookup(core, 'symlink', target, path);
  if (target === '') throw lookup.error('ENOENT');
  const place = vacantPlace(lookup, path);
  const inode = core.createNode(SYMLINK);
  inode.symlink = target;
  inode.getSize = () => Buffer.byteLength(target);
  return add(core, place, inode);
}

/** The root is its own parent. */
function holds(directory: Entry, entry: Entry): boolean {
  return entry === directory || (entry.parent !== entry && holds(directory, entry.parent!));
}

function rename(core: Core, fromPath: string, toPath: string): void {
  const lookup = new Lookup(core, 'rename', fromPath, toPath);
  const [from, to] = [lookup.place(fromPath), lookup.place(toPath)];
  if (!isNamed(from) || !isNamed(to)) throw lookup.error('EBUSY');
  const moved = lookup.entryAt(from);
  if (!moved) throw lookup.error('ENOENT');
  const replaced = lookup.entryAt(to);
  const isDirectory = moved.node.isDirectory();
  if (!isDirectory && (from.endsInSlash || to.endsInSlash)) throw lookup.error('ENOTDIR');
  if (holds(moved, to.directory)) throw lookup.error('EINVAL');
  if (replaced && holds(replaced, from.directory)) throw lookup.error('ENOTEMPTY');
  if (replaced?.node === moved.node) return;
  lookup.requireWritable(from.directory);
  lookup.requireWritable(to.directory);
  if (replaced && replaced.node.isDirectory() !== isDirectory) throw lookup.error(isDirectory ? 'ENOTDIR' : 'EISDIR');
  // Its `..` changes.
  if (isDirectory && from.directory !== to.directory) lookup.requireWritable(moved);
  if (replaced && replaced.length > 0) throw lookup.error('ENOTEMPTY');

  if (replaced) drop(core, replaced);
  const oldSteps = moved.steps;
  from.directory.deleteChild(moved);
  moved.name = to.name;
  to.directory.setChild(to.name, moved).syncSteps();
  moved.node.ctime = new Date();
  announce(core, 'moved', moved, oldSteps);
}

function unlink(core: Core, path: string): void {
  const lookup = new Lookup(core, 'unlink', path);
  const place = lookup.place();
  const entry = lookup.entryAt(place);
  if (!entry) throw lookup.error('ENOENT');
  if (isNamed(place) && !place.endsInSlash) lookup.requireWritable(place.directory);
  if (entry.node.isDirectory()) throw lookup.error('EISDIR');
  if (place.endsInSlash) throw lookup.error('ENOTDIR');
  drop(core, entry);
  announce(core, 'removed', entry);
}

function rmdir(core: Core, path: string): void {
  const lookup = new Lookup(core, 'rmdir', path);
  const place = lookup.place();
  if (!isNamed(place)) throw lookup.error({ '.': 'EINVAL', '..': 'ENOTEMPTY' }[place.name] ?? 'EBUSY');
  const entry = lookup.entryAt(place);
  if (!entry) throw lookup.error('ENOENT');
  lookup.requireWritable(place.directory);
  if (!entry.node.isDirectory()) throw lookup.error('ENOTDIR');
  if (entry.length > 0) throw lookup.error('ENOTEMPTY');
  drop(core, entry);
  announce(core, 'removed', entry);
}

function rmdirAll(core: Core, path: string): void {
  const directory = core.getLinkOrThrow(path, 'lstat');
  if (directory.length > 0) {
    const lookup = new Lookup(core, 'rmdir', path);
    const place = lookup.place();
    // What could not go once it is empty is not emptied.
    if (!isNamed(place) || lookup.entryAt(place) !== directory) return rmdir(core, path);
    lookup.requireWritable(place.directory);
    if (!directory.node.canRead()) throw new Lookup(core, 'scandir', path).error('EACCES');
    for (const name of namesIn(directory)) rm(core, `${path}/${name}`, true, true);
  }
  rmdir(core, path);
}

function rm(core: Core, path: string, force = false, recursive = false): void {
  let entry;
  try {
    entry = core.getLinkOrThrow(path, 'lstat');
  } catch (error) {
    if (force && hasCode(error, 'ENOENT')) return;
    throw error;
  }
  if (!entry.node.isDirectory()) return unlink(core, path);
  if (!recursive) throw refusal('ERR_FS_EISDIR', 'rm', path, 'Path is a directory');
  rmdirAll(core, path);
}
