import { FsUsageError } from '../../util/errors';
import { braceExpansion } from '../../util/libraries';
import { limits } from '../../util/limits';
import { count } from '../../util/words';
import { withoutEscapes } from './glob-names';

// Far below where the library would stop expanding and say nothing.
const MOST_BRACES = 100;

export function hasUnclosedBrace(glob: string): boolean {
  return [...withoutEscapes(glob)].reduce((open, one) => Math.max(0, open + ({ '{': 1, '}': -1 }[one] ?? 0)), 0) > 0;
}

/** The globs that bash makes of one, with their escapes. */
export function expandBraces(glob: string): string[] {
  if (!glob.includes('{')) return [glob];
  const most = limits.globAlternatives;
  const lifted: string[] = [];
  // The library would drop escapes, and take "${" for a variable.
  const text = glob.replace(/\\.|\$/gs, (token) => `\0${lifted.push(token) - 1}\0`);
  const isTooNested = text.split('{').length > MOST_BRACES;
  const globs = isTooNested
    ? []
    : braceExpansion().expand(text, { max: most + 1, maxLength: (most + 1) * (text.length + 20) });
  if (isTooNested || globs.length > most)
    throw new FsUsageError(`its braces are past the limit of ${count(most, 'alternative')}`);
  return [...new Set(globs)].map((one) => one.replace(/\0(\d+)\0/g, (_, index: string) => lifted[Number(index)]!));
}
