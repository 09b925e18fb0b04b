import { diff } from '../../core/util/libraries';

/** For each old item, the position of the new one that it is or has become. The order is kept. */
type Alignment = (number | undefined)[];

// Past this, the diff gives up, and no two items count as the same.
const MOST_EDITS = 2000;
const MOST_WEIGHINGS = 250_000;

type Weigh = (old: number, now: number) => number;

/** Pairs the changed items between two unchanged ones, for the greatest total weight. */
function pairByWeight(pairs: Alignment, olds: number[], nows: number[], weigh?: Weigh): void {
  if (!weigh) return;
  if (olds.length * nows.length > MOST_WEIGHINGS) {
    olds.slice(0, nows.length).forEach((old, i) => (pairs[old] = weigh(old, nows[i]!) > 0 ? nows[i] : undefined));
    return;
  }
  const best = Array.from({ length: olds.length + 1 }, () => new Float64Array(nows.length + 1));
  for (let i = olds.length - 1; i >= 0; i--)
    for (let j = nows.length - 1; j >= 0; j--)
      best[i]![j] = Math.max(best[i + 1]![j]!, best[i]![j + 1]!, weigh(olds[i]!, nows[j]!) + best[i + 1]![j + 1]!);
  for (let [i, j] = [0, 0]; i < olds.length && j < nows.length;) {
    const weight = weigh(olds[i]!, nows[j]!);
    if (weight > 0 && best[i]![j] === weight + best[i + 1]![j + 1]!) pairs[olds[i++]!] = nows[j++];
    else if (best[i]![j] === best[i + 1]![j]) i++;
    else j++;
  }
}

/** Items that are the same are paired first. Those between them are paired where `weigh` gives more than 0. */
export function align(
  oldLength: number,
  newLength: number,
  isSame: (old: number, now: number) => boolean,
  weigh?: Weigh,
): Alignment {
  const pairs: Alignment = Array.from({ length: oldLength }, () => undefined);
  if (oldLength === 0) return pairs;
  const [allOld, allNew] = [[...pairs.keys()], Array.from({ length: newLength }, (_, i) => i)];
  const changes = diff().diffArrays(allOld, allNew, { comparator: isSame, maxEditLength: MOST_EDITS });
  let [old, now, oldFrom, newFrom] = [0, 0, 0, 0];
  for (const { added, removed, count } of changes ?? []) {
    if (added) now += count;
    else if (removed) old += count;
    else {
      pairByWeight(pairs, allOld.slice(oldFrom, old), allNew.slice(newFrom, now), weigh);
      for (let i = 0; i < count; i++) pairs[old++] = now++;
      [oldFrom, newFrom] = [old, now];
    }
  }
  pairByWeight(pairs, allOld.slice(oldFrom), allNew.slice(newFrom), weigh);
  return pairs;
}

/**
 * For each string of `after`, the index of the equal one in `before` that it continues, if any. The common start and
 * end are paired first, so they are kept even where the rest is too different for a diff.
 */
export function sourceIndexes(before: readonly string[], after: readonly string[]): (number | undefined)[] {
  const sources = after.map((): number | undefined => undefined);
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  for (; start < shorter && before[start] === after[start]; start++) sources[start] = start;
  for (; start + end < shorter && before.at(-1 - end) === after.at(-1 - end); end++)
    sources[after.length - 1 - end] = before.length - 1 - end;

  const isSame = (old: number, now: number): boolean => before[start + old] === after[start + now];
  align(before.length - start - end, after.length - start - end, isSame).forEach((now, old) => {
    if (now !== undefined) sources[start + now] = start + old;
  });
  return sources;
}
