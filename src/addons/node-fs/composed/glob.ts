// Node's `glob`, which lists only the directories that the pattern can lead through.
import nodeFs = require('node:fs');
import type { Dirent, Stats } from 'node:fs';
import { posix, sep } from 'node:path';
import { braceExpansion, picomatch } from '../../../core/util/libraries';
import { fromNative, join, nameOf, parentOf, rootOf } from '../../../core/filesystem/paths';
import { integerOf, pathOf } from '../arguments';
import { isUnsupported, wrongType } from '../errors';
import { ignoring, type Call, type Work } from '../work';

export interface GlobOptions {
  cwd?: unknown;
  withFileTypes?: boolean;
  followSymlinks?: unknown;
  maxDepth?: unknown;
  exclude?: string[] | ((entry: string | Dirent) => boolean);
}

/** Node skips what it cannot read. */
const quietly = <T>(work: Work<T>): Work<T | undefined> => ignoring((error) => !isUnsupported(error), work);

const isPattern = (part: string): boolean => /[*?[(]/.test(part);

const matcherOf = (part: string): ((name: string) => boolean) =>
  isPattern(part) ? picomatch()(part, { posix: true, nonegate: true }) : (name) => name === part;

/** A Node that knows an option refuses a bad value for it, and an older one ignores it. With no `glob`, all count. */
function isSupported(option: keyof GlobOptions): boolean {
  const { globSync } = nodeFs as { globSync?: (patterns: string[], options: object) => unknown };
  try {
    return !globSync?.([], { [option]: 'invalid' });
  } catch {
    return true;
  }
}

function limitsOf(options: GlobOptions): { followSymlinks: boolean; maxDepth: number } {
  const valueOf = (name: keyof GlobOptions): unknown =>
    options[name] !== undefined && isSupported(name) ? options[name] : undefined;
  const [followSymlinks, maxDepth] = [valueOf('followSymlinks') ?? false, valueOf('maxDepth') ?? Infinity];
  if (typeof followSymlinks !== 'boolean') throw wrongType('options.followSymlinks', 'of type boolean', followSymlinks);
  return { followSymlinks, maxDepth: maxDepth === Infinity ? Infinity : integerOf('options.maxDepth', maxDepth, 0) };
}

export function* glob(
  call: Call,
  absolute: (path: string) => string,
  given: unknown,
  options: GlobOptions,
): Work<unknown[]> {
  const patterns = [given].flat();
  if (!patterns.every((pattern) => typeof pattern === 'string')) throw wrongType('patterns', 'of type string', given);
  const { exclude, withFileTypes } = options;
  const { followSymlinks, maxDepth } = limitsOf(options);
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

  const depthOf = (path: string): number => posix.relative(cwd, placeOf(path)).split('/').filter(Boolean).length;

  const isOutOfBounds = (path: string): boolean =>
    (maxDepth < Infinity && depthOf(path) > maxDepth) ||
    (Array.isArray(exclude) &&
      [path, placeOf(path)].some((at) => at && picomatch().isMatch(at, exclude, { posix: true })));

  function* add(path: string): Work<void> {
    if (!isOutOfBounds(path)) found.set(path, yield* resultFor(path));
  }

  function* leadsToDirectory(path: string): Work<boolean> {
    return (yield* quietly(call<Stats>('stat', placeOf(path))))?.isDirectory() === true;
  }

  /** Node gives an `exclude` function the path of what it enters, and the bare name of what `**` comes across. */
  function* enter(path: string, parts: string[], above: unknown[]): Work<void> {
    if (isOutOfBounds(path)) return;
    if (typeof exclude === 'function') {
      const subject = yield* resultFor(path);
      if (subject !== undefined && exclude(subject)) return;
    }
    yield* visit(path, parts, above);
  }

  /** `above` has the real paths of the directories on the way, to stop at a link that leads back to one. */
  function* visit(path: string, parts: string[], above: unknown[]): Work<void> {
    const [part = '', ...rest] = parts;
    if (part === '' || part === '.' || (part === '**' && rest[0] === '**')) {
      if (rest.length > 0) yield* visit(path, rest, above);
      else if (yield* leadsToDirectory(path)) yield* add(path);
      return;
    }
    if (part === '**' && rest.length === 0) yield* add(path);
    else if (part === '**' && /^\.{0,2}$/.test(rest[0]!)) yield* visit(path, rest, above);

    const real = followSymlinks ? yield* quietly(call('realpath', placeOf(path))) : undefined;
    const isCycle = real !== undefined && above.includes(real);
    const way = [...above, real];
    if (!isPattern(part)) {
      const child = join(path, part);
      if (!(yield* quietly(call('lstat', placeOf(child))))) return;
      if (rest.length === 0) yield* add(child);
      else if (!isCycle) yield* enter(child, rest, way);
      return;
    }
    if (isCycle) return;

    const [wanted = '', ...after] = part === '**' ? rest : parts;
    const matches = matcherOf(wanted);
    for (const entry of yield* list(placeOf(path))) {
      const child = join(path, entry.name);
      const isMatch = matches(entry.name);
      if (!isMatch && (part !== '**' || entry.name.startsWith('.'))) continue;
      if (part === '**' && typeof exclude === 'function' && exclude(withFileTypes ? entry : entry.name)) continue;
      const isDirectory =
        entry.isDirectory() || (followSymlinks && entry.isSymbolicLink() && (yield* leadsToDirectory(child)));
      if (part === '**' && isDirectory) yield* enter(child, parts, way);
      else if (part === '**' && rest.length === 0) yield* add(child);
      if (isMatch && after.length === 0) yield* add(child);
      else if (isMatch && isDirectory) yield* enter(child, after, way);
    }
  }

  for (const pattern of patterns.flatMap((one) => braceExpansion().expand(fromNative(one))).filter(Boolean))
    yield* visit(rootOf(pattern), pattern.slice(rootOf(pattern).length).split('/'), []);
  return [...found.values()].filter((result) => result !== undefined);
}
