// What is left when a run could not clean up: it was killed, or a restore failed.
import { messageOf } from '../../base/errors';
import { runStart } from '../../base/run-start';
import { count, quote } from '../../base/words';
import * as calls from '../../filesystems/backends/disk/calls';
import { fromNative, join, nameOf, overlap, parentOf, toNative } from '../../filesystems/paths';
import { backupOf, INDEX_VERSION, readIndex, writeRecord, type BackupIndex } from './backup-index';
import { moveToBackup, saveFile, undoOnDisk } from './on-disk';
import { isOwnerAlive, listFolders, removeFolder } from './state-directory';

const PATHS_SHOWN = 10;

/** This project's backups that no process will restore, newest first. Folders with nothing in them are removed. */
export function findLeftovers(): BackupIndex[] {
  return listFolders().flatMap((folder) => {
    try {
      const alive = isOwnerAlive(folder);
      const index = readIndex(folder);
      if (alive && !index?.failed) return [];
      if (index && (index.changes.length > 0 || index.version > INDEX_VERSION)) {
        return overlap(index.project, fromNative(runStart())) ? [index] : [];
      }
      if (index || calls.list(folder).every(({ name }) => name.endsWith('.jsonl'))) removeFolder(folder);
    } catch {
      // Another worker removed it, or its index is damaged; either way it is not ours to touch.
    }
    return [];
  });
}

export function describeLeftover({ folder, changes }: BackupIndex): string {
  const shown = changes
    .slice(0, PATHS_SHOWN)
    .map(
      ({ change, path, filesystem }) => `  ${change} ${quote(toNative(path))}${filesystem ? ` on ${filesystem}` : ''}`,
    );
  const more = changes.length > PATHS_SHOWN ? [`  and ${changes.length - PATHS_SHOWN} more`] : [];
  return [
    `An earlier run ended before it could undo ${count(changes.length, 'change')}:`,
    ...shown,
    ...more,
    `The originals are in ${toNative(folder)}. To put them back, run: npx cucumber-fs restore`,
  ].join('\n');
}

export interface Restoration {
  restored: string[];
  problems: string[];
  /** Where what stood in the way was moved, if anything did. It may be work done since. */
  displacedTo?: string;
}

export function restoreLeftover({ folder, version, changes }: BackupIndex): Restoration {
  const result: Restoration = { restored: [], problems: [] };
  if (version > INDEX_VERSION)
    return { ...result, problems: [`${toNative(folder)} was written by a newer cucumber-fs. Use that one.`] };
  const blocked: string[] = [];

  for (const change of changes.toReversed()) {
    const backup = backupOf(folder, change);
    const keepingPlace = (path: string): string => {
      const displaced = join(parentOf(parentOf(folder)), `cucumber-fs-displaced-${nameOf(folder)}`);
      calls.makeDirectories(displaced, 0o700);
      result.displacedTo = toNative(displaced);
      return join(displaced, `${Date.now()}-${change.number}-${nameOf(path).slice(0, 60)}`);
    };
    try {
      if (change.filesystem)
        throw new Error(
          `it is on ${change.filesystem}; ${change.tree ? `copy ${toNative(backup)} there` : 'undo it there'} by hand`,
        );
      if (blocked.some((path) => overlap(path, change.path)))
        throw new Error('a later change to it is still to be undone');
      // A removal with no backup never happened, or is already undone.
      if (change.change !== 'removed' || calls.stat(backup) || !calls.stat(change.path)) {
        undoOnDisk(change, backup, {
          discard: (path) => moveToBackup(path, keepingPlace(path)),
          beforeOverwriting: (path) => saveFile(path, keepingPlace(path)),
        });
      }
      writeRecord(folder, { undone: change.number });
      result.restored.push(toNative(change.path));
    } catch (error) {
      if (!change.filesystem) blocked.push(change.path);
      result.problems.push(`${quote(toNative(change.path))} was not put back: ${messageOf(error)}`);
    }
  }
  if (result.problems.length === 0) removeFolder(folder);
  else result.problems.push(`The backup stays in ${toNative(folder)}. Remove that folder once you no longer need it.`);
  return result;
}
