import { limits } from '../../base/limits';
import { count, quote } from '../../base/words';
import { SyntaxProblem } from '../yaml-source';

/** JSON and YAML values. A tag is a YAML application's own, such as `!Ref`. */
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

/** A decimal number, spelled one way whatever its notation, and never rounded. */
export function decimal(shown: string): Data {
  const [, sign, whole, fraction = '', exponent = '0'] = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(shown)!;
  const digits = (whole! + fraction).replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  const power = BigInt(exponent) + BigInt(digits.length - length - fraction.length);
  return {
    type: 'literal',
    shown,
    value: length === 0 ? '0' : `${sign === '-' ? '-' : ''}${digits.slice(0, length)}e${power}`,
  };
}

/** Readers disagree on which of two equal keys counts, so neither is trusted. */
export function addEntry(entries: Map<string, Data>, key: string, value: Data, offset: number): void {
  if (entries.has(key)) throw new SyntaxProblem(`the key ${quote(key)} is there twice`, offset);
  entries.set(key, value);
}

/** Gives a function to call for each value that is read. */
export function valueCounter(): (offset: number) => void {
  let values = 0;
  return (offset) => {
    if (++values > limits.dataValues)
      throw new SyntaxProblem(`it expands past the limit of ${count(limits.dataValues, 'value')}`, offset);
  };
}
