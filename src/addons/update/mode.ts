import { FsUsageError } from '../../core/util/errors';
import { printNote } from '../../core/util/note';
import { quote, visible } from '../../core/util/words';

const ON = ['1', 'true', 'all'];

/** Whether snapshots are written. */
export function isUpdating(): boolean {
  const value = process.env.CUCUMBER_FS_UPDATE ?? '';
  if (!['', '0', 'false', '1', 'true', 'all'].includes(value))
    throw new FsUsageError(`CUCUMBER_FS_UPDATE is ${quote(value)}. Set it to 1 or all, or leave it out.`);
  return ON.includes(value);
}

/** As `isUpdating`, but leaves a wrong value to the step that it matters to. */
export function isUpdatingAnything(): boolean {
  return ON.includes(process.env.CUCUMBER_FS_UPDATE ?? '');
}

/** Whether the doc strings and tables of exact checks are rewritten too. */
export function isUpdatingFeatures(): boolean {
  return process.env.CUCUMBER_FS_UPDATE === 'all';
}

let collect: ((path: string) => void) | undefined;

/** A runner that lists written snapshots at the end of the run sets a collector. Otherwise each is reported at once. */
export function collectWrittenSnapshots(collector: typeof collect): void {
  collect = collector;
}

export function noteWrittenSnapshot(path: string): void {
  if (collect) collect(path);
  else printNote(`Updated the snapshot ${visible(path)}`);
}
