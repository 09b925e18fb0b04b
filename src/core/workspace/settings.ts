import type { Filesystem } from '../filesystem/filesystem';
import type { Decompress } from '../match/text/wrappings';

/** One that scenarios share, restored after each; or a function that makes one for each scenario. */
export type FilesystemSource = Filesystem | (() => Filesystem);

/** The checked options that a scenario runs under. */
export interface Settings {
  filesystems: ReadonlyMap<string, FilesystemSource>;
  defaultFilesystem: FilesystemSource;
  keep: 'never' | 'failed' | 'always';
  chdir: 'auto' | 'never' | 'always';
  ignore: readonly string[];
  /** All of them as they were given, for add-ons to find their own. */
  options: object;
  /** A `BlockWriter`. Read it through `blockWriterOf`, since this folder may not import that type. */
  blockWriter: object;
  /** For a negative's look into a compressed file. */
  decompress: Decompress;
  failOnWarning: boolean;
  /** Prints it, unless this run has already. */
  noteOnce: (message: string) => void;
}
