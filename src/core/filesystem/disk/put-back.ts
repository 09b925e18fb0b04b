// Undoes a change to the disk. It is synchronous, so it also works while the process exits.
import { hasCode } from '../../util/errors';
import { redirectedError, type Change } from '../backup/driver';
import * as calls from '../machine/calls';
import { InUseError } from '../machine/in-use';
import { copyTreeSync, renameTreeSync } from '../machine/trees';
import { join, lineage, nameOf, parentOf } from '../paths';
import { foldName, otherSpellings, passingPathBeside } from '../paths/spelling';
import { HeldFile, withOwnerAccess } from './held-file';
import { areEqual } from './reading';

export interface UndoOptions {
  /** Takes away what is at a path that is being put back. */
  discard(path: string): void;
  /** Called before a file is overwritten in place. */
  beforeOverwriting(path: string, descriptor: number): void;
}

/** Whether the path still means the place that was recorded, or a link has come to stand on the way. */
export function isStillReal(path: string): boolean {
  return lineage(parentOf(path))
    .reverse()
    .every((directory) => (calls.stat(directory)?.kind ?? 'directory') === 'directory');
}

/**
 * Where letter case is ignored, the file may be found under its name and yet have been given another.
 * Says whether the disk knows each spelling as a file of its own: then what it shows under one may be stale.
 */
function restoreSpelling(path: string): { isCachedBySpelling: boolean } {
  const [directory, name] = [parentOf(path), nameOf(path)];
  const other = otherSpellings(name)
    .map((spelling) => calls.stat(join(directory, spelling)))
    .find(Boolean);
  const alike = other ? calls.list(directory).filter((entry) => foldName(entry.name) === foldName(name)) : [];
  if (alike.length !== 1) return { isCachedBySpelling: false };
  if (alike[0]!.name !== name) respell(join(directory, alike[0]!.name), path);
  return { isCachedBySpelling: other!.id !== calls.stat(path)?.id };
}

/** Linux takes a rename to another spelling for one that has nothing to do. */
function respell(from: string, to: string): void {
  calls.rename(from, to);
  if (calls.list(parentOf(to)).some(({ name }) => name === nameOf(to))) return;
  const between = passingPathBeside(to);
  calls.rename(from, between);
  calls.rename(between, to);
}

/** One more hard link of a file that has several, by which its name is joined to them again. */
export const anchorOf = (backup: string): string => `${backup}.link`;

export function restoreHeld(file: HeldFile, change: Change, backup: string, options?: UndoOptions): void {
  try {
    file.restore(backup, { mode: change.mode!, modified: change.modified! }, (descriptor) =>
      options?.beforeOverwriting(change.path, descriptor),
    );
  } finally {
    file.release();
  }
}

export function putBack(change: Change, backup: string, options: UndoOptions): void {
  try {
    undo(change, backup, options);
  } catch (error) {
    if (error instanceof InUseError) refill(change, backup);
    if (error instanceof InUseError || !hasCode(error, 'EACCES')) throw error;
    withWayOpen(change.path, () => undo(change, backup, options));
  }
}

/**
 * A directory that is in use cannot be replaced. Its missing entries are copied back, so that the project works
 * meanwhile.
 */
function refill({ change, path }: Change, backup: string): void {
  try {
    if (change === 'removed' && calls.stat(path)?.kind === 'directory') copyTreeSync(backup, path, { fillsGaps: true });
  } catch {
    // The backup stays in any case.
  }
}

/**
 * A directory above the path may have lost its permissions since. The user's own get them back for the length of the
 * call.
 */
function withWayOpen(path: string, use: () => void): void {
  const opened: [directory: string, mode: number][] = [];
  try {
    for (const directory of lineage(parentOf(path)).reverse()) {
      const stat = calls.stat(directory);
      if (stat?.kind !== 'directory') break;
      const needed = directory === parentOf(path) ? 0o300 : 0o100;
      if ((stat.mode! & needed) === needed || !calls.isOwnDirectory(directory)) continue;
      calls.setMode(directory, stat.mode! | needed);
      opened.push([directory, stat.mode!]);
    }
    use();
  } finally {
    for (const [directory, mode] of opened.reverse()) calls.setMode(directory, mode);
  }
}

function undo(change: Change, backup: string, options: UndoOptions): void {
  const { path } = change;
  const hasBackup = change.change === 'removed' || change.change === 'overwritten';
  if (hasBackup && !calls.stat(backup)) throw new Error('its backup is gone');
  if (!isStillReal(path)) {
    if (hasBackup) throw redirectedError(path);
    return;
  }
  const current = calls.stat(path);
  if (change.change === 'attributes') {
    if (!current || current.kind === 'symlink') return;
    if (change.modified !== undefined) calls.setModified(path, change.modified);
    if (change.mode !== undefined && current.mode !== change.mode) calls.setMode(path, change.mode);
    return;
  }
  if (change.change === 'overwritten' && current?.kind === 'file') {
    const isReliable = !restoreSpelling(path).isCachedBySpelling;
    // In place only for the same file, and only where no new hard link shares it.
    if (current.id === change.id && (change.hardLinks! > 1 || (current.hardLinks === 1 && isReliable)))
      return restoreHeld(new HeldFile(path), change, backup, options);
    const looksRestored = current.mode === change.mode && Math.abs(current.modified! - change.modified!) < 0.01;
    const isApart = calls.stat(anchorOf(backup)) !== undefined;
    if (isReliable && !isApart && looksRestored && withOwnerAccess(path, () => areEqual(path, backup))) return;
  }
  if (current) options.discard(path);
  if (!hasBackup) return;
  calls.makeDirectories(parentOf(path));
  if (change.change === 'removed' && renameTreeSync(backup, path)) return;
  if (change.change === 'overwritten' && calls.stat(anchorOf(backup)) && renameTreeSync(anchorOf(backup), path))
    return restoreHeld(new HeldFile(path), change, backup, options);
  copyTreeSync(backup, path);
  if (change.change !== 'overwritten') return;
  calls.setModified(path, change.modified!);
  calls.setMode(path, change.mode!);
}
