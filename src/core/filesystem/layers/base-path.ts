import { FsUsageError, hasCode, isError } from '../../util/errors';
import { dropWarning, holdWarning } from '../../util/held-warnings';
import { quote } from '../../util/words';
import type { Filesystem, LinkRules } from '../filesystem';
import { fromNative, isRoot, isWithin, join, relativeTo, resolve, rootOf, toNative } from '../paths';
import { linkRulesOf, realPath, statFollowing } from '../paths/links';
import { makeDirectories } from '../traversal/recursive';
import { escapeError, isEscapeError, resolvingLinks } from './resolving-links';
import { routed } from './routed';
import { requireFilesystem } from '../refusals/capabilities';

/**
 * A directory of `fs` as a whole filesystem. Neither `..` nor a link leads out of it.
 *
 * @example
 * const filesystems = { dist: basePath(osFs(), 'dist') };
 */
export function basePath(fs: Filesystem, directory: string): Filesystem {
  requireFilesystem(fs, 'basePath');
  if (typeof directory !== 'string' || directory === '')
    throw new FsUsageError('basePath needs the path of a directory.');
  const typed = resolve(fs.startDirectory ?? '/', directory);
  // Not an error: a step may be about to make it, or check that a build has not made it yet.
  const message = `basePath shows ${quote(directory)} of the ${fs.name} filesystem, where there is no such directory, so every path in it is absent. Check its spelling.`;
  return rootedAt(fs, typed, (isThere) => (isThere ? dropWarning : holdWarning)(message));
}

/** `onLook` hears whether the directory is there, until it is. It may throw to refuse the call. */
export function rootedAt(fs: Filesystem, typed: string, onLook: (isThere: boolean) => void): Filesystem {
  let isKnownToBeThere = false;
  let wasMissing = false;
  let real: string | undefined;
  const prefixes = (): string[] => [real ?? typed, typed].filter((prefix) => !isRoot(prefix));

  const shifted = routed(
    [fs],
    async (path, { writes }) => {
      real ??= await realPath(fs, typed);
      if (!isKnownToBeThere) {
        isKnownToBeThere = await mayBeDirectory(fs, real);
        wasMissing ||= !isKnownToBeThere;
        onLook(isKnownToBeThere);
      }
      if (writes && path === '/' && !(await fs.stat(real))) await makeDirectories(fs, resolve(real, '..'));
      return { fs, path: join(real, path.slice(rootOf(path).length)) };
    },
    (error) => hidePrefixes(error, prefixes()),
  );

  const below = linkRulesOf(fs);
  const pathBelow = async (path: string): Promise<string> => (await shifted.underlying!(path))!.path;
  const shownPath = (path: string): string | undefined => {
    const prefix = prefixes().find((base) => isWithin(base, path));
    return prefix === undefined ? undefined : `/${relativeTo(prefix, path)}`;
  };
  const rules: LinkRules = {
    // An absolute target either spells out the base, or starts from this filesystem's own root.
    async absolute(link, target, isAdded) {
      const linkBelow = await pathBelow(link);
      if (prefixes().length === 0) return below.absolute(linkBelow, target, isAdded);
      const meant = await below.absolute(linkBelow, target).catch((error: unknown) => {
        if (!isEscapeError(error)) throw error;
      });
      const shown = meant ? shownPath(meant) : undefined;
      if (shown !== undefined) return shown;
      const first = resolve('/', target.split('/')[1]!);
      if (rootOf(target) === '/' && ((await shifted.stat(first)) || (await isAdded?.(first)))) return target;
      throw escapeError(link);
    },
    ceiling: async (directory) => below.ceiling(await pathBelow(directory)),
  };
  return {
    ...resolvingLinks(shifted, { confined: true, rules }),
    startDirectory: '/',
    forget() {
      // Clean-up removes it where a step made it.
      if (wasMissing) isKnownToBeThere = false;
      shifted.forget?.();
    },
  };
}

/** A store may let its files be read, and not say what is above them. */
async function mayBeDirectory(fs: Filesystem, path: string): Promise<boolean> {
  try {
    return (await statFollowing(fs, path))?.kind === 'directory';
  } catch (error) {
    if (hasCode(error, 'EACCES')) return true;
    throw error;
  }
}

function hidePrefixes(error: unknown, prefixes: string[]): unknown {
  if (!isError(error)) return error;
  const fields = error as unknown as Record<string, unknown>;
  const prefix = prefixes.flatMap((path) => [path, toNative(path)]).find((path) => error.message.includes(`'${path}`));
  if (prefix === undefined) return error;
  const hide = (text: string): string =>
    text
      .replaceAll(`'${prefix}'`, "'/'")
      .replaceAll(`'${prefix}`, "'")
      .replace(/'\\[^']*'/g, fromNative);
  for (const key of ['message', 'stack']) if (typeof fields[key] === 'string') fields[key] = hide(fields[key]);
  for (const key of ['path', 'dest'])
    if (typeof fields[key] === 'string') fields[key] = hide(`'${fields[key]}'`).slice(1, -1);
  return error;
}
