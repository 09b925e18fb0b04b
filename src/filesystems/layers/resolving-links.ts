import { fsError } from '../errors';
import type { Filesystem } from '../filesystem';
import { followLinks, linkReaderOf, realEntry, type LinkReader } from '../links';
import { resolve } from '../paths';
import { routed } from './routed';

export interface ResolvingOptions {
  /** A link that climbs above the root is an error, where a system would stop at the root. */
  confined?: boolean;
  targetOf?: LinkReader;
}

const escapes = new WeakSet<object>();

export function escapeError(path: string): Error {
  const error = fsError('EACCES', 'open', path, "a symbolic link leads outside the filesystem's root");
  escapes.add(error);
  return error;
}

/** Tells it from a store's own refusal, which has the same code. */
export const isEscapeError = (error: unknown): boolean => escapes.has(error as object);

/** Follows links itself, so that the wrapped filesystem is only ever asked about real paths. */
export function resolvingLinks(
  fs: Filesystem,
  { confined, targetOf = linkReaderOf(fs) }: ResolvingOptions = {},
): Filesystem {
  const toReal = async (path: string): Promise<string> => {
    if (!fs.readLink) return path;
    return followLinks(path, targetOf, () => {
      if (confined) throw escapeError(path);
    });
  };
  const layer = routed([fs], async (typed, { follows }) => {
    const path = resolve('/', typed);
    return { fs, path: follows ? await toReal(path) : await realEntry(path, toReal) };
  });
  return Object.assign(layer, { realPath: (path: string) => toReal(resolve('/', path)) });
}
