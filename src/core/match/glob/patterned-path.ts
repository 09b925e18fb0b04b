import { FsUsageError } from '../../util/errors';
import type { Unexpanded } from '../../util/variables';
import { quote } from '../../util/words';
import { expandParts, Pattern } from '../text/pattern';
import { joinPlaceholders, splitNames, splitPlaceholders, type Part, hasPlaceholder } from '../text/placeholders';
import { baseOf } from './routes';

/** A path with placeholders. The first of the names has one. */
export interface PatternedPath {
  /** The plain directories that it starts with. */
  base: string;
  names: Pattern[];
}

/** Undefined for a path without placeholders. */
export function patternedPath({ typed, variables }: Unexpanded): PatternedPath | undefined {
  return hasPlaceholder(typed) ? patternedPathOf(expandParts(splitPlaceholders(typed), variables)) : undefined;
}

export function patternedPathOf(parts: Part[]): PatternedPath {
  const all = splitNames(parts).map((name) => new Pattern(name));
  const first = all.findIndex(({ literal }) => literal === undefined);
  const names = all.slice(first).filter(({ literal }) => literal !== '' && literal !== '.');
  if (names.some(({ literal }) => literal === '..'))
    throw new FsUsageError(`The path ${quote(joinPlaceholders(parts))} has ".." after a placeholder.`);
  const fixed = all.slice(0, first).map(({ source }) => source);
  return { base: baseOf(fixed), names };
}
