import { lazy, remembered } from '../util/lazy';
import type { Filesystem, Place } from '../filesystem/filesystem';
import { isWithin, relativeTo } from '../filesystem/paths';

/** Paths that a scenario made, moved or found in this very spelling. One that has another since was renamed. */
export class KnownSpellings {
  private readonly paths = new Map<Filesystem, Set<string>>();
  private readonly trees: { root: Place; relatives: () => Set<string> }[] = [];

  add({ fs, path }: Place): void {
    remembered(this.paths, fs, () => new Set()).add(path);
  }

  addBelow(root: Place, relatives: string[]): void {
    this.trees.push({ root, relatives: lazy(() => new Set(relatives)) });
  }

  has({ fs, path }: Place): boolean {
    return (
      this.paths.get(fs)?.has(path) ||
      this.trees.some(
        ({ root, relatives }) =>
          root.fs === fs && isWithin(root.path, path) && relatives().has(relativeTo(root.path, path)),
      )
    );
  }
}
