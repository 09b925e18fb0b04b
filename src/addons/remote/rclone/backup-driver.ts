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

/** Can only undo the creation of a path. Any change to an existing one is refused. */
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
    // The path turned out to exist already, so it is not the scenario's to remove.
    if (hidden.isOld(path)) return hidden.forgetTree(path);
    for (const suspected of hidden.suspectedWithin(path)) {
      if ((await fs.stat(suspected))?.kind === 'directory')
        throw new Error(`${fs.address}${suspected} may be a link that the server hid, which a removal would follow.`);
    }
    if (displacer) await displaceFromStore({ fs, path }, displacer);
    hidden.forgetTree(path);
    lookup.empties.removeTree(path);
    // Deleting a prefix's last key empties the root, which must not be reported as misspelt meanwhile.
    lookup.isRootInUse = true;
    // A bucket may have both an object and a prefix of this name.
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
