import type { Filesystem } from '../filesystem/filesystem';

/** One that scenarios share, restored after each; or a function that makes one for each scenario. */
export type FilesystemSource = Filesystem | (() => Filesystem);

/** The checked options that a scenario runs under. */
export interface Settings {
  filesystems: ReadonlyMap<string, FilesystemSource>;
  defaultFilesystem: FilesystemSource;
  keep: 'never' | 'failed' | 'always';
  chdir: 'auto' | 'never' | 'always';
  ignore: readonly string[];
  masks?: Readonly<Record<string, string>>;
  commandSeconds: number;
  /** Sentences also have Aruba's meanings. */
  aruba: boolean;
  warnOnce: (message: string) => void;
}
