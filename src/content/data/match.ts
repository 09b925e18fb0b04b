import { Pairing } from '../../base/pairing';
import { isAbsent } from './absent';
import type { ExpectedData } from './expected';
import type { KeyPath } from './key-path';
import type { Data } from './model';

type DataMap = Map<string, Data>;

/** Without `expected`, the value should not be there; without `actual`, it is missing. */
export interface DataDifference {
  path: KeyPath;
  expected?: Data;
  actual?: Data;
  /** For an item of a contained list that is there, but too early. */
  outOfOrder?: boolean;
}

function isEmpty(data: Data): boolean {
  return data.type === 'list' ? data.items.length === 0 : data.type === 'map' && data.entries.size === 0;
}

/** With `contains`, maps may have more keys, and a list's items appear in order among others. Empty is still empty. */
export function matchData({ data, patternOf }: ExpectedData, actualData: Data, contains: boolean): DataDifference[] {
  function compare(expected: Data, actual: Data, path: KeyPath): DataDifference[] {
    if (contains && isEmpty(expected) && !isEmpty(actual)) return [{ path, expected, actual }];
    if (expected.tag === actual.tag) {
      if (expected.type === 'map' && actual.type === 'map') return compareMaps(expected.entries, actual.entries, path);
      if (expected.type === 'list' && actual.type === 'list')
        return (contains ? findItems : compareItems)(expected.items, actual.items, path);
      if (
        expected.type === 'string' &&
        actual.type === 'string' &&
        patternOf(expected.value).matchesWhole(actual.value)
      )
        return [];
      if (expected.type === 'literal' && actual.type === 'literal' && expected.value === actual.value) return [];
    }
    return [{ path, expected, actual }];
  }

  const holds = (expected: Data, actual: Data): boolean => compare(expected, actual, []).length === 0;

  function compareItems(expected: Data[], actual: Data[], path: KeyPath): DataDifference[] {
    return Array.from({ length: Math.max(expected.length, actual.length) }, (_, i) => {
      const [wanted, found] = [expected[i], actual[i]];
      return wanted && found
        ? compare(wanted, found, [...path, i])
        : [{ path: [...path, i], expected: wanted, actual: found }];
    }).flat();
  }

  // Taking the earliest match for each item is never worse than taking a later one.
  function findItems(expected: Data[], actual: Data[], path: KeyPath): DataDifference[] {
    let next = 0;
    return expected.flatMap((wanted) => {
      for (let i = next; i < actual.length; i++) {
        if (!holds(wanted, actual[i]!)) continue;
        next = i + 1;
        return [];
      }
      const outOfOrder = actual.slice(0, next).some((item) => holds(wanted, item));
      const closest = outOfOrder ? undefined : closestItem(wanted, actual, next, path);
      return closest ?? [{ path, expected: wanted, actual: { type: 'list', items: actual }, outOfOrder }];
    });
  }

  /** The differences from the map that shares most with the wanted one, if it shares anything. */
  function closestItem(wanted: Data, items: Data[], from: number, path: KeyPath): DataDifference[] | undefined {
    if (wanted.type !== 'map') return undefined;
    let closest: DataDifference[] | undefined;
    for (let i = from; i < items.length; i++) {
      const differences = items[i]!.type === 'map' ? compare(wanted, items[i]!, [...path, i]) : undefined;
      if (differences && differences.length < (closest?.length ?? wanted.entries.size)) closest = differences;
    }
    return closest;
  }

  function keysMatching(key: string, actual: DataMap): string[] {
    const pattern = patternOf(key);
    if (pattern.literal !== undefined) return actual.has(pattern.literal) ? [pattern.literal] : [];
    const keys = [...actual.keys()];
    return pattern.indexesMatching(keys).map((i) => keys[i]!);
  }

  function compareMaps(expected: DataMap, actual: DataMap, path: KeyPath): DataDifference[] {
    const present = [...expected.keys()].filter((key) => !isAbsent(expected.get(key)!));
    const unwanted = new Map<string, Data>();
    for (const [key, value] of expected)
      if (isAbsent(value)) for (const name of keysMatching(key, actual)) unwanted.set(name, value);
    const literals = new Set(present.map((key) => patternOf(key).literal));
    const others = [...actual.keys()].filter((key) => !literals.has(key));
    const patterned = present.filter((key) => patternOf(key).literal === undefined);
    const pairing = new Pairing<string>();
    const unpaired = patterned.filter((key) => {
      const fitting = patternOf(key)
        .indexesMatching(others)
        .filter((i) => holds(expected.get(key)!, actual.get(others[i]!)!));
      return !pairing.add(key, fitting);
    });
    // What is left is paired by key alone, so that the report can show how the value differs.
    for (const key of unpaired) pairing.add(key, patternOf(key).indexesMatching(others));

    const differences = present.flatMap((key): DataDifference[] => {
      const wanted = expected.get(key)!;
      const { literal, source } = patternOf(key);
      const name = literal ?? others[pairing.itemOf(key) ?? -1];
      const found = name === undefined ? undefined : actual.get(name);
      return found ? compare(wanted, found, [...path, name!]) : [{ path: [...path, source], expected: wanted }];
    });
    const extra = contains ? [] : others.filter((key, i) => !pairing.isTaken(i) && !unwanted.has(key));
    const surplus = [...unwanted.keys(), ...extra].map((key) => ({
      path: [...path, key],
      expected: unwanted.get(key),
      actual: actual.get(key),
    }));
    return [...differences, ...surplus];
  }

  return compare(data, actualData, []);
}
