// Finds out what is at a path before a call on it. Errors are ignored here, since the call itself will report them.
import type { Stats } from 'node:fs';
import { fromNative, isRoot, join, lineage, nameOf, parentOf, relativeTo, resolve } from '../../core/filesystem/paths';
import { MOST_LINKS } from '../../core/filesystem/paths/links';
import type { Work } from './work';

export type ProbeName = 'lstat' | 'fstat' | 'realpath' | 'readlink';

/** Returns undefined if the call fails. */
export type Probe = <T = Stats>(name: ProbeName, subject: unknown) => Work<T | undefined>;

export interface Inspected {
  realPath: string;
  stats?: Stats;
}

export function* inspect(probe: Probe, path: string, onLink: boolean): Work<Inspected> {
  const stats = yield* probe('lstat', path);
  const realPath = yield* (onLink || !stats ? realEntryOf : realPathOf)(probe, path, { links: MOST_LINKS });
  return { realPath, stats: !onLink && stats?.isSymbolicLink() ? yield* probe('lstat', realPath) : stats };
}

/** Where the path leads, even through a link to a file that is yet to be made. */
function* realPathOf(probe: Probe, path: string, budget: { links: number }): Work<string> {
  const real = yield* probe<string>('realpath', path);
  if (real !== undefined) return fromNative(real);
  const entry = yield* realEntryOf(probe, path, budget);
  const target = yield* targetOf(probe, entry);
  if (target === undefined || budget.links-- <= 0) return entry;
  return yield* realPathOf(probe, resolve(parentOf(entry), target), budget);
}

/** Undefined for anything but a link. */
export function* targetOf(probe: Probe, path: string): Work<string | undefined> {
  return (yield* probe('lstat', path))?.isSymbolicLink() ? yield* probe<string>('readlink', path) : undefined;
}

/** Resolves all but the last name. */
function* realEntryOf(probe: Probe, path: string, budget: { links: number }): Work<string> {
  return isRoot(path) ? path : join(yield* realPathOf(probe, parentOf(path), budget), nameOf(path));
}

/** The path, and what it becomes as each link on the way is followed. */
export function* linkExpansions(readLink: (path: string) => Work<string | undefined>, path: string): Work<string[]> {
  const paths = [path];
  let pending = lineage(path);
  while (pending.length > 0 && paths.length <= MOST_LINKS) {
    const entry = pending.pop()!;
    const target = yield* readLink(entry);
    if (target === undefined) continue;
    paths.push(join(resolve(parentOf(entry), target), relativeTo(entry, paths.at(-1)!)));
    pending = lineage(paths.at(-1)!);
  }
  return paths;
}

/** Equal for two names of one file. */
export const identityOf = (stats: Stats | undefined): string | undefined =>
  stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;

export const hasHardLinks = (stats: Stats | undefined): boolean => stats?.isFile() === true && stats.nlink > 1;
