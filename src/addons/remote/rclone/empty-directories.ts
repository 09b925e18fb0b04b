import type { DirectoryEntry } from '../../../core/filesystem/filesystem';
import { isWithin, lineage, relativeTo } from '../../../core/filesystem/paths';

/** The directories that were made or emptied on a store that cannot hold them. Only this filesystem sees them. */
export class EmptyDirectories {
  private readonly paths = new Set<string>();

  add(path: string): void {
    this.paths.add(path);
  }

  /** Whether one is at or below the path. */
  hasAtOrBelow(path: string): boolean {
    return [...this.paths].some((empty) => isWithin(path, empty));
  }

  /** The store's entries of a directory, and those that it lacks. */
  addTo(directory: string, stored: DirectoryEntry[]): DirectoryEntry[] {
    const below = [...this.paths].filter((empty) => empty !== directory && isWithin(directory, empty));
    const names = new Set(below.map((empty) => relativeTo(directory, empty).split('/')[0]!));
    for (const { name } of stored) names.delete(name);
    return [...stored, ...[...names].map((name): DirectoryEntry => ({ name, kind: 'directory' }))];
  }

  /** Something is stored at or below the path. From now on the store decides whether these are there. */
  noteStored(path: string): void {
    for (const directory of lineage(path)) this.paths.delete(directory);
  }

  removeTree(path: string): void {
    for (const empty of this.paths) if (isWithin(path, empty)) this.paths.delete(empty);
  }
}
