// Follows a path one name at a time, with Linux's errors. memfs resolves `..` as text, and drops a trailing slash.
import { fromNative, isWindows, join } from '../../core/filesystem/paths';
import { MOST_LINKS } from '../../core/filesystem/paths/links';
import { pathOf } from '../node-fs/arguments';
import { systemError } from '../node-fs/errors';
import { allows, EXECUTE, WRITE, type Entry, type Name, type Volume } from './volume';

const LONGEST_NAME = 255;
const LONGEST_PATH = 4095;

/** The last component of a path. Its name is '' for the root. */
export interface LastName extends Name {
  parent: Entry;
  endsInSlash: boolean;
}

/** Only an ordinary name can be created, renamed or removed. */
export const isOrdinary = ({ name }: Name): boolean => name !== '' && name !== '.' && name !== '..';

const isLonger = (text: string, bytes: number): boolean => text.length * 3 > bytes && Buffer.byteLength(text) > bytes;

/** Resolves the paths of one system call, and makes its errors. */
export class Lookup {
  readonly path: string;
  readonly dest?: string;
  private linksFollowed = 0;

  constructor(
    private readonly volume: Volume,
    private readonly syscall: string,
    ...paths: [path: unknown, dest?: unknown]
  ) {
    this.path = pathOf(paths[0]);
    if (paths.length > 1) this.dest = pathOf(paths[1]);
  }

  error(code: string): NodeJS.ErrnoException {
    return systemError(code, this.syscall, this.path, this.dest);
  }

  lastName(path = this.path): LastName {
    if (path === '') throw this.error('ENOENT');
    if (isLonger(path, LONGEST_PATH)) throw this.error('ENAMETOOLONG');
    this.linksFollowed = 0;
    return this.walk(this.volume.root, path);
  }

  entryAt({ parent, name, path }: LastName): Entry | undefined {
    if (name === '' || name === '.') return parent;
    if (name === '..') return parent.parent ?? parent;
    if (isLonger(name, LONGEST_NAME)) throw this.error('ENAMETOOLONG');
    const inode = parent.inode.children!.get(name);
    return inode && { parent, name, path, inode };
  }

  follow(link: LastName, target: string): LastName {
    if (++this.linksFollowed > MOST_LINKS) throw this.error('ELOOP');
    const next = this.walk(link.parent, target);
    next.endsInSlash ||= link.endsInSlash;
    return next;
  }

  existing(follows = true, last = this.lastName()): Entry {
    const entry = this.entryAt(last);
    if (!entry) throw this.error('ENOENT');
    const { target, children } = entry.inode;
    if (target && (follows || last.endsInSlash)) return this.existing(true, this.follow(last, target));
    if (last.endsInSlash && !children) throw this.error('ENOTDIR');
    return entry;
  }

  require({ inode }: Entry, access = WRITE): void {
    if (!allows(inode, access)) throw this.error('EACCES');
  }

  private walk(start: Entry, typed: string): LastName {
    // `path.resolve` puts a drive before every path on Windows.
    const path = isWindows ? fromNative(typed).replace(/^(\/\/\?\/)?[a-z]:/i, '') : typed;
    const from = path.startsWith('/') ? this.volume.root : start;
    let last = { parent: from, name: '', path: from.path, endsInSlash: true };
    for (const name of path.split('/')) {
      if (name === '') continue;
      const parent = this.existing(true, last);
      this.require(parent, EXECUTE);
      last = { parent, name, path: join(parent.path, name), endsInSlash: true };
    }
    last.endsInSlash = path.endsWith('/');
    return last;
  }
}
