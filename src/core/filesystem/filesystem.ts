export type Kind = 'file' | 'directory' | 'symlink' | 'pipe' | 'socket' | 'block device' | 'character device';

export interface Stat {
  kind: Kind;
  /** In bytes, for a file. */
  size: number;
  /** The permission with setuid, setgid and sticky. Left out where the filesystem has no modes. */
  mode?: number;
  /** @internal A file with the read-only flag, where there are no modes. */
  isReadOnly?: true;
  /** @internal The name of a directory that an archive has no entry for. Its mode is good for a copy, not for a check. */
  impliedAs?: string;
  /** Milliseconds since 1970. Left out where the filesystem has no times. */
  modified?: number;
  /** @internal When its content or attributes last changed (ctime), which no program can set. */
  changed?: number;
  /** Equal for two names of the same file on this machine's disk. */
  id?: string;
  hardLinks?: number;
  /** Left out where the filesystem has no owners. */
  owner?: { uid: number; gid: number };
}

export interface DirectoryEntry {
  name: string;
  kind: Kind;
}

export type Content = Uint8Array | AsyncIterable<Uint8Array>;

interface NewMode {
  /** What a new entry's mode is to be. A store that may be unable to set it later uses it; others need not. */
  mode?: number;
}

/** @internal What a link means, on a filesystem that shifts or confines paths. A layer above it goes by these. */
export interface LinkRules {
  /** The path that an absolute target stands for, or an error. `isAdded` tells of entries that only a layer has. */
  absolute(link: string, target: string, isAdded?: (path: string) => Promise<boolean>): Promise<string>;
  /** What `..` does in this directory, where it does not lead to the parent. */
  ceiling(directory: string): Promise<'stops' | 'escapes' | undefined>;
}

/** A path on a filesystem. */
export interface Place {
  readonly fs: Filesystem;
  readonly path: string;
}

/**
 * Paths are absolute, use `/` and hold no `.` or `..`. Links on the way to the last name are followed.
 * Errors carry Node's codes. An optional method that is left out makes the steps that need it fail.
 */
export interface Filesystem {
  /** For messages: "disk", "memory". */
  readonly name: string;
  /** Where a scenario's working directory starts. Default: `/`. */
  readonly startDirectory?: string;
  /** Names a store that other processes reach too, so that parallel workers take turns on it. */
  readonly address?: string;
  /** Every write fails with EROFS. */
  readonly readOnly?: boolean;
  /** How many files are worth working on at once. Default: 1. */
  readonly concurrency?: number;
  /** An object shaped like `node:fs` over the same files, where there is one. */
  readonly nodeFs?: object;

  /** Describes a link itself. Undefined only where nothing is there; where that is unknown, it throws. */
  stat(path: string): Promise<Stat | undefined>;
  /** In any order. */
  list(path: string): Promise<DirectoryEntry[]>;
  /** The content of a regular file. A chunk is valid until the next one is asked for. */
  read(path: string): AsyncIterable<Uint8Array>;
  /** The parent exists. A new file gets 0644; an existing one keeps its mode. */
  write(path: string, content: Content, options?: NewMode & { append?: boolean }): Promise<void>;
  /** One level, with 0755. */
  makeDirectory(path: string, options?: NewMode): Promise<void>;
  /** A file, a link or an empty directory. */
  remove(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;

  setMode?(path: string, mode: number): Promise<void>;
  setModified?(path: string, milliseconds: number): Promise<void>;
  readLink?(path: string): Promise<string>;
  makeLink?(path: string, target: string): Promise<void>;
  /** The path without links; names that do not exist are kept. Default: worked out with `readLink`. */
  realPath?(path: string): Promise<string>;
  /** @internal Default: those of a system. */
  readonly linkRules?: LinkRules;

  /** For a layer: where a write to this path lands, so that it is backed up and undone there. */
  underlying?(path: string): Promise<Place | undefined>;
  /** @internal For a filter: whether it hides such an entry at this real path, and so refuses to make one. */
  hides?(path: string, kind: Kind): boolean;
  /** Drops what is cached, after a change or an undo below this layer. */
  forget?(): void;
  /** Lets go of connections and memory. A later call opens them again. */
  close?(): Promise<void>;
}

export const FILE_MODE = 0o644;
export const DIRECTORY_MODE = 0o755;
