import { remembered } from '../../util/lazy';
import type { DirectoryEntry, Kind } from '../../filesystem/filesystem';
import { join } from '../../filesystem/paths';
import { statFollowing } from '../../filesystem/paths/links';
import { foldName } from '../../filesystem/paths/spelling';
import { listBelow } from '../../filesystem/traversal/walk';
import type { Ambiguity, Reading } from '../../match/readings';
import { advance, plainNamesAt, START, type Positions, type Route } from '../../match/glob/routes';
import { below, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

export interface Found {
  at: Location;
  kind: Kind;
  /** How the first reading that finds it departs from the path as written. */
  ambiguities: Ambiguity[];
}

/** A plain name that was looked for, where the store may have another spelling of it. */
export interface NearName {
  at: Location;
  /** What was to be found below it. */
  onward?: Omit<Route, 'base'>;
}

export const leadsToDirectory = async ({ fs, path }: Location): Promise<boolean> =>
  (await statFollowing(fs, path))?.kind === 'directory';

/**
 * Finds the entries that globs and patterned paths name on one filesystem. It lists each directory once for all of
 * them.
 */
export class Finder {
  /** The fixed leading directory of at least one glob exists. */
  hasStarted = false;
  /** Links that a route would have entered, if they led to directories. */
  readonly passedLinks = new Map<string, Location>();
  readonly nearNames: NearName[] = [];
  private readonly visited: [base: Location, directory: string, entries: DirectoryEntry[]][] = [];
  private readonly listings = new Map<string, Promise<DirectoryEntry[]>>();
  private readonly starts = new Map<string, Promise<boolean>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly fsName: string | undefined,
  ) {}

  baseOf({ base }: Route): Location {
    return this.workspace.locateLiterally(base, this.fsName);
  }

  async find(readings: Reading<Route[]>[]): Promise<Found[]> {
    const found = new Map<string, Found>();
    for (const { value: routes, ambiguities } of readings) {
      for (const route of routes)
        await this.follow(route, (at, kind) => found.has(at.path) || found.set(at.path, { at, kind, ambiguities }));
    }
    return [...found.values()];
  }

  /** The entries that were looked at and did not match. Directories that were entered are left out. */
  othersThan(found: Found[]): string[] {
    const paths = new Set(found.map(({ at }) => at.path));
    const seen = this.visited.flatMap(([base, directory, entries]) =>
      entries.map(
        ({ name, kind }) => [join(base.path, join(directory, name)), [base, join(directory, name), kind]] as const,
      ),
    );
    return [...new Map(seen)]
      .filter(([path]) => !paths.has(path) && !this.listings.has(path))
      .map(([, [base, relative, kind]]) => below(base, relative).typed + (kind === 'directory' ? '/' : ''));
  }

  private async follow(route: Route, onMatch: (at: Location, kind: Kind) => void): Promise<void> {
    const base = this.baseOf(route);
    if (!(await remembered(this.starts, base.path, () => leadsToDirectory(base)))) return;
    this.hasStarted = true;
    const visit = async (directory: string, positions: Positions): Promise<void> => {
      const listing = remembered(this.listings, join(base.path, directory), () => listBelow(base, directory));
      const sought = plainNamesAt(route, positions).map((one) => ({ ...one, folded: foldName(one.plain) }));
      const entries = await listing;
      this.visited.push([base, directory, entries]);
      for (const { name, kind } of entries) {
        const relative = join(directory, name);
        for (const { plain, folded, rest } of sought) {
          if (name === plain || foldName(name) !== folded) continue;
          const onward = rest.length > 0 ? { ...route, rules: rest } : undefined;
          this.nearNames.push({ at: below(base, join(directory, plain)), onward });
        }
        const { isMatch, next } = advance(route, positions, name);
        if (isMatch && (route.accepts?.(relative) ?? true)) onMatch(below(base, relative), kind);
        if (next.length === 0) continue;
        if (kind === 'directory') await visit(relative, next);
        else if (kind === 'symlink') {
          const link = below(base, relative);
          if (!route.entersLinks) this.passedLinks.set(link.path, link);
          else if (await leadsToDirectory(link)) await visit(relative, next);
        }
      }
    };
    await visit('', START);
  }
}
