import { limits } from '../../util/limits';
import { count, quote } from '../../util/words';
import { SyntaxProblem } from './yaml-source';

/** The values of a data file. A tag is a YAML application's own, such as `!Ref`. */
export type Data = { tag?: string } & (
  | { type: 'string'; value: string }
  | { type: 'literal'; value: string; shown: string }
  | { type: 'list'; items: Data[] }
  | { type: 'map'; entries: Map<string, Data> }
);

/** `true`, `false`, `null`, and what else is compared by its spelling. */
export function literal(value: unknown): Data {
  return { type: 'literal', value: String(value), shown: String(value) };
}

/** Readers disagree on which of two equal keys counts, so neither is trusted. */
export function addEntry(entries: Map<string, Data>, key: string, value: Data, offset: number): void {
  if (entries.has(key)) throw new SyntaxProblem(`the key ${quote(key)} is there twice`, offset);
  entries.set(key, value);
}

/** Gives a function to call for the values that are read, which says how many there have been. */
export function valueCounter(): (offset: number, more?: number) => number {
  let values = 0;
  return (offset, more = 1) => {
    if ((values += more) <= limits.dataValues) return values;
    throw new SyntaxProblem(`it expands past the limit of ${count(limits.dataValues, 'value')}`, offset);
  };
}
