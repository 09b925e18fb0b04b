// A reading is one way to interpret what a step says. A negative check must hold in every reading, so that it cannot
// pass only because it was misunderstood.
import type { Unexpanded } from '../util/variables';

/** One point on which a reading differs from the literal text, and how to write the step so that it is clear. */
export interface Ambiguity {
  /** Completes "read …" in a message, as "as a glob" does. */
  readAs: string;
  /** Each meaning, and how to write it so that it has no other. */
  ways: [meaning: string, spelling: string][];
  /** The text may well be meant as it is written, so what only this reading finds gives a warning, and no failure. */
  isDoubt?: boolean;
}

export const isDoubtful = ({ ambiguities }: { ambiguities: Ambiguity[] }): boolean =>
  ambiguities.some(({ isDoubt }) => isDoubt);

export interface Reading<T> {
  value: T;
  /** None for the text as it is written. */
  ambiguities: Ambiguity[];
}

/** Gives another reading of the value, or undefined where this ambiguity does not arise in it. */
export type Rereader<T> = (value: T) => { value: T; ambiguity: Ambiguity } | undefined;

/** The value as it is, and under every combination of the rereaders. The nearest to what is written come first. */
export function readingsOf<T>(value: T, rereaders: readonly Rereader<T>[]): Reading<T>[] {
  const readings: Reading<T>[] = [{ value, ambiguities: [] }];
  for (const reread of rereaders) {
    for (const reading of [...readings]) {
      const other = reread(reading.value);
      if (other) readings.push({ value: other.value, ambiguities: [...reading.ambiguities, other.ambiguity] });
    }
  }
  return readings.sort((a, b) => a.ambiguities.length - b.ambiguities.length);
}

/** A rereader for a part of a larger value. */
export function onField<T, Key extends keyof T>(key: Key, reread: Rereader<T[Key]>): Rereader<T> {
  return (whole) => {
    const other = reread(whole[key]);
    return other && { value: { ...whole, [key]: other.value }, ambiguity: other.ambiguity };
  };
}

/** The text with `$NAME` as the scenario's commands have it. `plainDollar` is how to write a `$` that starts no name. */
export function asInShell(text: Unexpanded, plainDollar: string): ReturnType<Rereader<Unexpanded>> {
  const { variables, added = [] } = text.variables.withThoseOfCommands(text.typed) ?? {};
  if (!variables) return undefined;
  const references = new RegExp(`(?<!\\\\)\\$(?:\\{(${added.join('|')})\\}|(${added.join('|')})\\b)`, 'g');
  // The path of a temporary directory would be another in the next run.
  const lasting = (value: string): string =>
    ['${CWD}', '${TEMP_HOME}', '${TEMP_DIR}'].find((name) => text.variables.expand(name) === value) ?? value;
  const ways: Ambiguity['ways'] = [
    ['its value', text.typed.replace(references, (reference) => lasting(variables.expand(reference)))],
    ['these characters', text.typed.replace(references, (reference) => plainDollar + reference.slice(1))],
  ];
  const readAs = `with ${added.map((name) => `$${name}`).join(' and ')} as commands have it`;
  return { value: { ...text, variables }, ambiguity: { readAs, ways, isDoubt: true } };
}
