import { FsUsageError } from './errors';
import { quote } from './words';

/** Whether snapshots are written. */
export function isUpdating(): boolean {
  const value = process.env.CUCUMBER_FS_UPDATE ?? '';
  if (!['', '0', 'false', '1', 'true', 'all'].includes(value))
    throw new FsUsageError(`CUCUMBER_FS_UPDATE is ${quote(value)}. Set it to 1 or all, or leave it out.`);
  return ['1', 'true', 'all'].includes(value);
}

/** Whether the doc strings and tables of exact checks are rewritten too. */
export function isUpdatingFeatures(): boolean {
  return process.env.CUCUMBER_FS_UPDATE === 'all';
}
