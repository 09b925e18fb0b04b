// What is left when a run could not clean up: it was killed, or a restore failed.
import { messageOf } from '../util/errors';
import { byCodeUnit, count, quote } from '../util/words';
import { runStart } from '../filesystem/machine/run-start';
import { fromNative, nameOf, parentOf, toNative } from '../filesystem/paths';
import { likelyBackupRoots } from './backup-folders';
import { INDEX_VERSION, readIndex, type BackupIndex } from './backup-index';
import { listLockFiles, readLockFile } from './lock-files';
import { DISPLACED } from './displaced-folders';
import { isOwnedByThisProcess, isOwnerRunning } from './owners';
import { exists, listEntries, removeEntry } from './private-directory';
import { projectFrom } from './project';

const PATHS_SHOWN = 10;

export interface Leftover extends BackupIndex {
  /** Where its project is now. Undefined for another project than the one at hand. */
  projectNow?: string;
}

export interface Findings {
  /** Where backups were looked for. */
  roots: string[];
  /** No process will restore these. Newest first. */
  abandoned: Leftover[];
  /** Their process still runs, or seems to. */
  inUse: Leftover[];
  damaged: { folder: string; reason: string }[];
}

/** The backup directories that lock files name. A lock file whose run and backups are both gone is removed. */
function notedRoots(): string[] {
  return listLockFiles().flatMap((file) => {
    try {
      const { backups } = readLockFile(file);
      if (backups !== undefined && exists(backups)) return [parentOf(backups)];
      if (isOwnerRunning(file) === 'no') removeEntry(file);
    } catch {
      // Another run removed it.
    }
    return [];
  });
}

export function readLeftover(folder: string): Leftover | undefined {
  const index = readIndex(folder);
  return index && { ...index, projectNow: projectFrom(fromNative(runStart()), index) };
}

/** All of this user's backups. Folders with nothing to restore are removed. */
export function findBackups(): Findings {
  const roots = [...new Set([...likelyBackupRoots(), ...notedRoots()])];
  const findings: Findings = { roots, abandoned: [], inUse: [], damaged: [] };
  // Two roots may be one directory, spelled in two ways.
  const folders = new Map(roots.flatMap(listEntries).map((folder) => [nameOf(folder), folder]));
  folders.delete(DISPLACED);
  for (const [, folder] of [...folders].sort(([a], [b]) => byCodeUnit(b, a))) {
    try {
      const isRunning = isOwnerRunning(folder) !== 'no';
      const index = readLeftover(folder);
      if (index && (index.changes.length > 0 || index.version > INDEX_VERSION))
        findings[isRunning && !index.failed ? 'inUse' : 'abandoned'].push(index);
      else if (!isRunning && (index || listEntries(folder).every((path) => path.endsWith('.jsonl'))))
        removeEntry(folder);
    } catch (error) {
      if (exists(folder)) findings.damaged.push({ folder, reason: messageOf(error) });
    }
  }
  return findings;
}

function describe(who: string, { folder, changes }: BackupIndex): string {
  const shown = changes
    .slice(0, PATHS_SHOWN)
    .map(
      ({ change, path, filesystem }) => `  ${change} ${quote(toNative(path))}${filesystem ? ` on ${filesystem}` : ''}`,
    );
  const more = changes.length > PATHS_SHOWN ? [`  and ${changes.length - PATHS_SHOWN} more`] : [];
  return [
    `${who} ended before it could undo ${count(changes.length, 'change')}:`,
    ...shown,
    ...more,
    `The originals are in ${toNative(folder)}. To put them back, run: npx cucumber-fs restore`,
  ].join('\n');
}

/** One warning for each backup of this project that an earlier run left. */
export function describeEarlierLeftovers(): string[] {
  return findBackups()
    .abandoned.filter(({ projectNow }) => projectNow !== undefined)
    .map((leftover) => describe('An earlier run', leftover));
}

/** The backups that this process's worker threads failed to restore, for when it ends. */
export function describeOwnLeftovers(): string[] {
  const { abandoned, inUse } = findBackups();
  return [...abandoned, ...inUse]
    .filter(({ folder }) => isOwnedByThisProcess(folder))
    .map((leftover) => describe('A scenario', leftover));
}
