// `glob` of Node 22, by listing only the directories that the pattern can lead through.
import type { Dirent, Stats } from 'node:fs';
import { sep } from 'node:path';
import { braceExpansion, picomatch } from '../../../core/util/libraries';
import { fromNative, join, nameOf, parentOf, rootOf } from '../../../core/filesystem/paths';
import { pathOf } from '../arguments';
import { isRefusal, wrongType } from '../errors';
import { unless, type Call, type Work } from '../work';

export interface GlobOptions {
  cwd?: unknown;
  withFileTypes?: boolean;
  exclude?: string[] | ((entry: string | Dirent) => boolean);
}

/** Node passes over what it cannot read. */
const quietly = <T>(work: Work<T>): Work<T | undefined> => unless((error) => !isRefusal(error), work);

export function* glob(
  call: Call,
  absolute: (path: string) => string,
  given: unknown,
  options: GlobOptions,
): Work<unknown[]> {
  const patterns = [given].flat();
  if (!patterns.every((pattern) => typeof pattern === 'string')) throw wrongType('patterns', 'of type string', given);
  const { exclude, withFileTypes } = options;
  const cwd = absolute(pathOf(options.cwd ?? '.'));
  const placeOf = (path: string): string => absolute(rootOf(path) ? path : join(cwd, path));
  const listings = new Map<string, Dirent[]>();
  const found = new Map<string, string | Dirent | undefined>();

  function* list(path: string): Work<Dirent[]> {
    if (!listings.has(path))
      listings.set(path, (yield* quietly(call<Dirent[]>('readdir', path, { withFileTypes: true }))) ?? []);
    return listings.get(path)!;
  }

  function* resultFor(path: string): Work<string | Dirent | undefined> {
    const place = placeOf(path);
    if (withFileTypes) return (yield* list(parentOf(place))).find(({ name }) => name === nameOf(place));
    return (path || '.').replaceAll('/', sep);
  }

  function* isExcluded(path: string): Work<boolean> {
    if (Array.isArray(exclude))
      return [path, placeOf(path)].some((at) => picomatch().isMatch(at, exclude, { posix: true }));
    const result = exclude && (yield* resultFor(path));
    return result !== undefined && exclude!(result);
  }

  function* visit(path: string, [name, ...rest]: string[]): Work<void> {
    if (path !== rootOf(path) && (yield* isExcluded(path))) return;
    if (name === undefined) found.set(path, yield* resultFor(path));
    else if (name === '' || name === '.') {
      if ((yield* quietly(call<Stats>('stat', placeOf(path))))?.isDirectory()) yield* visit(path, rest);
    } else if (name === '**') {
      yield* visit(path, ['', ...rest]);
      for (const entry of yield* list(placeOf(path))) {
        if (entry.name.startsWith('.')) continue;
        if (entry.isDirectory()) yield* visit(join(path, entry.name), [name, ...rest]);
        else if (rest.length === 0) yield* visit(join(path, entry.name), rest);
      }
    } else if (/[*?[(]/.test(name)) {
      const matches = picomatch()(name, { posix: true, nonegate: true });
      for (const entry of yield* list(placeOf(path)))
        if (matches(entry.name)) yield* visit(join(path, entry.name), rest);
    } else if (yield* quietly(call('lstat', placeOf(join(path, name))))) yield* visit(join(path, name), rest);
  }

  for (const pattern of patterns.flatMap((one) => braceExpansion().expand(fromNative(one))))
    yield* visit(rootOf(pattern), pattern.slice(rootOf(pattern).length).split('/'));
  return [...found.values()].filter((result) => result !== undefined);
}
