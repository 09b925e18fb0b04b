import { extrasOf } from '../extras';
import type { Filesystem, Place } from '../filesystem';
import { underlyingPlace } from '../paths/underlying';
import { keeperByCopy } from './by-copy';
import type { Keeper } from './keeper';

export function newKeeper(fs: Filesystem): Keeper {
  return extrasOf(fs).keeper?.() ?? keeperByCopy(fs);
}

/** Where a write to a real path lands, spelled as it is stored there. */
export async function storedUnderlyingPlace(top: Filesystem, realPath: string): Promise<Place> {
  const { fs, path } = await underlyingPlace(top, realPath);
  return { fs, path: await newKeeper(fs).storedPath(path) };
}
