// Looks at a path before a call on it. Whatever is wrong there is left for the call itself to meet.
import type { Stats } from 'node:fs';
import { fromNative, isRoot, join, nameOf, parentOf, resolve } from '../paths';
import type { Work } from './work';

const MOST_LINKS = 40;

export type Question = 'lstat' | 'fstat' | 'realpath' | 'readlink';

/** Undefined where there is no answer. */
export type Look = <T = Stats>(question: Question, subject: unknown) => Work<T | undefined>;

export interface Sighting {
  realPath: string;
  stats?: Stats;
}

export function* sight(look: Look, path: string, onLink: boolean): Work<Sighting> {
  const stats = yield* look('lstat', path);
  const realPath = yield* (onLink || !stats ? realEntryOf : realPathOf)(look, path, { links: MOST_LINKS });
  return { realPath, stats: !onLink && stats?.isSymbolicLink() ? yield* look('lstat', realPath) : stats };
}

/** Where the path leads, even through a link to a file that is yet to be made. */
function* realPathOf(look: Look, path: string, budget: { links: number }): Work<string> {
  const real = yield* look<string>('realpath', path);
  if (real !== undefined) return fromNative(real);
  const entry = yield* realEntryOf(look, path, budget);
  const isLink = (yield* look('lstat', entry))?.isSymbolicLink();
  const target = isLink && budget.links-- > 0 ? yield* look<string>('readlink', entry) : undefined;
  return target === undefined ? entry : yield* realPathOf(look, resolve(parentOf(entry), target), budget);
}

/** Resolves all but the last name. */
function* realEntryOf(look: Look, path: string, budget: { links: number }): Work<string> {
  return isRoot(path) ? path : join(yield* realPathOf(look, parentOf(path), budget), nameOf(path));
}

/** Equal for two names of one file. */
export const identityOf = (stats: Stats | undefined): string | undefined =>
  stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;

export const hasOtherNames = (stats: Stats | undefined): boolean => stats?.isFile() === true && stats.nlink > 1;
