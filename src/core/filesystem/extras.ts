// What a filesystem may offer beyond the `Filesystem` interface. Callers ask for these, and never which one they have.
import type { Content, Filesystem, Place } from './filesystem';
import type { BackupDriver } from './backup/driver';
import type { Chunks } from './traversal/chunks';

/** The files are this machine's own: programs, git and `node:fs` reach them by path. */
export interface Native {
  /** The path in the platform's form. */
  pathOf(path: string): string;
  /** In the system's place for them. Gives its real path. */
  makeTemporaryDirectory(prefix: string): string;
  /** Needs no waiting, so it works while the process exits. Absent is fine. */
  removeTree(path: string): void;
}

/** Fast paths for the usual case. False or undefined is no verdict: the caller then takes the general way. */
export interface Shortcuts {
  isFileWith(path: string, bytes: Uint8Array): boolean;
  /** Creates a file where nothing is, in a directory that no link leads to. */
  createdNew(path: string, bytes: Uint8Array): boolean;
  /** Of a regular file, where it is shorter than this. */
  smallContent(path: string, below: number): Buffer | undefined;
  /** Gives a function that creates files where nothing is, for many in a row. */
  fileCreator(): (path: string, bytes: Uint8Array) => void;
  /** For regular files, which are asked about in this order. */
  fileChecker(check: FileCheck, files: string[]): FileChecker;
}

export type FileCheck =
  /** A file, by its path from these two roots, has the same bytes below both. */
  { sameBelow: [string, string] } | AbsenceCheck;

/** A file has none of `lacks`, starts with none of `lacksAtStart`, and has no needle of `lacksBeside` together with its mark. */
export interface AbsenceCheck {
  lacks: Needle[];
  lacksAtStart: Uint8Array[];
  lacksBeside: { mark: Uint8Array; needles: Needle[] }[];
}

export interface Needle {
  bytes: Uint8Array;
  /** They count only before this byte, a backslash, or a byte past ASCII. */
  next?: number;
  /** They count only after these. */
  before?: Uint8Array;
}

export interface FileChecker {
  passes(file: string): boolean;
  stop(): Promise<unknown>;
}

export interface Extras {
  native?: Native;
  /** Its files never change, as those of an archive. */
  isFixed?: true;
  shortcuts?: Shortcuts;
  /** Makes a scenario's backup driver. Default: one that copies through the `Filesystem` calls. */
  backupDriver?(): BackupDriver;
  /** For a copy-on-write filesystem: the place in its layer that must be locked to change a path. */
  storedAt?(path: string): Promise<Place>;
  /** For a copy-on-write filesystem, where a move is a copy: gives that copy the owner of its original. */
  passOwner?(from: string, to: string): Promise<void>;
  /** Where a name is stored more than once: the files under this real path before the entry that counts, oldest first. */
  earlierCopies?(path: string): Promise<{ size: number; read(): Chunks }[]>;
}

interface Equipped extends Filesystem {
  extras?: Extras & { owner: Filesystem };
}

const NONE: Extras = {};

export function withExtras(fs: Filesystem, extras: Extras): Filesystem {
  const equipped: Equipped = fs;
  equipped.extras = { ...extras, owner: fs };
  // So that a copy such as `{ ...osFs(), read }` is still known to write here.
  equipped.underlying = async (path) => ({ fs, path });
  return fs;
}

/** A copy such as `{ ...osFs(), read }` has no extras, since the fast paths would bypass its own methods. */
export function extrasOf(fs: Equipped): Extras {
  return fs.extras?.owner === fs ? fs.extras : NONE;
}

export const SMALL_BYTES = 64 * 1024;

/** For a regular file. A small one of the disk comes whole, which is several times faster than a stream. */
export function contentAt({ fs, path }: Place): Content {
  return extrasOf(fs).shortcuts?.smallContent(path, SMALL_BYTES) ?? fs.read(path);
}
