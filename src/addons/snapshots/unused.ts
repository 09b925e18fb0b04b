// CUCUMBER_FS_UNUSED: lists what no step of the run took for a snapshot. Workers note their uses in a file.
import { FsUsageError } from '../../core/util/errors';
import { lazy } from '../../core/util/lazy';
import { onRealDisk } from '../../core/util/mock-fs';
import { printNote } from '../../core/util/note';
import { onProcessEnd } from '../../core/util/process-end';
import { byCodeUnit, visible } from '../../core/util/words';
import { coordinatorPid, isWorkerOf } from '../../core/util/workers';
import * as calls from '../../core/filesystem/machine/calls';
import { runStart } from '../../core/filesystem/machine/run-start';
import { fromNative, isWithin, join, lineage, nameOf, relativeTo } from '../../core/filesystem/paths';
import { backupRoot, makeFolder } from '../../core/undo/backup-folders';
import { processTag } from '../../core/undo/owners';
import { exists, removeEntry } from '../../core/undo/private-directory';
import { appendRecord, readRecords } from '../../core/undo/records';
import { SNAPSHOT_FOLDERS } from './options';

// Those of Jest and Vitest, of git, and of the Finder.
const OF_OTHER_TOOLS = /\.snap$|^\.(?:gitattributes|gitignore|gitkeep|DS_Store)$/;
const USES = 'uses.jsonl';

/** Named after the process that runs the workers, so that the next run removes what a killed one leaves. */
const folderName = (): string => `unused.${processTag(isWorkerOf('cucumber') ? coordinatorPid() : process.pid)}`;
let isWatching = false;

export function noteUse(paths: string[]): void {
  if (!isWatching)
    throw new FsUsageError(
      'CUCUMBER_FS_UNUSED works only under cucumber-js, which tells when the whole run has ended.',
    );
  onRealDisk(() => appendRecord(join(makeFolder(folderName()), USES), paths));
}

/** A directory in which all is unused stands for its content. */
function unusedBelow(directory: string, used: Set<string>): { paths: string[]; isAll: boolean } {
  const results = calls.list(directory).map(({ name, kind }) => {
    const path = join(directory, name);
    if (used.has(path) || (kind !== 'directory' && OF_OTHER_TOOLS.test(name))) return { paths: [], isAll: false };
    if (kind !== 'directory') return { paths: [path], isAll: true };
    const inner = unusedBelow(path, used);
    return inner.isAll && inner.paths.length > 0 ? { paths: [`${path}/`], isAll: true } : inner;
  });
  return { paths: results.flatMap(({ paths }) => paths), isAll: results.every(({ isAll }) => isAll) };
}

/** Reads the run's uses, and deletes their record. */
function takeUnused(): string[] {
  const folder = join(backupRoot(), folderName());
  if (!exists(folder)) return [];
  const used = new Set(readRecords<string[]>(join(folder, USES)).flat());
  removeEntry(folder);
  const project = calls.realPath(fromNative(runStart()));
  const isSnapshotFolder = (path: string): boolean =>
    isWithin(project, path) && path !== project && SNAPSHOT_FOLDERS.includes(nameOf(path));
  const folders = new Set([...used].flatMap((path) => lineage(path).slice(1).find(isSnapshotFolder) ?? []));
  const unused = [...folders].filter(exists).flatMap((one) => unusedBelow(one, used).paths);
  return [...new Set(unused)].map((path) => relativeTo(project, path)).sort(byCodeUnit);
}

function report(code: number | null | undefined, isSignal: boolean): void {
  const unused = onRealDisk(takeUnused);
  if (unused.length === 0 || isSignal) return;
  const caution = code
    ? 'The run failed, so a scenario may have ended before it came to one of them.'
    : 'Nothing was deleted.';
  printNote(
    ['No step of this run used these as a snapshot:', ...unused.map((path) => `  ${visible(path)}`), caution].join(
      '\n',
    ),
  );
  if (!code) process.exitCode = 1;
}

const reportAtExit = lazy(() => onProcessEnd(report, { alwaysLast: true }));

/** In the main process of cucumber-js, and in each worker. */
export function watchUses(): void {
  isWatching = true;
  if (!isWorkerOf('cucumber')) reportAtExit();
}
