import { quote } from '../../util/words';
import type { Content, Filesystem, Stat } from '../filesystem';
import { toNative } from '../paths';
import type { StoredNames } from '../paths/spelling';

/** One entry of a tree that was saved as a copy. */
export type SavedEntry = Pick<Stat, 'kind' | 'mode' | 'modified'> & { relative: string; target?: string };

/** One key of an object store. Its body is the file named `copy` in the change's backup. */
export type SavedObject = { key: string; copy: number; details: object };

/** A change to one path, with what it takes to undo it. It is written to the backup's index as it is. */
export interface Change extends Pick<Stat, 'mode' | 'modified' | 'id' | 'hardLinks'> {
  change: 'created' | 'removed' | 'overwritten' | 'attributes';
  /** Real, and spelled as it is stored. */
  path: string;
  /** The file is in a temporary directory, but has hard links elsewhere, whose content must be put back. */
  contentOnly?: boolean;
  tree?: SavedEntry[];
  objects?: SavedObject[];
  /** On a copy-on-write filesystem: what the change is to its layer, which the backup is of. */
  inLayer?: Change;
  /** The path is an object and a prefix. The keys below it are not saved, and no part of the change. */
  sparesBelow?: boolean;
}

/** A file or a link of another store than the disk. A link's content is its target. */
export interface StoredFile {
  path: string;
  size: number;
  read<T>(receive: (content: Content) => Promise<T>): Promise<T>;
}

/** Keeps what no step wrote, before it is destroyed. Each call throws where it cannot. */
export interface Displacing {
  /** For all at or below a path, which the caller then removes. */
  moveFromDisk(path: string): void;
  /** For an open file, which the caller then overwrites. */
  copyFromDisk(path: string, descriptor: number): void;
  /** For a file that came back from another device as a copy, with the inode that it had. */
  noteCopiedBack(path: string, formerInode: string | undefined): void;
  copyFromStore(store: Pick<Filesystem, 'name' | 'address' | 'concurrency'>, files: StoredFile[]): Promise<void>;
}

/**
 * How a store saves an entry and puts it back, whole. One serves one scenario.
 * `backup` is a path on the disk, the change's own, where nothing is before `save`.
 */
export interface BackupDriver {
  /** `putBack` is done when it returns, so it also works while the process exits. */
  readonly isImmediate?: boolean;
  /** Where nothing that was already there can be put back: why not. */
  readonly refusal?: string;
  /** A real path as the store spells it; names that do not exist are kept. */
  storedPath(path: string, known?: StoredNames): Promise<string>;
  /** Comes before every change, and changes nothing. Throws where the change could not be undone whole. */
  save(change: Change, backup: string): Promise<Change> | Change;
  /** Removes what was saved as `removed`, and no more. Throws `Untouched` where it fails before it has begun. */
  remove(change: Change, backup: string): Promise<void> | void;
  /** Later changes are undone by then, but a program or the user may have left anything at the path. */
  putBack(change: Change, backup: string, displacer: Displacing): Promise<void> | void;
  /** Comes before a temporary directory is made, and gives what removes it. Default: through the `Filesystem` calls. */
  removerOf?(path: string): () => Promise<void>;
}

/** A removal failed, and nothing of it is to be undone. */
export class Untouched extends Error {
  constructor(cause: unknown) {
    super('nothing was removed', { cause });
  }
}

/** The entry could not be put back whole, whichever directory the backups are in. */
export class CannotBackUp extends Error {}

/** The entry is in use, or its permissions forbid the backup. Another directory for backups would not help. */
export class Unavailable extends Error {}

export function redirectedError(path: string): Error {
  return new Error(`a link or a file now stands on the way to ${quote(toNative(path))}`);
}
