// Undoes a change to a copy-on-write filesystem in its layer. Writing the original back would hide the base from then on.
import { remembered } from '../../core/util/lazy';
import type { Filesystem, Place, Stat } from '../../core/filesystem/filesystem';
import { newBackupDriver, storedUnderlyingPlace } from '../../core/filesystem/backup';
import type { Change, BackupDriver } from '../../core/filesystem/backup/driver';
import { isWithin, overlap } from '../../core/filesystem/paths';
import { realEntryPath } from '../../core/filesystem/paths/links';
import { highestAbsent } from '../../core/filesystem/traversal/recursive';

export interface Overlay {
  layer: Filesystem;
  /** Paths of the base that no longer show. */
  removed: Set<string>;
  /** Directories of the base that are in the layer only to hold something. They keep the base's attributes. */
  holders: Set<string>;
  /** The original owners of entries that were copied into the layer or moved, whose copies have the layer's owner. */
  owners: Map<string, Stat['owner']>;
}

/** What a change to the path alters on the layer's own store: the entry, or the first directory that is made for it. */
export async function placeInLayer({ layer }: Overlay, path: string): Promise<Place> {
  const underlying = await storedUnderlyingPlace(layer, await realEntryPath(layer, path));
  return (await underlying.fs.stat(underlying.path))
    ? underlying
    : { ...underlying, path: await highestAbsent(underlying) };
}

export function overlayBackupDriver(overlay: Overlay): BackupDriver {
  const backupDrivers = new Map<Filesystem, BackupDriver>();
  const byBackup = new Map<
    string,
    { backupDriver: BackupDriver; inLayer: Change; marks: string[][]; owners: Overlay['owners'] }
  >();
  const sets = [overlay.removed, overlay.holders];
  const ownersWithin = (path: string): Overlay['owners'] =>
    new Map([...overlay.owners].filter(([owned]) => isWithin(path, owned)));
  const dropOwners = (path: string): void => ownersWithin(path).forEach((_, owned) => overlay.owners.delete(owned));

  return {
    storedPath: async (path) => path,
    async save(change, backup) {
      const { fs, path } = await placeInLayer(overlay, change.path);
      const stat = await fs.stat(path);
      const attributes = change.change === 'attributes' && { mode: stat?.mode, modified: stat?.modified };
      const backupDriver = remembered(backupDrivers, fs, () => newBackupDriver(fs));
      const inLayer = await backupDriver.save(
        { change: stat ? change.change : 'created', path, ...attributes },
        backup,
      );
      const marks = sets.map((set) => [...set].filter((marked) => overlap(marked, change.path)));
      byBackup.set(backup, { backupDriver, inLayer, marks, owners: ownersWithin(change.path) });
      return { ...change, inLayer: { ...inLayer, path: (fs.address ?? '') + path } };
    },
    async remove({ path }, backup) {
      const { backupDriver, inLayer } = byBackup.get(backup)!;
      if (inLayer.change === 'removed') await backupDriver.remove(inLayer, backup);
      for (const holder of overlay.holders) if (isWithin(path, holder)) overlay.holders.delete(holder);
      dropOwners(path);
      overlay.removed.add(path);
    },
    async putBack({ path }, backup, displacer) {
      const { backupDriver, inLayer, marks, owners } = byBackup.get(backup)!;
      await backupDriver.putBack(inLayer, backup, displacer);
      dropOwners(path);
      for (const [owned, owner] of owners) overlay.owners.set(owned, owner);
      sets.forEach((set, i) => {
        for (const marked of set) if (overlap(marked, path)) set.delete(marked);
        for (const marked of marks[i]!) set.add(marked);
      });
    },
  };
}
