import { FsUsageError } from '../../util/errors';
import type { Ignores } from '../../util/ignore-rules';
import { extrasOf, contentAt } from '../../filesystem/extras';
import type { Place } from '../../filesystem/filesystem';
import { storedUnderlyingPlace } from '../../filesystem/backup';
import { isWithin, join, nameOf } from '../../filesystem/paths';
import { realEntryPath, realPath } from '../../filesystem/paths/links';
import { foldName, passingPathBeside } from '../../filesystem/paths/spelling';
import { underlyingPlace } from '../../filesystem/paths/underlying';
import { notRegularError } from '../../filesystem/refusals/errors';
import { modeOfCopy } from '../../filesystem/traversal/recursive';
import { entriesOf, statBelow, targetBelow, type Root } from '../../match/tree/compare';
import type { Target } from '../../undo/targets';
import { label, refuseClosingSlash, type Location } from '../../workspace/location';
import { populate, type NewEntry } from '../../workspace/populate';
import { resolveOne } from '../finding/one';
import { missingError, rootAt } from '../finding/inspect';

async function refuseOverlap(
  source: Root,
  from: Location,
  to: Location,
  verb: 'copy' | 'move',
  entries: NewEntry[],
): Promise<void> {
  const targetPath = await (source.kind === 'symlink' ? realEntryPath : realPath)(to.fs, to.path);
  const [origin, target] = [
    await storedUnderlyingPlace(source.fs, source.path),
    await storedUnderlyingPlace(to.fs, targetPath),
  ];
  const refuse = (how: string): never => {
    throw new FsUsageError(
      `Cannot ${verb} ${label(from)} to ${label(to)}: that is ${how} itself. Nothing was changed.`,
    );
  };
  if (origin.fs === target.fs || (origin.fs.address && target.fs.address)) {
    const [outer, inner] = [origin, target].map(({ fs, path }) =>
      fs.address ? fs.address + path.replace(/\/$/, '') : path,
    ) as [string, string];
    if (isWithin(outer, inner)) refuse(outer === inner ? 'onto' : 'into');
    if (entries.some(({ relative }) => isWithin(outer, join(inner, relative)))) refuse('partly onto');
  }
  // Writing a hard link of the source would empty the source before it is read.
  if (!(await to.fs.stat(targetPath))) return;
  for (const { relative, kind } of entries) {
    const id = kind === 'file' ? (await to.fs.stat(join(targetPath, relative)))?.id : undefined;
    if (id !== undefined && id === (await statBelow(source, relative)).id) refuse('onto a hard link of');
  }
}

/** @internal The whole source is listed before anything is written. */
export async function plan(source: Root, to: Location, keepTimes: boolean, ignores?: Ignores): Promise<NewEntry[]> {
  const entries: NewEntry[] = [];
  for (const { relative, kind } of await entriesOf(source, { ignores })) {
    const path = join(source.path, relative);
    if (kind === 'symlink') entries.push({ relative, kind, target: await targetBelow(source, relative) });
    else if (kind !== 'file' && kind !== 'directory') throw notRegularError(path, kind);
    else {
      const stat = await statBelow(source, relative);
      const attributes = { mode: to.fs.setMode && modeOfCopy(stat), modified: keepTimes ? stat.modified : undefined };
      entries.push({
        relative,
        kind,
        ...attributes,
        isCopy: true,
        merges: kind === 'directory',
        content: () => contentAt({ fs: source.fs, path }),
      });
    }
  }
  return entries;
}

/**
 * Copies a file or a directory, with modes and links, across filesystems too. A directory merges into `to`.
 *
 * @example
 * await copy(workspace.locate('dist'), workspace.locate('/site', 'mem'));
 */
export async function copy(given: Location, to: Location): Promise<void> {
  await to.workspace.writer.withLock(to, 'directory', async () => {
    const from = await resolveOne(given);
    const source = await rootAt(from);
    if (source.kind !== 'directory') refuseClosingSlash(to);
    const entries = await plan(source, to, false);
    await refuseOverlap(source, from, to, 'copy', entries);
    await populate(to, entries);
  });
}

/** @internal Whether `to` is a new spelling of `from`, on a store that takes both for one name. */
export async function isRespelling(from: Location, to: Location): Promise<boolean> {
  const [old, wanted] = [nameOf(from.path), nameOf(to.path)];
  if (old === wanted || foldName(old) !== foldName(wanted)) return false;
  const stored = async ({ fs, path }: Location): Promise<Place> =>
    storedUnderlyingPlace(fs, await realEntryPath(fs, path));
  const [origin, target] = [await stored(from), await stored(to)];
  return origin.fs === target.fs && origin.path === target.path && nameOf(origin.path) !== wanted;
}

/** As `populate`. Within a filesystem that can, the entries keep their owners; a directory that is there keeps its own. */
async function populateKeepingOwners(origin: Place, to: Location, entries: NewEntry[]): Promise<void> {
  const { passOwner } = extrasOf(origin.fs);
  if (!passOwner) return populate(to, entries, { verb: 'move' });
  const toReal = entries[0]!.kind === 'symlink' ? realEntryPath : realPath;
  const target = await underlyingPlace(to.fs, await toReal(to.fs, to.path));
  const moved: string[] = [];
  for (const { relative, kind } of target.fs === origin.fs ? entries : [])
    if (kind !== 'directory' || !(await target.fs.stat(join(target.path, relative)))) moved.push(relative);
  await populate(to, entries, { verb: 'move' });
  for (const relative of moved) await passOwner(join(origin.path, relative), join(target.path, relative));
}

/**
 * As `copy`, keeping times, and then removes `from`. A link is moved as a link.
 *
 * @example
 * await move(workspace.locate('notes.txt'), workspace.locate('docs/notes.txt'));
 */
export async function move(from: Location, to: Location): Promise<void> {
  const { writer } = from.workspace;
  const removal = { verb: 'move', label: label(from) } as const;
  const targets: Target[] = [
    { ...from, aim: 'entry' },
    { ...to, aim: 'directory' },
  ];
  await writer.withLocks(targets, async ([resolved]) => {
    const stat = await from.fs.stat(from.path);
    if (!stat) throw await missingError(from);
    if (stat.kind === 'file') [from, to].forEach(refuseClosingSlash);
    await writer.checkRemovable(resolved!, removal);
    if (await isRespelling(from, to)) {
      const between = { ...from, path: passingPathBeside(resolved!.real) };
      await move(from, between);
      writer.spellings.add(from);
      return move(between, to);
    }
    const source = { fs: from.fs, path: resolved!.real, kind: stat.kind };
    await refuseOverlap(source, from, to, 'move', []);
    if (!(await to.fs.stat(to.path)) && (await writer.renameIfNoBackupNeeded(from, to))) return;
    const entries = await plan(source, to, true);
    await refuseOverlap(source, from, to, 'move', entries);
    await populateKeepingOwners(resolved!.underlying, to, entries);
    await writer.remove(source, removal);
  });
}
