import type { Filesystem, LinkRules } from '../filesystem';
import { fromNative, isRoot, parentOf, resolve, rootOf } from '../paths';
import { followLinks, linkReaderOf, linkRulesOf, realEntry, type LinkReader } from '../paths/links';
import { fsError } from '../refusals/errors';
import { routed } from './routed';

export interface ResolvingOptions {
  /** A link that climbs above the root is an error, where a system would stop at the root. */
  confined?: boolean;
  /** Default: those of the wrapped filesystem. */
  rules?: LinkRules;
}

const escapes = new WeakSet<object>();

export function escapeError(path: string): Error {
  const error = fsError('EACCES', 'open', path, "a symbolic link leads outside the filesystem's root");
  escapes.add(error);
  return error;
}

/** Tells a link that leaves the root from a store's own refusal, which has the same code. */
export const isEscapeError = (error: unknown): boolean => escapes.has(error as object);

/** Follows links itself, so that the wrapped filesystem is only ever asked about real paths. */
export function resolvingLinks(
  fs: Filesystem,
  { confined, rules = linkRulesOf(fs) }: ResolvingOptions = {},
): Filesystem {
  const linkRules: LinkRules = {
    ...rules,
    ceiling: async (directory) => (confined && isRoot(directory) ? 'escapes' : rules.ceiling(directory)),
  };
  const readTarget = linkReaderOf(fs);
  const targetOf: LinkReader = async (path) => {
    const target = await readTarget(path);
    return target && rootOf(fromNative(target)) ? rules.absolute(path, fromNative(target)) : target;
  };
  const toReal = async (path: string): Promise<string> => {
    if (!fs.readLink) return path;
    return followLinks(path, targetOf, async (directory) => {
      const ceiling = await linkRules.ceiling(directory);
      if (ceiling === 'escapes') throw escapeError(path);
      return ceiling ? directory : parentOf(directory);
    });
  };
  const layer = routed([fs], async (typed, { follows }) => {
    const path = resolve('/', typed);
    return { fs, path: follows ? await toReal(path) : await realEntry(path, toReal) };
  });
  return Object.assign(layer, { linkRules, realPath: (path: string) => toReal(resolve('/', path)) });
}
