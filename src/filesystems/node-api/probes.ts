// Looks at a path before a call on it. Whatever is wrong there is left for the call itself to meet.
import type { Stats } from 'node:fs';
import { fromNative, isRoot, join, nameOf, parentOf, resolve } from '../paths';
import { unless, type Call, type Work } from './work';

const MOST_LINKS = 40;

export const ifAny = <T>(look: Call, name: string, subject: unknown): Work<T | undefined> =>
  unless(
    () => true,
    (function* () {
      return yield* look<T>(name, subject);
    })(),
  );

/** Where the path leads, even through a link to a file that is yet to be made. */
export function* realPathOf(look: Call, path: string, budget = { links: MOST_LINKS }): Work<string> {
  const real = yield* ifAny<string>(look, 'realpath', path);
  if (real !== undefined) return fromNative(real);
  const entry = yield* realEntryOf(look, path, budget);
  const isLink = (yield* ifAny<Stats>(look, 'lstat', entry))?.isSymbolicLink();
  const target = isLink && budget.links-- > 0 ? yield* ifAny<string>(look, 'readlink', entry) : undefined;
  return target === undefined ? entry : yield* realPathOf(look, resolve(parentOf(entry), target), budget);
}

/** Resolves all but the last name. */
export function* realEntryOf(look: Call, path: string, budget = { links: MOST_LINKS }): Work<string> {
  return isRoot(path) ? path : join(yield* realPathOf(look, parentOf(path), budget), nameOf(path));
}

/** Equal for two names of one file. */
export const identityOf = (stats: Stats | undefined): string | undefined =>
  stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;

export const hasOtherNames = (stats: Stats | undefined): boolean => stats?.isFile() === true && stats.nlink > 1;
