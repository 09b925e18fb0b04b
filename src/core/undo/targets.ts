// Follows a path through links and layers to the store that holds it, and works out which locks a change to it needs.
import { isInOwnScope } from '../util/scope';
import { extrasOf } from '../filesystem/extras';
import type { Filesystem, Place, Stat } from '../filesystem/filesystem';
import type { BackupDriver } from '../filesystem/backup/driver';
import { followLinks, linkReaderOf, realEntryPath, realPath } from '../filesystem/paths/links';
import { foldName, type StoredNames } from '../filesystem/paths/spelling';
import { isOnThisDisk } from '../filesystem/paths/this-disk';
import { underlyingPlace, trailThroughLayers } from '../filesystem/paths/underlying';
import { highestAbsent } from '../filesystem/traversal/recursive';
import { joinLocks, type LockSet } from './lock-files';
import { lockKey, THIS_DISK, type LockPlan } from './locks';
import { newOwnedName } from './owners';
import { remembered } from '../util/lazy';

/** A path that a step may change. */
export interface Target extends Place {
  /**
   * `entry` means a link itself, and the others what it leads to. `directory` changes nothing if one is there already.
   */
  aim: 'entry' | 'content' | 'directory';
  /** The entries to be written below it. They need locks of their own only where this directory already exists. */
  below?(): Target[];
}

export interface ResolvedTarget {
  /** The target's path without links, spelled as it is stored. */
  real: string;
  /** That path as each layer knows it. */
  trail: Place[];
  /** Where a write lands, spelled as it is stored. */
  underlying: Place;
  isReadOnly: boolean;
  /** It lies in a temporary directory, or below a path that clean-up puts back whole, so it needs no backup. */
  needsNoBackup: boolean;
  /** Of the underlying place. Where that needs no backup, it is set only for a file with hard links. */
  stat?: Stat;
  /** The underlying path or, where it does not exist, the highest directory above it that does not either. */
  top: string;
  lock: LockSet;
}

export interface TargetContext {
  needsNoBackup(place: Place): boolean;
  backupDriverOf(fs: Filesystem): BackupDriver;
  requireRestorable(resolved: ResolvedTarget, change: 'overwritten'): void;
}

const NO_LOCK: LockSet = { own: [], look: [] };
const addresses = new WeakMap<Filesystem, string | undefined>();

const localAddresses = new WeakMap<Filesystem, string>();

function localAddressOf(fs: Filesystem): string {
  if (!localAddresses.has(fs)) localAddresses.set(fs, `local:${newOwnedName()}`);
  return localAddresses.get(fs)!;
}

/** Undefined for a store that no other worker can reach. */
async function addressOf(fs: Filesystem): Promise<string | undefined> {
  if (extrasOf(fs).native) return THIS_DISK;
  if (fs.address) return fs.address;
  if (!addresses.has(fs)) {
    const root = await fs.stat('/');
    addresses.set(fs, root && isOnThisDisk({ fs, path: '/' }, root) ? THIS_DISK : undefined);
  }
  // Another test of this process can reach any store, even one in memory.
  return addresses.get(fs) ?? (isInOwnScope() ? localAddressOf(fs) : undefined);
}

async function keysOf(places: Place[]): Promise<string[]> {
  const keys: string[] = [];
  for (const place of places) {
    const { fs, path } = (await extrasOf(place.fs).storedAt?.(place.path)) ?? place;
    const address = await addressOf(fs);
    if (address !== undefined) keys.push(lockKey(address, path));
  }
  return keys;
}

const hasHardLinks = (stat: Stat | undefined): boolean => stat?.kind === 'file' && stat.hardLinks! > 1;
const hardLinkKeys = (stat: Stat | undefined): string[] => (hasHardLinks(stat) && stat!.id ? [`#${stat!.id}`] : []);

/** The links on the way to the path. They need locks too, since another scenario may have made them. */
async function linksOnTheWay({ fs, path }: Place): Promise<Place[]> {
  const links: Place[] = [];
  const readLink = linkReaderOf(fs);
  await followLinks(path, async (at) => {
    const target = await readLink(at);
    if (target !== undefined) links.push(await underlyingPlace(fs, at));
    return target;
  }).catch(() => undefined);
  return links;
}

