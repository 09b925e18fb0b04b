// Tells entries of this machine's disk, also where a layer or a look-alike of `node:fs` leads to them.
import { disk } from '../disk';
import { extrasOf } from '../extras';
import type { Place, Stat } from '../filesystem';
import * as calls from '../machine/calls';
import { isWithin, lineage, resolve } from '.';
import { realEntryPath, realPath } from './links';
import { foldName, storedPath } from './spelling';

/** A path from where the run started. */
export function projectPlace(relative: string): Place {
  return { fs: disk, path: resolve(disk.startDirectory!, relative) };
}

export function statIfAllowed(path: string): Stat | undefined {
  try {
    return calls.stat(path);
  } catch {
    return undefined;
  }
}

export function isOnThisDisk({ fs, path }: Place, { kind, id, modified }: Stat): boolean {
  if (id !== undefined || extrasOf(fs).native) return true;
  // Without a device number, only its time tells it from an entry of the same path in memory.
  const own = statIfAllowed(path);
  return own?.kind === kind && own.modified === modified;
}

/**
 * Whether the entry is a directory of this disk, or on the way to it. By identity, so that no spelling,
 * link, layer or mount hides it; and by path, for disks that give no identity.
 */
export async function relationTo(directory: string, place: Place, stat: Stat): Promise<'same' | 'above' | undefined> {
  if (!isOnThisDisk(place, stat)) return undefined;
  const resolved = [realPath, realEntryPath].map((toReal) => toReal(disk, directory).catch(() => directory));
  const ways = [...new Set([directory, ...(await Promise.all(resolved))])];
  for (const way of ways) {
    const found = stat.id === undefined ? -1 : lineage(way).findIndex((at) => statIfAllowed(at)?.id === stat.id);
    if (found >= 0) return found === 0 ? 'same' : 'above';
  }
  // The paths of a layer that keeps its changes elsewhere may start anywhere on the disk.
  if (stat.id !== undefined && extrasOf(place.fs).storedAt) return undefined;
  for (const way of ways.filter((path) => isWithin(foldName(place.path), foldName(path)))) {
    const [entry, stored] = [await storedPath(place.fs, place.path), await storedPath(disk, way)];
    if (isWithin(entry, stored)) return entry === stored ? 'same' : 'above';
  }
  return undefined;
}
