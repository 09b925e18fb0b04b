// Refuses a sync whose target is protected, or overlaps its source.
import type { ResolvedTarget } from '../../../undo/targets';
import { FsUsageError } from '../../../util/errors';
import { extrasOf } from '../../../filesystem/extras';
import type { Place } from '../../../filesystem/filesystem';
import { storedUnderlyingPlace } from '../../../filesystem/backup';
import { isRoot, isWithin, join, lineage, nameOf, parentOf, relativeTo } from '../../../filesystem/paths';
import { realEntryPath } from '../../../filesystem/paths/links';
import { underlyingPlace } from '../../../filesystem/paths/underlying';
import { listBelow } from '../../../filesystem/traversal/walk';
import { label, type Location } from '../../../workspace/location';
import { protectedRole } from '../../../workspace/refusals';
import { entryIn, type Changes } from './changes';

/** A real path, and the directories at and below it that a sync looks into, each before its content. */
export interface Side {
  root: Location;
  directories: string[];
}

/** The root, and each directory that is not stored in its parent, as a mount is not. */
async function regionsOf({ root, directories }: Side): Promise<Location[]> {
  const underlyingByPath = new Map<string, Place>([['', await underlyingPlace(root.fs, root.path)]]);
  const regions = [root];
  for (const relative of directories.slice(1)) {
    const [parent, own] = [
      underlyingByPath.get(parentOf(relative))!,
      await underlyingPlace(root.fs, join(root.path, relative)),
    ];
    underlyingByPath.set(relative, own);
    if (own.fs !== parent.fs || own.path !== join(parent.path, nameOf(relative))) regions.push(entryIn(root, relative));
  }
  return regions;
}

async function linksOnTheWay({ fs, path }: Place): Promise<Place[]> {
  const links: Place[] = [];
  for (const at of lineage(path))
    if ((await fs.stat(at))?.kind === 'symlink') links.push({ fs, path: await realEntryPath(fs, at) });
  return links;
}

/** A store may let its files be read, and not say what is above them. */
const idAt = async ({ fs, path }: Place): Promise<string | undefined> =>
  (await fs.stat(path).catch(() => undefined))?.id;

/** Compares where the two are stored, and their inodes too, since two filesystems may show one disk. */
async function holds(outer: Place, inner: Place): Promise<boolean> {
  const [a, b] = [await storedUnderlyingPlace(outer.fs, outer.path), await storedUnderlyingPlace(inner.fs, inner.path)];
  const addressOf = ({ fs, path }: Place): string => (fs.address ? fs.address + path.replace(/\/$/, '') : path);
  if ((a.fs === b.fs || (a.fs.address && b.fs.address)) && isWithin(addressOf(a), addressOf(b))) return true;
  const id = await idAt(outer);
  if (id === undefined) return false;
  for (const path of lineage(b.path).slice(1)) if ((await idAt({ fs: b.fs, path })) === id) return true;
  return !extrasOf(b.fs).native && hasDirectory(outer, await idAt(inner));
}

/** A layer may show a directory of the disk, and nothing of what is above it. */
async function hasDirectory(root: Place, id: string | undefined): Promise<boolean> {
  for (const { name, kind } of id === undefined ? [] : await listBelow(root, '').catch(() => [])) {
    const child = { fs: root.fs, path: join(root.path, name) };
    if (kind === 'directory' && ((await idAt(child)) === id || (await hasDirectory(child, id)))) return true;
  }
  return false;
}

/** The root of memory or of a bucket may be a target. A root that has an owner is a whole machine's, and may not. */
async function refuseIfProtected(target: Location): Promise<void> {
  const [stat, underlying] = [await target.fs.stat(target.path), await underlyingPlace(target.fs, target.path)];
  if (stat?.kind !== 'directory') return;
  const { native, storedAt } = extrasOf(underlying.fs);
  const isMachine = isRoot(underlying.path) && !storedAt && (native ?? stat.owner) !== undefined;
  const role = isMachine ? 'the root directory' : await protectedRole(underlying, stat);
  if (role) throw new FsUsageError(`Refusing to sync to ${label(target)}: it is ${role}. Nothing was changed.`);
}

/** `typed` is the source before its links were followed. */
export async function refuseUnsafe(typed: Location, source: Side, target: Side): Promise<void> {
  const refuse = (why: string): never => {
    throw new FsUsageError(`Cannot sync ${label(typed)} to ${label(target.root)}: ${why}. Nothing was changed.`);
  };
  const [origins, links] = [await regionsOf(source), await linksOnTheWay(typed)];
  for (const region of await regionsOf(target)) {
    await refuseIfProtected(region);
    for (const origin of origins) {
      const [isInside, isAround] = [await holds(origin, region), await holds(region, origin)];
      if (isInside && isAround) refuse('that is onto itself');
      if (isInside) refuse('that is into itself');
      if (isAround) refuse('the source is inside the target, and would remove itself');
    }
    for (const link of links)
      if (await holds(region, link)) refuse('the way to the source is a link inside the target, which would go');
  }
}

// A filter in the target refuses what it hides, which a sync must know before its first change.

/** `resolvedTargets` has the topmost entries to be written. What is below each passes through the same layers. */
export async function refuseHidden(
  to: Location,
  { written }: Changes,
  resolvedTargets: Map<string, ResolvedTarget>,
): Promise<void> {
  if (![...resolvedTargets.values()].some(({ trail }) => trail.some(({ fs }) => fs.hides))) return;
  for (const { relative, kind } of written.values()) {
    const top = lineage(relative).find((at) => resolvedTargets.has(at))!;
    const { trail, underlying } = resolvedTargets.get(top)!;
    const rest = top === '' ? relative : relativeTo(top, relative);
    const present = rest === '' ? (await underlying.fs.stat(underlying.path))?.kind : undefined;
    const hidden = [kind, present].find(
      (one) => one && trail.some(({ fs, path }) => fs.hides?.(join(path, rest), one)),
    );
    if (!hidden) continue;
    throw new FsUsageError(
      `Cannot sync to ${label(to)}: the filter hides ${hidden === kind ? '' : `the ${hidden} `}${label(entryIn(to, relative))}, where a ${kind} is to be. ` +
        'Nothing was changed. To leave it out of the sync, use: I ignore files matching "…"',
    );
  }
}
