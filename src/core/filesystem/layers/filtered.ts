import { FsUsageError } from '../../util/errors';
import { compileIgnoreRules } from '../../util/ignore-rules';
import { picomatch } from '../../util/libraries';
import type { Filesystem, Kind } from '../filesystem';
import { isRoot, isWithin, join, lineage, relativeTo, rootOf } from '../paths';
import { fsError } from '../refusals/errors';
import { resolvingLinks } from './resolving-links';
import { routed } from './routed';
import { requireFilesystem } from '../refusals/capabilities';

/**
 * A glob or regular expression chooses the files that show, and leaves directories alone.
 * Ignore rules and a predicate also hide directories, with all that is in them.
 * Each sees the path relative to the filesystem's start directory.
 */
export type Filter = string | RegExp | { ignore: readonly string[] } | ((path: string, kind: Kind) => boolean);

function predicateOf(filter: Filter): (path: string, kind: Kind) => boolean {
  if (typeof filter === 'function') return filter;
  if (filter instanceof RegExp) return (path, kind) => kind === 'directory' || path.search(filter) >= 0;
  if (typeof filter === 'string') {
    const matches = picomatch()(filter, { dot: true, flags: 's', windows: false });
    return (path, kind) => kind === 'directory' || matches(path);
  }
  if (!Array.isArray(filter?.ignore)) {
    throw new FsUsageError('filtered needs a glob, a regular expression, a function, or { ignore: [rules] }.');
  }
  const ignores = compileIgnoreRules(filter.ignore);
  return (path, kind) => !ignores?.(path, kind === 'directory');
}

/**
 * Shows part of `fs`. What is hidden is absent to readers, and refused to writers.
 *
 * @example
 * const filesystems = { sources: filtered(osFs(), { ignore: ['node_modules/'] }) };
 */
export function filtered(fs: Filesystem, filter: Filter): Filesystem {
  requireFilesystem(fs, 'filtered');
  const accepts = predicateOf(filter);
  const shows = (path: string, kind: Kind): boolean => {
    const start = fs.startDirectory ?? '/';
    return lineage(path).every((at) => {
      if (isRoot(at) || isWithin(at, start)) return true;
      return accepts(relativeTo(isWithin(start, at) ? start : rootOf(at), at), at === path ? kind : 'directory');
    });
  };

  const guarded = routed([fs], async (path, { syscall, writes }) => {
    if (syscall === 'lstat') return { fs, path };
    const existing = (await fs.stat(path))?.kind;
    const mayBeDirectory = syscall === 'mkdir' || syscall === 'scandir' || syscall === 'rename';
    if (shows(path, existing ?? (mayBeDirectory ? 'directory' : 'file'))) return { fs, path };
    throw writes ? fsError('EACCES', syscall, path, 'the filter hides this path') : fsError('ENOENT', syscall, path);
  });

  const layer = resolvingLinks({
    ...guarded,
    async stat(path) {
      const stat = await fs.stat(path);
      return stat && shows(path, stat.kind) ? stat : undefined;
    },
    list: async (path) => (await guarded.list(path)).filter(({ name, kind }) => shows(join(path, name), kind)),
  });
  // The filter must allow a file at this path before a link may be made there.
  const hides = (path: string, kind: Kind): boolean =>
    !shows(path, kind) || (kind === 'symlink' && !shows(path, 'file'));
  return Object.assign(layer, { hides });
}
