import type { Filesystem, LinkRules, Stat } from '../filesystem';
import { fsError } from '../refusals/errors';
import { fromNative, isRoot, join, nameOf, parentOf, rootOf } from '.';

export const MOST_LINKS = 40;

/** The target of the link at a path whose parent is real, or undefined for anything else. */
export type LinkReader = (path: string) => Promise<string | undefined>;

const SYSTEM_RULES: LinkRules = {
  absolute: async (_, target) => target,
  ceiling: async (directory) => (isRoot(directory) ? 'stops' : undefined),
};

export const linkRulesOf = (fs: Filesystem): LinkRules => fs.linkRules ?? SYSTEM_RULES;

/** Follows links name by name, as the system does. `climb` says where `..` leads from a directory. */
export async function followLinks(
  path: string,
  targetOf: LinkReader,
  climb: (directory: string) => string | Promise<string> = parentOf,
): Promise<string> {
  let real = rootOf(path);
  const pending = path.slice(real.length).split('/').reverse();
  for (let links = 0; pending.length > 0;) {
    const name = pending.pop()!;
    if (name === '' || name === '.') continue;
    if (name === '..') {
      real = await climb(real);
      continue;
    }
    const target = await targetOf(join(real, name));
    if (target === undefined) {
      real = join(real, name);
      continue;
    }
    if (++links > MOST_LINKS) throw fsError('ELOOP', 'stat', path, 'the symbolic links form a loop');
    const slashed = fromNative(target);
    real = rootOf(slashed) || real;
    pending.push(...slashed.slice(rootOf(slashed).length).split('/').reverse());
  }
  return real;
}

export function linkReaderOf(fs: Pick<Filesystem, 'stat' | 'readLink'>): LinkReader {
  return async (path) => ((await fs.stat(path))?.kind === 'symlink' ? fs.readLink?.(path) : undefined);
}

export function realPath(fs: Filesystem, path: string): Promise<string> {
  if (fs.realPath) return fs.realPath(path);
  return fs.readLink ? followLinks(path, linkReaderOf(fs)) : Promise.resolve(path);
}

/** Resolves all but the last name, which may be a link. */
export async function realEntry(path: string, toReal: (path: string) => Promise<string>): Promise<string> {
  return isRoot(path) ? path : join(await toReal(parentOf(path)), nameOf(path));
}

export function realEntryPath(fs: Filesystem, path: string): Promise<string> {
  return realEntry(path, (parent) => realPath(fs, parent));
}

/** What the path leads to; undefined for nothing, or a broken link. */
export async function statFollowing(fs: Filesystem, path: string): Promise<Stat | undefined> {
  const stat = await fs.stat(path);
  return stat?.kind === 'symlink' ? fs.stat(await realPath(fs, path)) : stat;
}
