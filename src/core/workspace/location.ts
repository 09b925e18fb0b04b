import { FsUsageError } from '../util/errors';
import { quote } from '../util/words';
import { fromNative, join } from '../filesystem/paths';
import type { Location } from './workspace';

export type { Location };

/** @internal The location as the feature names it. */
export function label({ typed, fsName, shownAs }: Pick<Location, 'typed' | 'fsName' | 'shownAs'>): string {
  return shownAs ?? quote(typed) + (fsName === undefined ? '' : ` in ${quote(fsName)} fs`);
}

/** @internal An entry below a directory. */
export function below({ fs, path, typed, fsName, workspace, shownAs }: Location, relative: string): Location {
  const shown = typed === '.' ? relative : join(typed, relative);
  return { fs, path: join(path, relative), typed: shown, fsName, workspace, shownAs };
}

/** @internal Such a path names a directory, and never a file. */
export const hasClosingSlash = ({ typed }: Location): boolean => fromNative(typed).endsWith('/');

/** @internal Before a file is written. */
export function refuseClosingSlash(at: Location): void {
  if (hasClosingSlash(at))
    throw new FsUsageError(`${label(at)} ends in a slash, so it cannot be a file. Write the file's own name after it.`);
}
