import type { Filesystem } from '../../filesystem';
import { Untouched, type Change, type Keeper } from '../../keeping/keeper';
import { storedPath } from '../../spelling';
import { moveToBackup, requireCopyable, saveFile, tryToLink } from './backups';
import * as calls from './calls';
import { HeldFile } from './held-file';
import { anchorOf, putBack, restoreHeld } from './put-back';
import { removeTree } from './trees';

/** Removes by moving, and holds files with hard links open: they must be put right even if their name is gone by then. */
export function diskKeeper(disk: Filesystem): Keeper {
  const heldByBackup = new Map<string, { file: HeldFile; change: Change }>();

  /** A copy no longer shares the content that an earlier change will put right. */
  function onLinkedCopy(id: string, copy: string): void {
    const [backup, first] = [...heldByBackup].find(([, { change }]) => change.id === id) ?? [];
    if (first) restoreHeld(new HeldFile(copy), first.change, backup!);
  }

  return {
    isImmediate: true,
    storedPath: (path) => storedPath(disk, path),
    save(planned, backup) {
      const { change: kind, path } = planned;
      if (kind === 'created' || kind === 'removed') return planned;
      // Also on Windows, where `stat` hides the mode: it holds the read-only flag.
      const { mode, modified, id, hardLinks } = calls.stat(path) ?? {};
      if (kind === 'attributes') return 'mode' in planned ? { ...planned, mode } : planned;
      const change = { ...planned, mode, modified, id, hardLinks };
      saveFile(path, backup);
      if (hardLinks! > 1) heldByBackup.set(backup, { file: new HeldFile(path), change });
      if (hardLinks! > 1 && !change.contentOnly) tryToLink(path, anchorOf(backup));
      return change;
    },
    remove({ path }, backup) {
      try {
        moveToBackup(path, backup, { beforeCopying: requireCopyable, onLinkedCopy });
      } catch (error) {
        throw calls.stat(backup) ? error : new Untouched(error);
      }
    },
    putBack(change, backup) {
      const held = heldByBackup.get(backup);
      if (held) restoreHeld(held.file, change, backup);
      if (!change.contentOnly) putBack(change, backup, { discard: removeTree });
    },
  };
}
