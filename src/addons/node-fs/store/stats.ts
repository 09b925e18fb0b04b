// `Stats` and `Dirent` as Node shapes them, from what a Filesystem knows.
import { DIRECTORY_MODE, FILE_MODE, type Kind, type Stat } from '../../../core/filesystem/filesystem';

export const TYPE_BITS: Record<Kind, number> = {
  file: 0o100000,
  directory: 0o040000,
  symlink: 0o120000,
  pipe: 0o010000,
  socket: 0o140000,
  'block device': 0o060000,
  'character device': 0o020000,
};
const TYPE_MASK = 0o170000;
const BLOCK_BYTES = 512;

export const permissionOf = ({ kind, mode }: Stat): number =>
  mode ?? (kind === 'directory' ? DIRECTORY_MODE : FILE_MODE);

export const ownerOf = ({ owner }: Stat): { uid: number; gid: number } =>
  owner ?? { uid: process.getuid?.() ?? 0, gid: process.getgid?.() ?? 0 };

abstract class Typed {
  protected abstract is(kind: Kind): boolean;

  isFile(): boolean {
    return this.is('file');
  }
  isDirectory(): boolean {
    return this.is('directory');
  }
  isSymbolicLink(): boolean {
    return this.is('symlink');
  }
  isFIFO(): boolean {
    return this.is('pipe');
  }
  isSocket(): boolean {
    return this.is('socket');
  }
  isBlockDevice(): boolean {
    return this.is('block device');
  }
  isCharacterDevice(): boolean {
    return this.is('character device');
  }
}

export class Stats extends Typed {
  declare mode: number | bigint;

  protected is(kind: Kind): boolean {
    return (Number(this.mode) & TYPE_MASK) === TYPE_BITS[kind];
  }
}

/** A Filesystem has one time, which stands for all four. */
export function statsOf(stat: Stat, ino: number, bigint = false): Stats {
  const { kind, size, hardLinks: nlink = 1, modified = 0 } = stat;
  const mode = TYPE_BITS[kind] | (kind === 'symlink' ? 0o777 : permissionOf(stat));
  const blocks = Math.ceil(size / BLOCK_BYTES);
  const numbers = { dev: 1, mode, nlink, ...ownerOf(stat), rdev: 0, blksize: 4096, ino, size, blocks };
  const fields: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(numbers)) fields[name] = bigint ? BigInt(value) : value;
  for (const time of ['atime', 'mtime', 'ctime', 'birthtime']) {
    fields[`${time}Ms`] = bigint ? BigInt(Math.floor(modified)) : modified;
    if (bigint) fields[`${time}Ns`] = BigInt(Math.floor(modified * 1000)) * 1000n;
    fields[time] = new Date(bigint ? Math.floor(modified) : Math.round(modified));
  }
  return Object.assign(new Stats(), fields);
}

const KIND = Symbol('kind');

export class Dirent extends Typed {
  /** What Node 20 first called `parentPath`. */
  readonly path: string;
  private readonly [KIND]: Kind;

  constructor(
    readonly name: string | Buffer,
    kind: Kind,
    readonly parentPath: string,
  ) {
    super();
    this.path = parentPath;
    this[KIND] = kind;
  }

  protected is(kind: Kind): boolean {
    return this[KIND] === kind;
  }
}
