import { diff } from '../../core/util/libraries';

// Past this, what lies between the equal start and the equal end counts as all new.
const MOST_DIFFERENCES = 2000;

/** For each item of `after`, the index of the item of `before` that it continues, if any. The indexes rise. */
export function align(before: readonly string[], after: readonly string[]): (number | undefined)[] {
  const sources = after.map((): number | undefined => undefined);
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  for (; start < shorter && before[start] === after[start]; start++) sources[start] = start;
  for (; start + end < shorter && before.at(-1 - end) === after.at(-1 - end); end++)
    sources[after.length - 1 - end] = before.length - 1 - end;

  const middleOf = (items: readonly string[]): string[] => items.slice(start, items.length - end);
  const changes = diff().diffArrays(middleOf(before), middleOf(after), { maxEditLength: MOST_DIFFERENCES });
  let [from, to] = [start, start];
  for (const { added, removed, count } of changes ?? []) {
    if (!added && !removed) for (let i = 0; i < count; i++) sources[to + i] = from + i;
    if (!added) from += count;
    if (!removed) to += count;
  }
  return sources;
}
