// Looks up what references name. It goes by listings, so a name must be spelled as it is stored, as on a Linux server.
import { remembered } from '../../core/util/lazy';
import { nearest, quote, shorten } from '../../core/util/words';
import type { Filesystem, Kind } from '../../core/filesystem/filesystem';
import { isWithin, join, lineage, nameOf, parentOf, relativeTo } from '../../core/filesystem/paths';
import { statFollowing } from '../../core/filesystem/paths/links';
import { listNames } from '../../core/match/report/missing';

const MOST_HINTS = 50;

type Listing = Map<string, Kind>;

/** Only `/` separates names in a reference, on Windows too. */
export function pathFrom(start: string, relative: string): string {
  let path = start;
  for (const name of relative.split('/'))
    if (name !== '' && name !== '.') path = name === '..' ? parentOf(path) : join(path, name);
  return path;
}

export class Targets {
  private readonly listings = new Map<string, Listing>();
  private readonly pending = new Map<string, Promise<Listing>>();
  private hints = 0;

  /** `cwd` is what messages show paths from. */
  constructor(
    private readonly fs: Filesystem,
    private readonly cwd: string,
  ) {}

  /** False is no verdict. Most references lead into a directory that has been listed, and then need no promise. */
  isKnownFile(path: string): boolean {
    return this.listings.get(parentOf(path))?.get(nameOf(path)) === 'file';
  }

  /** Why the path is no file, if it is none. `start` is a directory that exists, from which the path was resolved. */
  async problemWith(path: string, start: string): Promise<string | undefined> {
    const way = lineage(path).filter((one) => !isWithin(one, start));
    if (way.length === 0) return `${this.show(path)} is a directory`;
    for (const step of way.reverse()) {
      const listing = await this.listingOf(parentOf(step));
      const stored = listing.get(nameOf(step));
      if (!stored) return `there is no ${this.show(path)}${this.hint(step, listing)}`;
      const kind = stored === 'symlink' ? (await statFollowing(this.fs, step))?.kind : stored;
      if (kind !== (step === path ? 'file' : 'directory')) return `${this.show(step)} is a ${kind ?? 'broken link'}`;
    }
    return undefined;
  }

  show(path: string): string {
    return quote(shorten(isWithin(this.cwd, path) ? relativeTo(this.cwd, path) || '.' : path, 200));
  }

  private listingOf(directory: string): Promise<Listing> {
    return remembered(this.pending, directory, async () => {
      const listing = new Map((await this.fs.list(directory)).map(({ name, kind }) => [name, kind]));
      this.listings.set(directory, listing);
      return listing;
    });
  }

  /** Two hashes are far apart as typos go, so names are also compared by how they start and end. */
  private hint(missing: string, listing: Listing): string {
    if (this.hints++ >= MOST_HINTS) return '';
    const [name, directory, names] = [nameOf(missing), parentOf(missing), [...listing.keys()].sort()];
    const stem = (one: string): string => one.split(/[.-]/, 1)[0]!;
    const ending = (one: string): string => one.split('.').at(-1)!;
    const ofKind = names.filter((one) => ending(one) === ending(name));
    const near =
      ofKind.find((one) => stem(one) === stem(name)) ??
      nearest(name, names) ??
      names.find((one) => stem(one) === stem(name));
    if (near !== undefined) return `; the nearest is ${this.show(join(directory, near))}`;
    return `; ${this.show(directory)} ${names.length > 0 ? `holds: ${listNames(names)}` : 'is empty'}`;
  }
}
