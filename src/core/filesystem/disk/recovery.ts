import type { Change } from '../backup/driver';
import * as calls from '../machine/calls';
import { parentOf } from '../paths';
import { moveToBackup, saveFile } from './backups';
import { putBack } from './put-back';

/** Undoes a change of a run that has ended. What is in the way may be work done since, and goes to `keepingPlace`. */
export function undoFromBackup(change: Change, backup: string, keepingPlace: (path: string) => string): void {
  // A removal with no backup never happened, or is already undone.
  if (change.change === 'removed' && !calls.stat(backup) && calls.stat(change.path)) return;
  const keepWith = (keep: (path: string, place: string) => void) => (path: string) => {
    const place = keepingPlace(path);
    calls.makeDirectories(parentOf(place), 0o700);
    keep(path, place);
  };
  putBack(change, backup, { discard: keepWith(moveToBackup), beforeOverwriting: keepWith(saveFile) });
}
