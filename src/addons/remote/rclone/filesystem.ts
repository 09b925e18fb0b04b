import { isChangeUnderWay } from '../../../core/util/changing';
import { withExtras } from '../../../core/filesystem/extras';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { isRoot, parentOf } from '../../../core/filesystem/paths';
import { fsError } from '../../../core/filesystem/refusals/errors';
import {
  requireReadable,
  requireRemovable,
  requireVacant,
  requireWritable,
} from '../../../core/filesystem/refusals/preconditions';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { renameByCopying } from '../../../core/filesystem/traversal/recursive';
import { HiddenEntries } from './hidden-entries';
import { newPathsBackupDriver } from './backup-driver';
import { Lookup, refuseDuplicates } from './lookup';
import { refuseEscaped } from './names';
import type { Store } from './store';

/** rclone creates missing parents and buckets by itself, so each write checks the path first. */
export function rcloneFilesystem(store: Store): Filesystem {
  const lookup = new Lookup(store);
  const { empties } = lookup;
  const hidden = new HiddenEntries(store);
  /** Clean-up removes only the paths that steps create, so writes by the code under test need no such proof. */
  const mustProveNew = async (): Promise<boolean> =>
    isChangeUnderWay() && (await store.capabilities()).hasEmptyDirectories;

  const fs: Filesystem = {
    name: 'rclone',
    address: store.address,
    concurrency: store.concurrency,
    stat: (path) => lookup.stat(path),
    async list(path) {
      const stat = isRoot(path) ? undefined : await lookup.stat(path);
      const entries = stat?.kind === 'file' ? undefined : await lookup.entries(path);
      if (!entries) throw fsError(stat ? 'ENOTDIR' : 'ENOENT', 'scandir', path);
      refuseDuplicates(path, entries);
      refuseEscaped(path, entries);
      return entries;
    },
    async *read(path) {
      await requireReadable(fs, path);
      yield* store.read(path);
    },
    async write(path, content, options) {
      const bytes = await collect(content);
      await hidden.serialized(path, async () => {
        hidden.refuseWithinOld(path, 'write');
        const existed = await requireWritable(fs, path);
        if (!existed && (await mustProveNew())) await hidden.requireNone(path);
        const before = existed && options?.append ? await collect(store.read(path)) : undefined;
        await store.write(path, before ? Buffer.concat([before, bytes]) : bytes);
        lookup.noteStored(path);
      });
    },
    makeDirectory: (path) =>
      hidden.serialized(path, async () => {
        hidden.refuseWithinOld(path, 'mkdir');
        await requireVacant(fs, path, 'mkdir');
        if (await mustProveNew()) await hidden.makeDirectory(path);
        else if ((await store.capabilities()).hasEmptyDirectories) await store.change('mkdir', path);
        else empties.add(path);
      }),
    async remove(path) {
      if (isRoot(path)) throw fsError('EBUSY', 'rmdir', path);
      hidden.refuseWithinOld(path, 'unlink');
      const { kind } = await requireRemovable(fs, path);
      if (kind === 'directory' && empties.hasAtOrBelow(path)) empties.removeTree(path);
      else await store.change(kind === 'directory' ? 'rmdir' : 'deletefile', path);
      if (kind === 'directory') hidden.forgetTree(path);
      const parent = parentOf(path);
      if ((await store.capabilities()).hasEmptyDirectories || isRoot(parent)) return;
      if (!(await store.list(parent))?.length) empties.add(parent);
    },
    rename: (from, to) => renameByCopying(fs, from, to),
    close: () => store.close(),
  };
  return withExtras(fs, { backupDriver: () => newPathsBackupDriver(fs, store, lookup, hidden) });
}
