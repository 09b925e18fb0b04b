import { FsUsageError } from '../../../util/errors';
import { lineage, nameOf, parentOf } from '../../../filesystem/paths';
import { requireCapability } from '../../../filesystem/refusals/capabilities';
import { unlessDeclined } from '../../../filesystem/refusals/errors';
import type { Target } from '../../../undo/targets';
import { refuseAlikeNames } from '../../../workspace/alike-names';
import { label, refuseClosingSlash, type Location } from '../../../workspace/location';
import { populate, type NewEntry } from '../../../workspace/populate';
import type { Removal } from '../../../workspace/refusals';
import { requireWritable } from '../../../workspace/writer';
import { plan } from '../copy';
import { resolveOne } from '../../finding/one';
import { ignoredIn } from '../../comparing/ignoring';
import { rootAt } from '../../finding/inspect';
import { entryIn, findChanges, modeDiffers, type Changes } from './changes';
import { refuseUnsafe } from './guards';
import { refuseHidden } from './guards';

const OWNER_ALL = 0o700;

const removalOf = (at: Location): Removal => ({ verb: 'remove', label: label(at) });

/** Throws, before the first change, whatever the writer would refuse part of the way through. */
async function refuseImpossible(to: Location, changes: Changes): Promise<void> {
  const { removed, written, modes, directories } = changes;
  const { writer } = to.workspace;
  if ([...written.values()].some(({ kind }) => kind === 'symlink')) requireCapability(to.fs, 'makeLink');
  const highest = [...written.keys()].filter((relative) => relative === '' || directories.has(parentOf(relative)));
  const paths = [...new Set([...removed, ...highest, ...modes.keys()])];
  if (paths.length === 0) return;
  const targets = paths.map((relative): Target => ({ ...entryIn(to, relative), aim: 'entry' }));
  await writer.withLocks(targets, async (resolvedTargets) => {
    for (const [i, resolved] of resolvedTargets.entries()) {
      requireWritable(resolved);
      if (removed.has(paths[i]!)) await writer.checkRemovable(resolved, removalOf(entryIn(to, paths[i]!)));
    }
    await refuseHidden(to, changes, new Map(resolvedTargets.map((resolved, i) => [paths[i]!, resolved])));
  });
}

/** Refuses to sync a file onto a directory: that reads as "into", and would remove all that the directory holds. */
async function refuseFileOntoDirectory(file: Location, to: Location): Promise<void> {
  if ((await to.fs.stat(to.path))?.kind !== 'directory') return;
  throw new FsUsageError(
    `Cannot sync ${label(file)} to ${label(to)}: a file would replace the whole directory. Nothing was changed. ` +
      `To put it inside, sync to ${label(entryIn(to, nameOf(file.path)))}.`,
  );
}

async function apply(
  entries: NewEntry[],
  to: Location,
  { removed, written, modes, directories }: Changes,
): Promise<void> {
  const { writer } = to.workspace;
  const setMode = (relative: string, mode: number): Promise<void> =>
    writer.set(entryIn(to, relative), 'mode', mode).catch(unlessDeclined);
  const touched = [...removed, ...written.keys()];
  const holders = new Set(touched.filter((relative) => relative !== '').map(parentOf));
  const opened = new Set<string>();
  for (const [relative, { mode = OWNER_ALL }] of directories) {
    if (!holders.has(relative) || (mode & OWNER_ALL) === OWNER_ALL || !to.fs.setMode) continue;
    await setMode(relative, mode | OWNER_ALL);
    opened.add(relative);
  }

  // Removals come first: on a disk that ignores letter case, a stale entry may have a new one's name.
  for (const at of [...removed].map((relative) => entryIn(to, relative))) await writer.remove(at, removalOf(at));
  // With the directories above a removal, which an object store drops with their last key.
  const onTheWay = new Set([...holders].flatMap(lineage));
  const made = entries.flatMap((entry) => written.get(entry.relative) ?? (onTheWay.has(entry.relative) ? entry : []));
  if (made.length > 0) await populate(to, made);
  for (const [relative, mode] of modes) await setMode(relative, mode);

  // From the bottom up, since a mode may shut a directory.
  for (const entry of entries.toReversed()) {
    const found = directories.get(entry.relative);
    if (found && (opened.has(entry.relative) || modeDiffers(entry, found)))
      await setMode(entry.relative, entry.mode ?? found.mode!);
  }
}

/** @internal Makes `target` the same as `given`, and touches only what differs. What is ignored stays out of it. */
export function sync(given: Location, target: Location): Promise<void> {
  return target.workspace.writer.withLock(target, 'content', async ({ real }) => {
    const from = await resolveOne(given);
    const source = await rootAt(from);
    const [origin, to] = [
      { ...from, path: source.path },
      { ...target, path: real },
    ];
    // Before anything is listed, which for a home directory would take long.
    await refuseUnsafe(from, { root: origin, directories: [] }, { root: to, directories: [] });
    if (source.kind === 'file') await refuseFileOntoDirectory(from, to).then(() => refuseClosingSlash(to));
    const { ignores } = ignoredIn(to.workspace);
    const entries = await plan(source, to, false, ignores);
    const changes = await findChanges(source, entries, to, ignores);
    await refuseUnsafe(
      from,
      { root: origin, directories: entries.filter(({ kind }) => kind === 'directory').map(({ relative }) => relative) },
      { root: to, directories: [...changes.directories.keys()] },
    );
    await refuseImpossible(to, changes);
    await refuseAlikeNames(entries, to, { verb: 'sync' }, (relative) => changes.written.has(relative));
    await apply(entries, to, changes);
  });
}
