// The expected data, changed as little as it takes to equal what is there.
import { Pairing } from '../../../../core/util/pairing';
import { isAbsent, misuseOfAbsent } from '../../../../core/match/data/absent';
import type { ExpectedData } from '../../../../core/match/data/expected';
import { matchData } from '../../../../core/match/data/match';
import { type Data, membersOf } from '../../../../core/match/data/model';
import type { LiftedText, Part } from '../../../../core/match/text/placeholders';
import { asKeyPath, keyReadings } from '../../../../core/match/data/key-readings';
import { align } from '../../align';
import { compact, LESS_THAN, escapeText, swap, type Escaping } from '../escaping';
import { reviseText } from '../text';
import { mentionsWildcard } from '../../../../core/match/data/wildcards';

type MapEntries = Map<string, Data>;

/** Strings in the result are escaped, with tokens for placeholders. A value that still matches is returned as the same object. */
export class Reviser {
  /** For a value that has changed, the one that it was. */
  readonly origins = new Map<Data, Data>();

  constructor(
    private readonly lifted: LiftedText,
    private readonly patternOf: ExpectedData['patternOf'],
    private readonly escaping: Escaping,
  ) {}

  holds(data: Data, actual: Data, contains = false): boolean {
    return (
      matchData({ data, patternOf: this.patternOf }, actual, { contains, readingsOf: keyReadings, asKeyPath })
        .length === 0
    );
  }

  revise(old: Data | undefined, actual: Data): Data {
    if (old && this.holds(old, actual)) return old;
    const revised = this.changed(old, actual);
    if (old) this.origins.set(revised, old);
    return revised;
  }

  private changed(old: Data | undefined, actual: Data): Data {
    if (actual.type === 'list')
      return { ...actual, items: this.items(old?.type === 'list' ? old.items : [], actual.items) };
    if (actual.type === 'map')
      return { ...actual, entries: this.entries(old?.type === 'map' ? old.entries : new Map(), actual.entries) };
    if (actual.type === 'literal') return actual;
    const { escaping, lifted } = this;
    const parts =
      old?.type === 'string'
        ? reviseText(lifted.partsOf(old.value), actual.value, escaping)
        : escapeText(actual.value, escaping);
    return { ...actual, value: this.typed(parts) };
  }

  private typed(parts: Part[]): string {
    const isMarker = misuseOfAbsent(parts) || parts.some((part) => typeof part === 'string' && mentionsWildcard(part));
    return this.lifted.lift(
      isMarker ? compact(swap(parts, /<(?=[\s/\\]*absent|any|number)/i, () => LESS_THAN)) : parts,
    );
  }

  private items(olds: Data[], actuals: Data[]): Data[] {
    const weigh = (old: Data, actual: Data): number => {
      if (old.type !== 'map' || actual.type !== 'map') return old.type === actual.type ? 1 : 0.5;
      const shared = [...old.entries].filter(
        ([key, value]) => actual.entries.has(key) && this.holds(value, actual.entries.get(key)!),
      );
      // A placeholder holds for many items, so it says little of which one this is.
      const isLoose = (value: Data): boolean => value.type === 'string' && this.lifted.partsOf(value.value).length > 1;
      return shared.reduce((weight, [, value]) => weight + (isLoose(value) ? 0.01 : 1), 1);
    };
    const pairs = align(
      olds.length,
      actuals.length,
      (old, now) => this.holds(olds[old]!, actuals[now]!),
      (old, now) => weigh(olds[old]!, actuals[now]!),
    );
    const oldAt = new Map(pairs.map((now, old) => [now, olds[old]]));
    // An item that has only moved keeps its placeholders.
    const loose = new Set(olds.filter((old, i) => pairs[i] === undefined || !this.holds(old, actuals[pairs[i]]!)));
    const movedTo = actuals.map((actual, now) => {
      const own = oldAt.get(now);
      const moved =
        own && !loose.has(own) ? undefined : [...loose].slice(0, 100).find((old) => this.holds(old, actual));
      if (moved) loose.delete(moved);
      return moved;
    });
    const moved = new Set(movedTo);
    return actuals.map(
      (actual, now) => movedTo[now] ?? this.revise(moved.has(oldAt.get(now)) ? undefined : oldAt.get(now), actual),
    );
  }

  private entries(olds: MapEntries, actuals: MapEntries): MapEntries {
    const names = [...actuals.keys()];
    const positionOf = new Map(names.map((name, position) => [name, position]));
    const present = [...olds.keys()].filter((key) => !isAbsent(olds.get(key)!));
    const pairing = new Pairing<string>();
    const patterned = present.filter((key) => {
      const { literal } = this.patternOf(key);
      if (literal !== undefined && positionOf.has(literal)) pairing.add(key, [positionOf.get(literal)!]);
      return literal === undefined;
    });
    const fitting = (key: string): number[] => this.patternOf(key).indexesMatching(names);
    const holding = (key: string): number[] =>
      fitting(key).filter((i) => this.holds(olds.get(key)!, actuals.get(names[i]!)!));
    for (const key of patterned.filter((one) => !pairing.add(one, holding(one)))) pairing.add(key, fitting(key));

    // A new key follows the one that it follows in what is there.
    const newFrom = (start: number): [string, Data][] => {
      const added: [string, Data][] = [];
      for (let at = start; at < names.length && !pairing.isTaken(at); at++)
        added.push([
          this.typed(escapeText(names[at]!, this.escaping)),
          this.revise(undefined, actuals.get(names[at]!)!),
        ]);
      return added;
    };
    const kept = [...olds].flatMap(([key, old]): [string, Data][] => {
      const at = pairing.itemOf(key);
      if (at !== undefined) return [[key, this.revise(old, actuals.get(names[at]!)!)], ...newFrom(at + 1)];
      const alone: Data = { type: 'map', entries: new Map([[key, old]]) };
      return isAbsent(old) && this.holds(alone, { type: 'map', entries: actuals }, true) ? [[key, old]] : [];
    });
    return new Map([...newFrom(0), ...kept]);
  }
}

/** The keys or positions of a map or list, each with its value. */
export const isNested = (data: Data): boolean => membersOf(data).length > 0;
