// Puts back on the disk what a run left changed.
import { messageOf } from '../base/errors';
import { quote } from '../base/words';
import { undoFromBackup } from '../filesystems/backends/disk/recovery';
import { isWithin, join, nameOf, overlap, parentOf, relativeTo, toNative } from '../filesystems/paths';
import { foldName } from '../filesystems/spelling';
import {
  backupOf,
  INDEX_FILE,
  INDEX_VERSION,
  readIndex,
  writeRecord,
  type BackupIndex,
  type IndexedChange,
} from './backup-index';
import { claimKey, Claims, THIS_DISK } from './claims';
import { newOwnedName } from './owners';
import { removeEntry } from './private-directory';

export interface Restoration {
  restored: string[];
  problems: string[];
  /** Where what stood in the way was moved, if anything did. It may be work done since. */
  displacedTo?: string;
}

/** `projectNow` takes the place of the directory where the run started. */
export async function restoreBackup(index: BackupIndex, projectNow: string): Promise<Restoration> {
  const { folder, version, project } = index;
  if (version > INDEX_VERSION)
    return { restored: [], problems: [`${toNative(folder)} was written by a newer cucumber-fs. Use that one.`] };
  const relocated = (change: IndexedChange): IndexedChange =>
    !change.filesystem && isWithin(project, change.path)
      ? { ...change, path: join(projectNow, relativeTo(project, change.path)) }
      : change;

  // A run under way would put its own backup over what is restored here.
  const paths = index.changes.flatMap((change) => (change.filesystem ? [] : [relocated(change).path]));
  const claim = { own: paths.map((path) => claimKey(THIS_DISK, path)), look: [] };
  const claims = new Claims({ name: newOwnedName, takesOver: nameOf(folder) });
  try {
    return await claims.inTurn(
      paths[0] ?? projectNow,
      async () => ({ claim, result: () => readIndex(folder)?.changes ?? [] }),
      async (changes) => undoAll(folder, changes.map(relocated)),
    );
  } catch (error) {
    return { restored: [], problems: [messageOf(error), staysNote(folder)] };
  } finally {
    claims.close({ backupsStay: false });
  }
}

const staysNote = (folder: string): string =>
  `The backup stays in ${toNative(folder)}. Remove that folder once you no longer need it.`;

function adviceFor({ change, number, objects }: IndexedChange, backup: string): string {
  if (objects)
    return `upload the files in ${backup} by hand, with the keys and details that ${INDEX_FILE} has for number ${number}`;
  return `${change === 'removed' || change === 'overwritten' ? `copy ${backup} there` : 'undo it there'} by hand`;
}

function undoAll(folder: string, changes: IndexedChange[]): Restoration {
  const result: Restoration = { restored: [], problems: [] };
  const displaced = join(parentOf(parentOf(folder)), `cucumber-fs-displaced-${nameOf(folder)}`);
  const blocked: string[] = [];
  for (const change of changes.toReversed()) {
    const backup = backupOf(folder, change);
    const keepingPlace = (path: string): string => {
      result.displacedTo = toNative(displaced);
      return join(displaced, `${Date.now()}-${change.number}-${nameOf(path).slice(0, 60)}`);
    };
    try {
      if (change.filesystem) throw new Error(`it is on ${change.filesystem}; ${adviceFor(change, toNative(backup))}`);
      if (blocked.some((path) => overlap(path, foldName(change.path))))
        throw new Error('a later change to it is still to be undone');
      undoFromBackup(change, backup, keepingPlace);
      writeRecord(folder, { undone: change.number });
      result.restored.push(toNative(change.path));
    } catch (error) {
      if (!change.filesystem) blocked.push(foldName(change.path));
      result.problems.push(`${quote(toNative(change.path))} was not put back: ${messageOf(error)}`);
    }
  }
  if (result.problems.length === 0) removeEntry(folder);
  else result.problems.push(staysNote(folder));
  return result;
}
