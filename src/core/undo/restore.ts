// Puts back on the disk what a run left changed.
import { putBack } from '../filesystem/disk/put-back';
import { moveToBackup, saveFile } from '../filesystem/disk/backups';
import * as calls from '../filesystem/machine/calls';
import { messageOf } from '../util/errors';
import { quote } from '../util/words';
import { type Change } from '../filesystem/backup/driver';
import { isWithin, join, nameOf, overlap, parentOf, relativeTo, toNative } from '../filesystem/paths';
import { foldName } from '../filesystem/paths/spelling';
import {
  backupOf,
  INDEX_FILE,
  INDEX_VERSION,
  readIndex,
  writeRecord,
  type BackupIndex,
  type IndexedChange,
} from './backup-index';
import { lockKey, Locks, THIS_DISK, type LockPlan } from './locks';
import { madeAtOf, newOwnedName } from './owners';
import { exists, removeEntry } from './private-directory';

/** Undoes a change of a run that has ended. What is in the way may be work done since, and goes to `keepingPlace`. */
function undoFromBackup(change: Change, backup: string, keepingPlace: (path: string) => string): void {
  // A removal with no backup never happened, or is already undone.
  if (change.change === 'removed' && !calls.stat(backup) && calls.stat(change.path)) return;
  const keepWith = (keep: (path: string, place: string) => void) => (path: string) => {
    const place = keepingPlace(path);
    calls.makeDirectories(parentOf(place), 0o700);
    keep(path, place);
  };
  putBack(change, backup, { discard: keepWith(moveToBackup), beforeOverwriting: keepWith(saveFile) });
}

export interface Restoration {
  restored: string[];
  problems: string[];
  /** Where what stood in the way was moved, if anything did. It may be work done since. */
  displacedTo: Set<string>;
}

/** `projectNow` takes the place of the directory where the run started. */
export type PlacedBackup = BackupIndex & { projectNow: string };

interface Pending {
  folder: string;
  change: IndexedChange;
  at: number;
}

/** The changes that are still to be undone, last first. Runs may have overlapped, so their folders are merged. */
function pendingIn(backups: PlacedBackup[]): Pending[] {
  const all = backups.toReversed().flatMap(({ folder, project, projectNow }) => {
    let at = madeAtOf(folder) || 0;
    return (readIndex(folder)?.changes ?? []).map((change) => {
      const isInProject = !change.filesystem && isWithin(project, change.path);
      const path = isInProject ? join(projectNow, relativeTo(project, change.path)) : change.path;
      // A clock that was set back must not reorder one run's changes.
      at = Math.max(at, change.at ?? 0);
      return { folder, change: { ...change, path }, at };
    });
  });
  return all.sort((a, b) => a.at - b.at).reverse();
}

/** For backups that are given newest first. */
export async function restoreBackups(given: PlacedBackup[]): Promise<Restoration> {
  const backups = given.filter(({ version }) => version <= INDEX_VERSION);
  const problems = given
    .filter((backup) => !backups.includes(backup))
    .map(({ folder }) => `${toNative(folder)} was written by a newer cucumber-fs. Use that one.`);
  const result: Restoration = { restored: [], problems, displacedTo: new Set() };

  // A run under way would put its own backup over what is restored here.
  const paths = pendingIn(backups).flatMap(({ change }) => (change.filesystem ? [] : [change.path]));
  const lock = { own: paths.map((path) => lockKey(THIS_DISK, path)), look: [] };
  const locks = new Locks({ name: newOwnedName, takesOver: backups.map(({ folder }) => nameOf(folder)) });
  const inspect = async (): Promise<LockPlan<Pending[]>> => ({ lock, result: () => pendingIn(backups) });
  try {
    await locks.withLock(paths[0] ?? '', inspect, async (pending) => undoAll(pending, result));
  } catch (error) {
    problems.push(messageOf(error));
  } finally {
    locks.close({ backupsStay: false });
  }
  for (const { folder } of backups) {
    if (!readIndex(folder)?.changes.length) removeEntry(folder);
    else problems.push(`The backup stays in ${toNative(folder)}. Remove that folder once you no longer need it.`);
  }
  return result;
}

function adviceFor({ change, objects, inLayer }: Change, number: number, backup: string): string {
  if (inLayer) return `its layer has it at ${quote(inLayer.path)}; ${adviceFor(inLayer, number, backup)}`;
  if (objects)
    return `upload the files in ${backup} by hand, with the keys and details that ${INDEX_FILE} has for number ${number}`;
  return `${change === 'removed' || change === 'overwritten' ? `copy ${backup} there` : change === 'created' ? 'remove it there' : 'undo it there'} by hand`;
}

function undoAll(pending: Pending[], result: Restoration): void {
  const blocked: string[] = [];
  for (const { folder, change } of pending) {
    const backup = backupOf(folder, change);
    const keepingPlace = (path: string): string => {
      const displaced = join(parentOf(parentOf(folder)), `cucumber-fs-displaced-${nameOf(folder)}`);
      result.displacedTo.add(toNative(displaced));
      const place = join(displaced, `${Date.now()}-${change.number}-${nameOf(path).slice(0, 60)}`);
      return exists(place) ? `${place}.2` : place;
    };
    try {
      if (change.filesystem)
        throw new Error(`it is on ${change.filesystem}; ${adviceFor(change, change.number, toNative(backup))}`);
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
}
