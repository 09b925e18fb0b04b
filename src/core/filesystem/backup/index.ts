import { extrasOf } from '../extras';
import type { Filesystem, Place } from '../filesystem';
import { underlyingPlace } from '../paths/underlying';
import { backupByCopy } from './by-copy';
import type { BackupDriver } from './driver';

export function newBackupDriver(fs: Filesystem): BackupDriver {
  return extrasOf(fs).backupDriver?.() ?? backupByCopy(fs);
}

/** Where a write to a real path lands, spelled as it is stored there. */
export async function storedUnderlyingPlace(top: Filesystem, realPath: string): Promise<Place> {
  const { fs, path } = await underlyingPlace(top, realPath);
  return { fs, path: await newBackupDriver(fs).storedPath(path) };
}
