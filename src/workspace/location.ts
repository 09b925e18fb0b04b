import { quote } from '../base/words';
import type { Location } from './workspace';

export type { Location };

/** @internal The location as the feature names it. */
export function label({ typed, fsName, shownAs }: Pick<Location, 'typed' | 'fsName' | 'shownAs'>): string {
  return shownAs ?? quote(typed) + (fsName === undefined ? '' : ` in ${quote(fsName)} fs`);
}

/** An entry below a directory. */
export function below(directory: Location, relative: string): Location {
  const typed = directory.typed === '.' ? relative : `${directory.typed.replace(/\/$/, '')}/${relative}`;
  return { ...directory, written: undefined, typed, path: `${directory.path.replace(/\/$/, '')}/${relative}` };
}
