// Follows a path one name at a time, as Linux does. memfs resolves `..` as text, and drops a closing slash.
import { fromNative, isWindows } from '../../core/filesystem/paths';
import { systemError } from './errors';
import { replace, type Core, type Entry } from './internals';

const MOST_LINKS = 40;
const LONGEST_NAME = 255;
const LONGEST_PATH = 4095;

/** The last name of a path, which need not exist, and the directory that it is in. */
export interface Slot {
  directory: Entry;
  /** '' for the root. */
  name: string;
  endsInSlash: boolean;
}

/** Whether the place has a name of its own, which can be made or taken away. */
export function isNamed({ name }: Slot): boolean {
  return name !== '' && name !== '.' && name !== '..';
}

const isLonger = (text: string, bytes: number): boolean => text.length * 3 > bytes && Buffer.byteLength(text) > bytes;

/** The paths of one system call, and its errors. */
export class Lookup {
  private linksFollowed = 0;

  constructor(
    private readonly core: Core,
    private readonly syscall: string,
    private readonly path: string,
    private readonly dest?: string,
  ) {}

  error(code: string): NodeJS.ErrnoException {
    return systemError(code, this.syscall, this.path, this.dest);
  }

  place(path = this.path): Slot {
    if (path === '') throw this.error('ENOENT');
    if (isLonger(path, LONGEST_PATH)) throw this.error('ENAMETOOLONG');
    this.linksFollowed = 0;
    return this.placeFrom(this.core.root, path);
  }

  entryAt({ directory, name }: Slot): Entry | undefined {
    if (name === '' || name === '.') return directory;
    if (name === '..') return directory.parent;
    if (isLonger(name, LONGEST_NAME)) throw this.error('ENAMETOOLONG');
    return directory.children.get(name);
  }

  /** Where the link at the place points. */
  through(place: Slot, link: Entry): Slot {
    if (++this.linksFollowed > MOST_LINKS) throw this.error('ELOOP');
    const next = this.placeFrom(place.directory, link.node.symlink);
    next.endsInSlash ||= place.endsInSlash;
    return next;
  }

  existing(follows: boolean, place = this.place()): Entry {
    const entry = this.entryAt(place);
    if (!entry) throw this.error('ENOENT');
    if (entry.node.isSymlink() && (follows || place.endsInSlash))
      return this.existing(true, this.through(place, entry));
    if (place.endsInSlash && !entry.node.isDirectory()) throw this.error('ENOTDIR');
    return entry;
  }

  requireWritable(directory: Entry): void {
    if (!directory.node.canWrite()) throw this.error('EACCES');
  }

  private placeFrom(start: Entry, typed: string): Slot {
    // `path.resolve` puts a drive before every path on Windows.
    const path = isWindows ? fromNative(typed).replace(/^(\/\/\?\/)?[a-z]:/i, '') : typed;
    let place = { directory: path.startsWith('/') ? this.core.root : start, name: '', endsInSlash: true };
    for (const name of path.split('/')) {
      if (name === '') continue;
      place = { directory: this.existing(true, place), name, endsInSlash: true };
      if (!place.directory.node.canExecute()) throw this.error('EACCES');
    }
    place.endsInSlash = path.endsWith('/');
    return place;
  }
}

export function mendLookups(core: Core): void {
  const find = (follows: boolean, path: string, syscall = 'stat'): Entry =>
    new Lookup(core, syscall, path).existing(follows);
  type Result = ReturnType<Core['getResolvedLinkResult']>;
  replace(core, {
    getLinkOrThrow: (path, syscall) => find(false, path, syscall),
    getResolvedLinkOrThrow: (path, syscall) => find(true, path, syscall),
    getResolvedLinkResult(path, syscall) {
      try {
        return { ok: true, value: find(true, path, syscall) };
      } catch (error) {
        return { ok: false, err: { ...(error as object), toError: () => error } } as Result;
      }
    },
  });
}
