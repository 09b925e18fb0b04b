// A copy of the scenario's temporary directories, from which they can be put back.
import { lstatSync, type Stats } from 'node:fs';
import { onRealDisk } from '../../core/util/mock-fs';
import { rawPath } from '../../core/util/raw-text';
import * as calls from '../../core/filesystem/machine/calls';
import { copyTreeSync, removeTreeSync } from '../../core/filesystem/machine/trees';
import { isWindows, isWithin, join, relativeTo } from '../../core/filesystem/paths';
import { stateOf } from './plan';

/** Every entry, each directory before its content. No link is followed. */
function entriesIn(roots: string[], { opensDirectories = false } = {}): Map<string, Stats> {
  const entries = new Map<string, Stats>();
  const visit = (path: string): void => {
    const stats = lstatSync(rawPath(path), { throwIfNoEntry: false });
    if (stats) entries.set(path, stats);
    if (!stats?.isDirectory()) return;
    if (opensDirectories && !isWindows && (stats.mode & 0o700) !== 0o700)
      calls.setMode(path, (stats.mode & 0o7777) | 0o700);
    for (const { name } of calls.list(path)) visit(join(path, name));
  };
  roots.forEach(visit);
  return entries;
}

export class SavedFiles {
  /** The entries of the directories when they last held what the copy holds. */
  entries: Map<string, Stats>;

  constructor(
    private readonly roots: string[],
    private readonly copy: string,
  ) {
    this.entries = onRealDisk(() => {
      calls.makeDirectory(copy);
      this.copyEach((root, saved, copies) => copyTreeSync(root, saved, { copies }));
      return entriesIn(roots);
    });
  }

  /** Where the copy has a real path. Any other is itself. */
  pathOf(path: string): string {
    const index = this.roots.findIndex((root) => isWithin(root, path));
    return index < 0 ? path : join(join(this.copy, String(index)), relativeTo(this.roots[index]!, path));
  }

  /** Copies only what differs. Times may be too coarse to show a change, so the files at `written` count as changed. */
  restore(written: ReadonlySet<string>): void {
    onRealDisk(() => {
      const present = entriesIn(this.roots, { opensDirectories: true });
      const isAsItWas = (path: string): boolean => {
        const [was, is] = [this.entries.get(path), present.get(path)];
        if (was?.isDirectory()) return is?.isDirectory() === true;
        return stateOf(was) === stateOf(is) && was?.ctimeMs === is?.ctimeMs && !written.has(path);
      };
      // The hard links of a file come back as such only if all are copied.
      const renewed = new Set(
        [...this.entries].flatMap(([path, { nlink, ino }]) => (nlink > 1 && !isAsItWas(path) ? ino : [])),
      );
      for (const [path, is] of present)
        if (!isAsItWas(path) || (is.isFile() && renewed.has(is.ino))) removeTreeSync(path);
      this.copyEach((root, saved, copies) => copyTreeSync(saved, root, { copies, fillsGaps: true }));
      this.entries = entriesIn(this.roots);
    });
  }

  discard(): void {
    onRealDisk(() => removeTreeSync(this.copy));
  }

  private copyEach(copy: (root: string, saved: string, hardLinked: Map<string, string>) => void): void {
    const hardLinked = new Map<string, string>();
    for (const root of this.roots) copy(root, this.pathOf(root), hardLinked);
  }
}

export const statesOf = (entries: Map<string, Stats>): Map<string, string> =>
  new Map([...entries].map(([path, stats]) => [path, stateOf(stats)]));

export const statesIn = (roots: string[]): Map<string, string> => statesOf(onRealDisk(() => entriesIn(roots)));
