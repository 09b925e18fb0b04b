import { FsUsageError } from '../../core/util/errors';
import { now, sleep } from '../../core/util/pacing';
import { isUpdating, noteWrittenSnapshot } from '../update/mode';
import { count, quote } from '../../core/util/words';
import { hasPlaceholder } from '../../core/match/text/placeholders';
import type { Place } from '../../core/filesystem/filesystem';
import { storedUnderlyingPlace } from '../../core/filesystem/backup';
import { isWithin, overlap, relativeTo, toNative } from '../../core/filesystem/paths';
import { realPath, realEntryPath } from '../../core/filesystem/paths/links';
import { projectPlace } from '../../core/filesystem/paths/this-disk';
import { countDifferences, pathOf, refuseUnknownModes } from '../../core/match/report/differences';
import { failure } from '../../core/match/report/failure';
import { compareDirectories, type Root } from '../../core/match/tree/compare';
import type { Comparison } from '../../core/match/tree/differences';
import { RememberedFiles } from '../../core/match/tree/remembered-files';
import { label, type Location } from '../../core/workspace/location';
import { describeComparison } from '../../core/steps/comparing/assert-same';
import { cautionAfterBadEnd } from '../commands/failed-commands';
import { resolveOne } from '../../core/steps/finding/one';
import { ignoredIn, refuseIfAllIgnored } from '../../core/steps/comparing/ignoring';
import { rootAt } from '../../core/steps/finding/inspect';
import { retryDeadline } from '../../core/steps/waiting/within';
import { warnIfGitWouldLose } from './git-warning';
import { maskHints } from './mask-hints';
import { maskedRootAt } from './masked-view';
import { noteSnapshot } from './updated-in-run';
import { writeSnapshot } from './write';
import { warnOfUncheckedFailure } from '../commands/doubts';
import { isListingUnused, SNAPSHOT_FOLDERS } from './options';
import { noteUse } from './unused';

const QUIET_MS = 1000;
const HOW_TO_UPDATE = 'run again with CUCUMBER_FS_UPDATE=1';

async function storedInProject(relative: string): Promise<Place> {
  const { fs, path } = projectPlace(relative);
  return storedUnderlyingPlace(fs, await realPath(fs, path));
}

async function compare(at: Location, actual: Root, { fs, path }: Place): Promise<Comparison | undefined> {
  const kind = (await fs.stat(path))?.kind;
  const { ignores, foldLineEndings } = ignoredIn(at.workspace);
  if (!kind) return undefined;
  const comparison = await compareDirectories({ fs, path, kind }, actual, { ignores, foldLineEndings, asGit: true });
  await refuseUnknownModes(at.fs, comparison);
  return comparison;
}

/** An update removes files and is not undone, so it stays where only snapshots are. */
async function refuseUnsafeUpdate(path: string, typed: string): Promise<void> {
  const project = (await storedInProject('.')).path;
  if (
    isWithin(project, path) &&
    relativeTo(project, path)
      .split('/')
      .slice(0, -1)
      .some((name) => SNAPSHOT_FOLDERS.includes(name))
  )
    return;
  throw new FsUsageError(
    `Refusing to update the snapshot ${quote(typed)}: its real path, ${quote(toNative(path))}, is not below a folder of the project named "snapshots" or "__snapshots__".`,
  );
}

/** Under `within`, the files may still be coming. */
async function untilQuiet(at: Location, deadline: number): Promise<void> {
  const { ignores } = ignoredIn(at.workspace);
  const memory = await RememberedFiles.take(await rootAt(at), ignores);
  await sleep(Math.max(100, Math.min(QUIET_MS, (deadline - now()) / 2)));
  const { differences } = await memory.compareWith(await rootAt(at), { ignores, foldLineEndings: false });
  if (differences.length > 0) throw failure(`${label(at)} is still changing, so the snapshot was not updated`);
}

async function update(at: Location, place: Place, typed: string): Promise<void> {
  const { path } = place;
  const { workspace } = at;
  await refuseUnsafeUpdate(path, typed);
  const deadline = retryDeadline(workspace);
  if (deadline !== undefined) await untilQuiet(at, deadline);
  await refuseIfAllIgnored(at, [await rootAt(at)]);
  const actual = await maskedRootAt(at);
  const { journal } = workspace.writer;
  await workspace.writer.withLock(place, 'entry', async (resolved) => journal.keepLock(resolved));
  const isShared = noteSnapshot(path, typed, workspace);
  const comparison = await compare(at, actual, place);
  if (comparison?.differences.length === 0) return;
  if (comparison && isShared) {
    throw failure(
      `Refusing to update the snapshot ${quote(typed)}: another step of this run uses it for other content. Give each its own.`,
      await describeComparison(comparison),
    );
  }
  if (journal.willUndo(place)) {
    throw new FsUsageError(
      `Refusing to update the snapshot ${quote(typed)}: a step of this scenario has changed that path or made a directory above it, so clean-up would undo the update.`,
    );
  }
  const snapshot = { ...place, typed, fsName: undefined, workspace };
  await workspace.writer.track(() => writeSnapshot(actual, snapshot, comparison, ignoredIn(workspace).ignores));
  const stale = comparison?.differences.filter(({ type, isDirectory }) => type === 'missing' && !isDirectory) ?? [];
  const removal =
    stale.length > 0 ? `   (without ${count(stale.length, 'stale file')}, such as ${quote(pathOf(stale[0]!))})` : '';
  noteWrittenSnapshot(typed + removal + cautionAfterBadEnd(workspace));
  warnOfUncheckedFailure(workspace, `the snapshot ${quote(typed)}`);
}

/**
 * The file or directory equals the plain files at `snapshot`, a path from where the run started.
 *
 * @example
 * await assertSnapshot(workspace.locate('dist'), 'snapshots/dist');
 */
export async function assertSnapshot(given: Location, snapshot: string): Promise<void> {
  if (snapshot.trim() === '') throw new FsUsageError('The path of the snapshot is empty.');
  if (hasPlaceholder(snapshot) || snapshot.startsWith('~/'))
    throw new FsUsageError(
      `The snapshot ${quote(snapshot)} must be a plain path in the project, without a placeholder or ~/.`,
    );
  const at = await resolveOne(given);
  const place = await storedInProject(snapshot);
  const { path } = place;
  // Both, where the path is that of a link.
  if (isListingUnused()) noteUse([path, await realEntryPath(place.fs, projectPlace(snapshot).path)]);
  const underlying = await storedUnderlyingPlace(at.fs, await realPath(at.fs, at.path));
  if (underlying.fs === place.fs && (isUpdating() ? overlap(underlying.path, path) : underlying.path === path)) {
    throw new FsUsageError(`Refusing to use ${quote(snapshot)} as the snapshot of ${label(at)}: the two overlap.`);
  }
  if (isUpdating()) {
    await update(at, place, snapshot);
    return warnIfGitWouldLose(at.workspace, place, snapshot, (await storedInProject('.')).path);
  }

  const comparison = await compare(at, await maskedRootAt(at), place);
  if (!comparison)
    throw new FsUsageError(
      `The snapshot ${quote(snapshot)} does not exist (${toNative(path)}). To write it, ${HOW_TO_UPDATE}.`,
    );
  if (comparison.differences.length === 0) return refuseIfAllIgnored(at, [await rootAt(at), place]);
  const differences = await describeComparison(comparison);
  throw failure(
    `${label(at)} (+) does not match the snapshot ${quote(snapshot)} (-) (${countDifferences(comparison)})`,
    differences,
    maskHints(differences),
    [`To accept what is there, ${HOW_TO_UPDATE}.`],
  );
}
