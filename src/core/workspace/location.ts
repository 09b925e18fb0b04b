import { quote } from '../util/words';
import { join } from '../filesystem/paths';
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
