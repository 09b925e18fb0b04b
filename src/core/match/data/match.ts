// Compares parsed data with expected data, whatever format they came from.
import { remembered } from '../../util/lazy';
import { Pairing } from '../../util/pairing';
import type { Hit } from '../text/captures';
import type { Pattern } from '../text/pattern';
import { isAbsent } from './absent';
import type { ExpectedData } from './expected';
import { keyPath, type KeyPath } from './key-path';
import type { Data } from './model';
import { fitsWildcard } from './wildcards';

type DataMap = Map<string, Data>;

/** Without `expected`, the value should not be there; without `actual`, it is missing. */
export interface DataDifference<Ambiguity = unknown> {
  path: KeyPath;
  expected?: Data;
  actual?: Data;
  /** For an item of a contained list that is there, but too early. */
  outOfOrder?: boolean;
  /** For a key that should be absent: the reading in which it was found, if not the literal one. */
  ambiguities?: Ambiguity[];
}

function isEmpty(data: Data): boolean {
  return data.type === 'list' ? data.items.length === 0 : data.type === 'map' && data.entries.size === 0;
}

/** Such a map only lists absent keys, so it must hold for every candidate value, not just for one. */
function onlyForbids(data: Data): boolean {
  return (
    data.type === 'map' &&
    !isEmpty(data) &&
    [...data.entries.values()].every((value) => isAbsent(value) || onlyForbids(value))
  );
}

interface DataMatchOptions<Ambiguity> {
  contains: boolean;
  /** The patterns that an absent key may stand for. */
  readingsOf(key: Pattern): { value: Pattern; ambiguities: Ambiguity[] }[];
  /** For a key such as "a.b" that is there as one map in another. */
  asKeyPath(names: string[]): Ambiguity;
  /** Gets what the captures have matched. It is complete only where there is no difference. */
  hits?: Hit[];
}

