import type { Filesystem } from '../filesystem';
import { fsError } from '../refusals/errors';
import { routed } from './routed';
import { requireFilesystem } from '../refusals/capabilities';

/**
 * The same files; every write fails with EROFS.
 *
 * @example
 * const filesystems = { project: readOnly(osFs()) };
 */
export function readOnly(fs: Filesystem): Filesystem {
  requireFilesystem(fs, 'readOnly');
  const layer = routed([fs], (path, { writes, syscall }) => {
    if (writes) throw fsError('EROFS', syscall, path);
    return { fs, path };
  });
  return Object.assign(layer, { readOnly: true });
}
