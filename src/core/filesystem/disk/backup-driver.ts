import { hasCode, messageOf } from '../../util/errors';
import type { Filesystem } from '../filesystem';
import { Unavailable, Untouched, type Change, type BackupDriver } from '../backup/driver';
import * as calls from '../machine/calls';
import { removeTreeSync } from '../machine/trees';
import { fromNative, isWindows, isWithin, parentOf } from '../paths';
import { storedPath } from '../paths/spelling';
import { moveToBackup, requireCopyable, saveFile, tryToLink } from './backups';
import { HeldFile } from './held-file';
import { anchorOf, putBack, restoreHeld, type UndoOptions } from './put-back';

/** A process may often have no more than 1,024 files open. */
const MOST_HELD_OPEN = 256;

/**
 * Tells an entry that is in use or unreadable from a fault of the backups' folder, by the path that the error names.
 */
function blamed(error: unknown, backup: string): unknown {
  const { path, code } = error as NodeJS.ErrnoException;
  const isOwn = hasCode(error, 'EBUSY', 'EPERM', 'EACCES', 'EROFS') && path !== undefined;
  if (!isOwn || isWithin(parentOf(backup), fromNative(path))) return error;
  return Object.assign(new Unavailable(messageOf(error), { cause: error }), { code });
}

/** Removes by moving, and holds on to files with hard links: they must be put right even if their name is gone by then. */
export function diskBackupDriver(disk: Filesystem): BackupDriver {
  const heldByBackup = new Map<string, { file?: HeldFile; change: Change }>();
  const copiedByBackup = new Map<string, { path: string; id?: string }[]>();

  /**
   * A backup's copy of a hard-linked file is no longer linked, so an earlier change to that file is undone in the copy
   * now.
   */
  function onLinkedCopy(id: string, copy: string): void {
    const [backup, first] = [...heldByBackup].find(([, { change }]) => change.id === id) ?? [];
    if (first) restoreHeld(new HeldFile(copy), first.change, backup!);
    // All its names are about to go, and Windows may keep those of an open file.
    for (const [key, { file, change }] of heldByBackup) {
      if (change.id !== id || (file && !isWindows)) continue;
      file?.release();
      heldByBackup.delete(key);
    }
  }

  /** By one more link where it can. Otherwise by keeping it open, and past the limit of those only by its name. */
  function hold(change: Change, backup: string): void {
    const isOpened = !tryToLink(change.path, anchorOf(backup)) && HeldFile.count < MOST_HELD_OPEN;
    heldByBackup.set(backup, { change, file: isOpened ? new HeldFile(change.path) : undefined });
  }

  function reopen({ path, id }: Change, backup: string): HeldFile | undefined {
    if (calls.stat(anchorOf(backup))) return new HeldFile(anchorOf(backup));
    return calls.stat(path)?.id === id ? new HeldFile(path) : undefined;
  }

  return {
    isImmediate: true,
    storedPath: (path, known) => storedPath(disk, path, known),
    save(planned, backup) {
      const { change: kind, path } = planned;
      if (kind === 'created' || kind === 'removed') return planned;
      // Also on Windows, where `stat` hides the mode: it holds the read-only flag.
      const { mode, modified, id, hardLinks } = calls.stat(path) ?? {};
      if (kind === 'attributes') return 'mode' in planned ? { ...planned, mode } : planned;
      const change = { ...planned, mode, modified, id, hardLinks };
      try {
        saveFile(path, backup);
        if (hardLinks! > 1) hold(change, backup);
      } catch (error) {
        throw blamed(error, backup);
      }
      return change;
    },
    remove({ path }, backup) {
      const beforeCopying = (): void => {
        const files = requireCopyable(path).map((file) => ({ path: file, id: calls.stat(file)?.id }));
        copiedByBackup.set(backup, files);
      };
      try {
        moveToBackup(path, backup, { beforeCopying, onLinkedCopy });
      } catch (error) {
        throw calls.stat(backup) ? error : new Untouched(blamed(error, backup));
      }
    },
    putBack(change, backup, displacer) {
      const options: UndoOptions = {
        discard(path) {
          displacer.moveFromDisk(path);
          removeTreeSync(path);
        },
        beforeOverwriting: (path, descriptor) => displacer.copyFromDisk(path, descriptor),
      };
      const held = heldByBackup.get(backup);
      const file = held && (held.file ?? reopen(change, backup));
      if (file) restoreHeld(file, change, backup, options);
      if (!change.contentOnly) putBack(change, backup, options);
      for (const { path, id } of copiedByBackup.get(backup) ?? []) displacer.noteCopiedBack(path, id);
      if (held && !file) throw new Error('it was replaced, and its other hard links still have what a step wrote');
    },
  };
}
