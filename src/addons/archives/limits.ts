import { inMiB, limits } from '../../core/util/limits';
import { count } from '../../core/util/words';

export function checkSize(unpacked: number): void {
  if (unpacked > limits.archiveBytes) throw new Error(`it is past the limit of ${inMiB(limits.archiveBytes)} unpacked`);
}

export function checkEntryCount(entries: number): void {
  if (entries > limits.archiveEntries)
    throw new Error(`it is past the limit of ${count(limits.archiveEntries, 'entry', 'entries')}`);
}

/** Names and link targets stay in memory, so their total size has a limit too. */
export function checkNames(size: number): void {
  if (size > limits.archiveNameBytes)
    throw new Error(`it is past the limit of ${inMiB(limits.archiveNameBytes)} of names`);
}
