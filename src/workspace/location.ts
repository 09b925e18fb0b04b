import { quote } from '../base/words';
import type { Filesystem } from '../filesystems/filesystem';
import type { Workspace } from './workspace';

/** A path on one of a scenario's filesystems: what every operation takes. Get one from `workspace.locate`. */
export interface Location {
  readonly fs: Filesystem;
  /** Absolute, with `/`. */
  readonly path: string;
  /** @internal */
  readonly typed: string;
  /** @internal */
  readonly fsName: string | undefined;
  /** @internal */
  readonly workspace: Workspace;
}

/** @internal The location as the feature names it. */
export function label({ typed, fsName }: Pick<Location, 'typed' | 'fsName'>): string {
  return quote(typed) + (fsName === undefined ? '' : ` in ${quote(fsName)} fs`);
}

/** An entry below a directory. */
export function below(directory: Location, relative: string): Location {
  const typed = directory.typed === '.' ? relative : `${directory.typed.replace(/\/$/, '')}/${relative}`;
  return { ...directory, typed, path: `${directory.path.replace(/\/$/, '')}/${relative}` };
}
