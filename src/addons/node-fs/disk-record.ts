// What a check of reads and writes asks of a record, and the place for one that covers the disk.
import type { Location } from '../../core/workspace/location';
import type { Action } from './conditions';

export const VERBS = { read: 'read', write: 'written' };

/** The files that were read, or those that were written. */
export interface AccessRecord {
  /** Whose accesses they are, as in "the code under test". */
  actor: string;
  /** Why it may lack some. */
  gaps: string[];
  /** Every path that a negative has to consider. */
  names(): string[];
  /** The file surely was accessed. */
  has(at: Location): Promise<boolean>;
  /** The rest of a sentence about a file that may have been accessed, under any name. */
  how(at: Location): Promise<string | undefined>;
  /** For a file that was not accessed: what was. */
  instead(at: Location): Promise<string[]>;
}

/** The disk has no `nodeFs` of ours, so its record comes from an add-on that watches programs. */
export class DiskRecord {
  read?: (action: Action) => Promise<AccessRecord>;
}
