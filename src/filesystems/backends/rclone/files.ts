import { fsError } from '../../errors';
import { withExtras } from '../../extras';
import type { Filesystem } from '../../filesystem';
import { isRoot, parentOf } from '../../paths';
import { requireReadable, requireRemovable, requireVacant, requireWritable } from '../../preconditions';
import { renameByCopying } from '../../recursive';
import { collect } from '../../streams';
import { newPathsKeeper } from './keeper';
import { Lookup, refuseDuplicates } from './lookup';
import type { Store } from './store';

/** rclone makes parents and buckets unasked, so each write looks first. */
export function filesOf(store: Store): Filesystem {
  const lookup = new Lookup(store);
  const { empties } = lookup;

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
      return entries;
    },
    async *read(path) {
      await requireReadable(fs, path);
      yield* store.read(path);
    },
    async write(path, content, options) {
      const existed = await requireWritable(fs, path);
      const bytes = await collect(content);
      const before = existed && options?.append ? await collect(store.read(path)) : undefined;
      await store.write(path, before ? Buffer.concat([before, bytes]) : bytes);
      lookup.noteStored(path);
    },
    async makeDirectory(path) {
      await requireVacant(fs, path, 'mkdir');
      if ((await store.traits()).hasEmptyDirectories) await store.change('mkdir', path);
      else empties.add(path);
    },
    async remove(path) {
      if (isRoot(path)) throw fsError('EBUSY', 'rmdir', path);
      const { kind } = await requireRemovable(fs, path);
      if (kind === 'directory' && empties.holdUp(path)) empties.removeTree(path);
      else await store.change(kind === 'directory' ? 'rmdir' : 'deletefile', path);
      const parent = parentOf(path);
      if ((await store.traits()).hasEmptyDirectories || isRoot(parent)) return;
      if (!(await store.list(parent))?.length) empties.add(parent);
    },
    rename: (from, to) => renameByCopying(fs, from, to),
    close: () => store.close(),
  };
  return withExtras(fs, { keeper: () => newPathsKeeper(fs, store, lookup) });
}
