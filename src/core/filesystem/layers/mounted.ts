import { FsUsageError } from '../../util/errors';
import { quote } from '../../util/words';
import { DIRECTORY_MODE, type Filesystem, type Place } from '../filesystem';
import { isWithin, join, relativeTo, resolve, rootOf } from '../paths';
import { linkRulesOf, realPath } from '../paths/links';
import { fsError } from '../refusals/errors';
import { routed } from './routed';
import { requireFilesystem } from '../refusals/capabilities';

/**
 * Several filesystems as one, each with its root at an absolute path. A link stays within its own.
 *
 * @example
 * const filesystems = { site: mounted({ '/www': basePath(osFs(), 'dist'), '/cache': memoryFs() }) };
 */
export function mounted(mounts: Record<string, Filesystem>): Filesystem {
  const points = Object.entries(mounts ?? {})
    .map(([at, fs]) => {
      requireFilesystem(fs, `The mount ${quote(at)}`);
      if (!at.startsWith('/')) throw new FsUsageError(`The mount point ${quote(at)} must start with "/".`);
      return { at: resolve('/', at), fs };
    })
    .sort((a, b) => b.at.length - a.at.length);
  if (points.length === 0) throw new FsUsageError('mounted needs at least one mount, as in { "/data": memoryFs() }.');

  const mountOf = (path: string) => points.find(({ at }) => at === '/' || isWithin(at, path));
  const placeOf = (path: string): Place | undefined => {
    const mount = mountOf(path);
    return mount && { fs: mount.fs, path: mount.at === '/' ? path : `/${relativeTo(mount.at, path)}` };
  };
  /** A path of the mount that holds `near`, as it is seen from here. */
  const shownPath = (near: string, path: string): string => {
    const { at } = mountOf(near)!;
    return at === '/' ? path : join(at, path.slice(rootOf(path).length));
  };
  /** The names in a directory that lead to mount points. */
  const waysDown = (path: string): Set<string> =>
    new Set(
      points.filter(({ at }) => at !== path && isWithin(path, at)).map(({ at }) => relativeTo(path, at).split('/')[0]!),
    );

  const direct = routed(
    points.map(({ fs }) => fs),
    (path, { syscall, writes }) => {
      const place = placeOf(path);
      if (place) return place;
      throw writes || syscall === 'lstat'
        ? fsError('EROFS', syscall, path, 'nothing is mounted here')
        : fsError('ENOENT', syscall, path);
    },
  );
  const statInMount = async (path: string) => (placeOf(path) ? direct.stat(path) : undefined);

  return {
    ...direct,
    name: 'mounted',
    startDirectory: mountOf('/')?.fs.startDirectory,
    async stat(path) {
      const stat = await statInMount(path);
      return stat?.kind === 'directory' || waysDown(path).size === 0
        ? stat
        : { kind: 'directory', size: 0, mode: DIRECTORY_MODE };
    },
    async list(path) {
      const ways = waysDown(path);
      const own = ways.size === 0 || (await statInMount(path))?.kind === 'directory' ? await direct.list(path) : [];
      return [
        ...own.filter(({ name }) => !ways.has(name)),
        ...[...ways].map((name) => ({ name, kind: 'directory' as const })),
      ];
    },
    async realPath(path) {
      const place = placeOf(path);
      return place ? shownPath(path, await realPath(place.fs, place.path)) : path;
    },
    linkRules: {
      async absolute(link, target, isAdded) {
        const place = placeOf(link);
        if (!place) return target;
        const isAddedInMount = isAdded && ((path: string) => isAdded(shownPath(link, path)));
        return shownPath(link, await linkRulesOf(place.fs).absolute(place.path, target, isAddedInMount));
      },
      async ceiling(directory) {
        const place = placeOf(directory);
        return place && linkRulesOf(place.fs).ceiling(place.path);
      },
    },
    async underlying(path) {
      // Outside the mounts nothing can be written, which a read-only stand-in tells the caller.
      return placeOf(path) ?? { fs: { ...direct, readOnly: true, underlying: undefined }, path };
    },
  };
}
