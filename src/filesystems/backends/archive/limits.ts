import { inMiB, limits } from '../../../base/limits';
import { count } from '../../../base/words';

export function tooLarge(): Error {
  return new Error(`it is past the limit of ${inMiB(limits.archiveBytes)} unpacked`);
}

export function checkEntryCount(entries: number): void {
  if (entries > limits.archiveEntries)
    throw new Error(`it is past the limit of ${count(limits.archiveEntries, 'entry', 'entries')}`);
}
