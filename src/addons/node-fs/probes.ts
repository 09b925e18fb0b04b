// Looks at a path before a call on it. Whatever is wrong there is left for the call itself to meet.
import type { Stats } from 'node:fs';
import { fromNative, isRoot, join, lineage, nameOf, parentOf, relativeTo, resolve } from '../../core/filesystem/paths';
import type { Work } from './work';

const MOST_LINKS = 40;

export type Question = 'lstat' | 'fstat' | 'realpath' | 'readlink';

/** Undefined where there is no answer. */
export type Look = <T = Stats>(question: Question, subject: unknown) => Work<T | undefined>;

export interface Inspected {
  realPath: string;
  stats?: Stats;
}

export function* inspect(look: Look, path: string, onLink: boolean): Work<Inspected> {
  const stats = yield* look('lstat', path);
  const realPath = yield* (onLink || !stats ? realEntryOf : realPathOf)(look, path, { links: MOST_LINKS });
  return { realPath, stats: !onLink && stats?.isSymbolicLink() ? yield* look('lstat', realPath) : stats };
}

/** Where the path leads, even through a link to a file that is yet to be made. */
function* realPathOf(look: Look, path: string, budget: { links: number }): Work<string> {
  const real = yield* look<string>('realpath', path);
  if (real !== undefined) return fromNative(real);
  const entry = yield* realEntryOf(look, path, budget);
  const target = yield* targetOf(look, entry);
  if (target === undefined || budget.links-- <= 0) return entry;
  return yield* realPathOf(look, resolve(parentOf(entry), target), budget);
}

/** Undefined for anything but a link. */
export function* targetOf(look: Look, path: string): Work<string | undefined> {
  return (yield* look('lstat', path))?.isSymbolicLink() ? yield* look<string>('readlink', path) : undefined;
}

/** Resolves all but the last name. */
function* realEntryOf(look: Look, path: string, budget: { links: number }): Work<string> {
  return isRoot(path) ? path : join(yield* realPathOf(look, parentOf(path), budget), nameOf(path));
}

/** The path, and what it becomes as each link on the way is followed. */
export function* spellingsOf(readLink: (path: string) => Work<string | undefined>, path: string): Work<string[]> {
  const spellings = [path];
  let pending = lineage(path);
  while (pending.length > 0 && spellings.length <= MOST_LINKS) {
    const entry = pending.pop()!;
    const target = yield* readLink(entry);
    if (target === undefined) continue;
    spellings.push(join(resolve(parentOf(entry), target), relativeTo(entry, spellings.at(-1)!)));
    pending = lineage(spellings.at(-1)!);
  }
  return spellings;
}

/** Equal for two names of one file. */
export const identityOf = (stats: Stats | undefined): string | undefined =>
  stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;

export const hasOtherNames = (stats: Stats | undefined): boolean => stats?.isFile() === true && stats.nlink > 1;