/** A disk may cache each spelling of a name by itself, so a write must use the one that its undo will. */
async function respelled({ fs, path }: Place, typed: Place, stored: Place): Promise<string> {
  const [names, from, to] = [path, typed.path, stored.path].map((one) => one.split('/').reverse()) as [
    string[],
    string[],
    string[],
  ];
  for (let i = 0; i < names.length - 1 && names[i] === from[i]; i++) names[i] = to[i]!;
  const candidate = names.reverse().join('/');
  const underlying = await underlyingPlace(fs, candidate);
  return underlying.fs === stored.fs && foldName(underlying.path) === foldName(stored.path) ? candidate : path;
}

async function resolveTarget(
  target: Target,
  { needsNoBackup, backupDriverOf }: TargetContext,
  storedNames: Map<Filesystem, StoredNames>,
): Promise<ResolvedTarget> {
  const { fs, path, aim } = target;
  const real = await (aim === 'entry' ? realEntryPath : realPath)(fs, path);
  const trail = await trailThroughLayers(fs, real);
  const typed = trail.at(-1)!;
  const store = typed.fs;
  const isReadOnly = trail.some((place) => place.fs.readOnly);
  const resolved = { real, trail, underlying: typed, top: typed.path, isReadOnly, needsNoBackup: true, lock: NO_LOCK };
  if (isReadOnly) return resolved;

  const underlying = needsNoBackup(typed)
    ? typed
    : {
        fs: store,
        path: await backupDriverOf(store).storedPath(
          typed.path,
          remembered(storedNames, store, () => new Map()),
        ),
      };
  if (underlying.path !== typed.path) resolved.real = await respelled({ fs, path: real }, typed, underlying);
  if (needsNoBackup(underlying)) {
    const stat = aim === 'content' && extrasOf(store).native ? await store.stat(underlying.path) : undefined;
    if (!hasHardLinks(stat)) return { ...resolved, underlying };
    return { ...resolved, underlying, top: underlying.path, stat, lock: { own: hardLinkKeys(stat), look: [] } };
  }

  const stat = await store.stat(underlying.path);
  const top = stat ? underlying.path : await highestAbsent(underlying);
  const keys = await keysOf([{ fs: store, path: top }]);
  const links = real === path ? [] : await keysOf(await linksOnTheWay(target));
  const lock =
    aim === 'directory' && stat?.kind === 'directory'
      ? { own: [], look: [...keys, ...links] }
      : { own: [...keys, ...(extrasOf(store).storedAt ? [] : hardLinkKeys(stat))], look: links };
  return { ...resolved, underlying, top, stat, needsNoBackup: false, lock };
}

/** Gives a resolved for each target. */
export async function resolveTargets(targets: Target[], context: TargetContext): Promise<LockPlan<ResolvedTarget[]>> {
  const locks: LockSet[] = [];
  const storedNames = new Map<Filesystem, StoredNames>();
  let current: Target | undefined;
  const visit = async (some: Target[]): Promise<ResolvedTarget[]> => {
    const resolvedTargets: ResolvedTarget[] = [];
    for (const target of some) {
      const resolved = await resolveTarget((current = target), context, storedNames);
      if (some !== targets && target.aim === 'entry' && resolved.stat?.kind === 'file')
        context.requireRestorable(resolved, 'overwritten');
      resolvedTargets.push(resolved);
      locks.push(resolved.lock);
      if (target.below && resolved.stat?.kind === 'directory') await visit(target.below());
    }
    return resolvedTargets;
  };
  try {
    const resolvedTargets = await visit(targets);
    return { lock: joinLocks(locks), result: () => resolvedTargets };
  } catch (error) {
    // The error may be another scenario's doing, such as a mode or a loop of links that it will undo. So wait for it.
    const look = await wayTo(current!, context).catch(() => []);
    return {
      lock: { own: [], look },
      result() {
        throw error;
      },
    };
  }
}

async function wayTo(target: Place, { needsNoBackup }: TargetContext): Promise<string[]> {
  const places = [await underlyingPlace(target.fs, target.path), ...(await linksOnTheWay(target))];
  return keysOf(places.filter((place) => !needsNoBackup(place)));
}
