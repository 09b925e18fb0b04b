import type { Filesystem } from '../../../core/filesystem/filesystem';
import { displaceFromStore } from '../../../core/filesystem/backup/by-copy';
import { CannotBackUp, type Displacing, type BackupDriver } from '../../../core/filesystem/backup/driver';
import { storedPath } from '../../../core/filesystem/paths/spelling';
import type { HiddenEntries } from './hidden-entries';
import type { Lookup } from './lookup';
import type { Store } from './store';

const refusal =
  'rclone cannot restore all that a store keeps about an entry, such as its metadata, versions and sharing. ' +
  'Steps write through rclone only in temporary directories and new paths.';

/** Undoes only the making of a path. */
export function newPathsBackupDriver(
  fs: Filesystem,
  store: Store,
  lookup: Lookup,
  hidden: HiddenEntries,
): BackupDriver {
  const refuse = (): never => {
    throw new CannotBackUp(refusal);
  };

  async function discard(path: string, displacer?: Displacing): Promise<void> {
    // It was never made.
    if (hidden.isOld(path)) return hidden.forgetTree(path);
    for (const suspected of hidden.suspectedWithin(path)) {
      if ((await fs.stat(suspected))?.kind === 'directory')
        throw new Error(`${fs.address}${suspected} may be a link that the server hid, which a removal would follow.`);
    }
    if (displacer) await displaceFromStore({ fs, path }, displacer);
    hidden.forgetTree(path);
    lookup.empties.removeTree(path);
    // Meanwhile the root is taken on trust, since the last key of a prefix may go.
    lookup.isRootInUse = true;
    // A bucket may have both.
    if ((await fs.stat(path))?.kind === 'file') await store.change('deletefile', path);
    if ((await fs.stat(path))?.kind === 'directory') await store.change('purge', path);
    if (await fs.stat(path)) throw new Error(`rclone could not remove all of ${fs.address}${path}.`);
    lookup.isRootInUse = false;
  }

  return {
    refusal,
    storedPath: (path) => storedPath(fs, path),
    save: (change) => (change.change === 'created' ? change : refuse()),
    remove: refuse,
    putBack: ({ path }, _backup, displacer) => discard(path, displacer),
    removerOf(path) {
      lookup.isRootInUse = true;
      return () => discard(path);
    },
  };
}