/** With `contains`, maps may have more keys, and a list's items appear in order among others. Empty is still empty. */
export function matchData<Ambiguity>(
  { data, patternOf }: Pick<ExpectedData, 'data' | 'patternOf'>,
  actualData: Data,
  { contains, readingsOf, asKeyPath, hits = [] }: DataMatchOptions<Ambiguity>,
): DataDifference<Ambiguity>[] {
  type Difference = DataDifference<Ambiguity>;
  const readings = new Map<string, ReturnType<typeof readingsOf>>();

  function compare(expected: Data, actual: Data, path: KeyPath): Difference[] {
    if (fitsWildcard(expected, actual)) return [];
    if (contains && isEmpty(expected) && !isEmpty(actual)) return [{ path, expected, actual }];
    if (expected.tag === actual.tag) {
      if (expected.type === 'map' && actual.type === 'map') return compareMaps(expected.entries, actual.entries, path);
      if (expected.type === 'list' && actual.type === 'list')
        return (contains ? findItems : compareItems)(expected.items, actual.items, path);
      if (expected.type === 'string' && matchesText(expected, actual, path)) return [];
      if (expected.type === 'literal' && actual.type === 'literal' && expected.value === actual.value) return [];
    }
    return [{ path, expected, actual }];
  }

  function matchesText({ value, isBare }: Data & { type: 'string' }, actual: Data, path: KeyPath): boolean {
    const asSpelled =
      isBare && actual.type === 'literal' && actual.value !== 'null' && (actual.spelled ?? actual.shown);
    const [pattern, text] = [patternOf(value), actual.type === 'string' ? actual.value : asSpelled];
    if (typeof text !== 'string' || !pattern.matchesWhole(text)) return false;
    if (pattern.hasCaptures) hits.push({ pattern, text, where: keyPath(path) });
    return true;
  }

  /** A trial, which captures nothing unless it holds and is given the value's path. */
  function holds(expected: Data, actual: Data, path?: KeyPath): boolean {
    const before = hits.length;
    const isEqual = compare(expected, actual, path ?? []).length === 0;
    if (!isEqual || !path) hits.length = before;
    return isEqual;
  }

  function compareItems(expected: Data[], actual: Data[], path: KeyPath): Difference[] {
    return Array.from({ length: Math.max(expected.length, actual.length) }, (_, i) => {
      const [wanted, found] = [expected[i], actual[i]];
      return wanted && found
        ? compare(wanted, found, [...path, i])
        : [{ path: [...path, i], expected: wanted, actual: found }];
    }).flat();
  }

  // Taking the earliest match for each item is never worse than taking a later one.
  function findItems(expected: Data[], actual: Data[], path: KeyPath): Difference[] {
    let next = 0;
    return expected.flatMap((wanted) => {
      const violations = onlyForbids(wanted)
        ? actual.flatMap((item, i) => violationsIn(wanted, item, [...path, i]))
        : [];
      if (violations.length > 0) return violations;
      for (let i = next; i < actual.length; i++) {
        if (!holds(wanted, actual[i]!, [...path, i])) continue;
        next = i + 1;
        return [];
      }
      const outOfOrder = actual.slice(0, next).some((item) => holds(wanted, item));
      const closest = outOfOrder ? undefined : closestItem(wanted, actual, next, path);
      return closest ?? [{ path, expected: wanted, actual: { type: 'list', items: actual }, outOfOrder }];
    });
  }

  /** The differences from the map that shares most with the wanted one, if it shares anything. */
  function closestItem(wanted: Data, items: Data[], from: number, path: KeyPath): Difference[] | undefined {
    if (wanted.type !== 'map') return undefined;
    let closest: Difference[] | undefined;
    for (let i = from; i < items.length; i++) {
      const differences = items[i]!.type === 'map' ? compare(wanted, items[i]!, [...path, i]) : undefined;
      if (differences && differences.length < (closest?.length ?? wanted.entries.size)) closest = differences;
    }
    return closest;
  }

  const violationsIn = (wanted: Data, actual: Data, path: KeyPath): Difference[] =>
    compare(wanted, actual, path).filter(({ expected }) => expected && isAbsent(expected));

  function keysMatching(pattern: Pattern, actual: DataMap): string[] {
    if (pattern.literal !== undefined) return actual.has(pattern.literal) ? [pattern.literal] : [];
    const keys = [...actual.keys()];
    return pattern.indexesMatching(keys).map((i) => keys[i]!);
  }

  function nestedAt(names: string[], entries: DataMap): Data | undefined {
    const value = entries.get(names[0]!);
    return names.length === 1 ? value : value?.type === 'map' ? nestedAt(names.slice(1), value.entries) : undefined;
  }

  /** The keys that should be absent and are present, grouped by the key of the actual map that they are under. */
  function unwantedIn(expected: DataMap, actual: DataMap, path: KeyPath): Map<string, Difference[]> {
    const unwanted = new Map<string, Difference[]>();
    const note = (name: string, found: Difference[]): void => {
      if (found.length > 0 && !unwanted.has(name)) unwanted.set(name, found);
    };
    for (const [key, value] of expected) {
      const pattern = patternOf(key);
      if (pattern.literal === undefined && onlyForbids(value))
        for (const name of keysMatching(pattern, actual))
          note(name, violationsIn(value, actual.get(name)!, [...path, name]));
      if (!isAbsent(value)) continue;
      for (const { value: reading, ambiguities } of remembered(readings, key, () => readingsOf(pattern))) {
        for (const name of keysMatching(reading, actual))
          note(name, [{ path: [...path, name], expected: value, actual: actual.get(name), ambiguities }]);
      }
      const names = pattern.literal?.replace(/^\$\./, '').split('.') ?? [];
      const nested = names.length > 1 ? nestedAt(names, actual) : undefined;
      if (nested)
        note(key, [{ path: [...path, ...names], expected: value, actual: nested, ambiguities: [asKeyPath(names)] }]);
    }
    return unwanted;
  }

  function compareMaps(expected: DataMap, actual: DataMap, path: KeyPath): Difference[] {
    const present = [...expected.keys()].filter((key) => !isAbsent(expected.get(key)!));
    const unwanted = unwantedIn(expected, actual, path);
    const literals = new Set(present.map((key) => patternOf(key).literal));
    const others = [...actual.keys()].filter((key) => !literals.has(key));
    const patterned = present.filter((key) => patternOf(key).literal === undefined);
    const pairing = new Pairing<string>();
    const unpaired = patterned.filter((key) => {
      const fitting = patternOf(key)
        .indexesMatching(others)
        .filter((i) => holds(expected.get(key)!, actual.get(others[i]!)!));
      const names = fitting.map((i) => others[i]!);
      if (patternOf(key).hasCaptures && names.length > 0)
        hits.push({ pattern: patternOf(key), text: names[0]!, where: `a key of ${keyPath(path)}`, fitting: names });
      return !pairing.add(key, fitting);
    });
    // What is left is paired by key alone, so that the report can show how the value differs.
    for (const key of unpaired) pairing.add(key, patternOf(key).indexesMatching(others));

    const differences = present.flatMap((key): Difference[] => {
      const wanted = expected.get(key)!;
      const { literal, source } = patternOf(key);
      const name = literal ?? others[pairing.itemOf(key) ?? -1];
      const found = name === undefined ? undefined : actual.get(name);
      if (literal === undefined && onlyForbids(wanted) && name !== undefined && unwanted.has(name)) return [];
      return found ? compare(wanted, found, [...path, name!]) : [{ path: [...path, source], expected: wanted }];
    });
    const extra = contains ? [] : others.filter((key, i) => !pairing.isTaken(i) && !unwanted.has(key));
    const surplus = extra.map((key) => ({ path: [...path, key], actual: actual.get(key) }));
    return [...differences, ...[...unwanted.values()].flat(), ...surplus];
  }

  return compare(data, actualData, []);
}
