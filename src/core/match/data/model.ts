import { limits } from '../../util/limits';
import { count, quote } from '../../util/words';
import { SyntaxProblem } from './syntax-problem';

/** The values of a data file. `tag` is a custom type, such as `!Ref`, in a format that has those. */
export type Data = { tag?: string } &
  /** `isBare`: YAML without quotes, which a placeholder keeps from being read as a number. */
  (
    | { type: 'string'; value: string; isBare?: boolean }
    /** `spelled` is as the text has it, where `shown` differs. */
    | { type: 'literal'; value: string; shown: string; spelled?: string }
    | { type: 'list'; items: Data[] }
    | { type: 'map'; entries: Map<string, Data> }
  );

/** How one data format is read. `formats/index.ts` lists them. */
export interface FormatReader {
  /** Applied before `parse`, so that the offsets of errors refer to its result. */
  foldLineEndings(text: string): string;
  /** Throws a `SyntaxProblem`. */
  parse(text: string): Data;
  /** For text in a feature: throws a `SyntaxProblem` for what is valid, but surely not meant. */
  checkExpected?(text: string): void;
  /** Whether valid text holds no data. By default, whether it is all white space. */
  isBlank?(text: string): boolean;
}

/** `true`, `false`, `null`, and what else is compared by its spelling. */
export function literal(value: unknown): Data {
  return { type: 'literal', value: String(value), shown: String(value) };
}

export function membersOf(data: Data): [string | number, Data][] {
  return data.type === 'map' ? [...data.entries] : data.type === 'list' ? [...data.items.entries()] : [];
}

/** Parsers disagree on which of two equal keys counts, so a repeated key is an error. */
export function addEntry(entries: Map<string, Data>, key: string, value: Data, offset: number): void {
  if (entries.has(key)) throw new SyntaxProblem(`the key ${quote(key)} is there twice`, offset);
  entries.set(key, value);
}

/** Gives a function that counts parsed values, returns the total so far, and throws past the limit. */
export function valueCounter(): (offset: number, more?: number) => number {
  let values = 0;
  return (offset, more = 1) => {
    if ((values += more) <= limits.dataValues) return values;
    throw new SyntaxProblem(`it expands past the limit of ${count(limits.dataValues, 'value')}`, offset);
  };
}
