// Numbers, spelled one way whatever their notation, and never rounded.
import { limits } from '../../../util/limits';
import { count } from '../../../util/words';
import { SyntaxProblem } from '../syntax-problem';
import type { Data } from '../model';

const ZERO = 0x30;

/** Changing the base of a number takes more than linear time. */
function checkDigits(digits: number, offset: number): void {
  if (digits > limits.convertedDigits)
    throw new SyntaxProblem(`this number is past the limit of ${count(limits.convertedDigits, 'digit')}`, offset);
}

export function decimal(written: string, offset: number, shown = written): Data {
  const [, sign, whole, fraction = '', exponent] = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(written)!;
  if (exponent !== undefined) checkDigits(exponent.replace(/^[+-]/, '').length, offset);
  const digits = whole! + fraction;
  let [start, end] = [0, digits.length];
  while (digits.charCodeAt(start) === ZERO) start++;
  if (start === end) return { type: 'literal', value: '0', shown };
  while (digits.charCodeAt(end - 1) === ZERO) end--;
  const shift = whole!.length - end;
  const power = exponent === undefined ? shift : BigInt(exponent) + BigInt(shift);
  return { type: 'literal', value: `${sign === '-' ? '-' : ''}${digits.slice(start, end)}e${power}`, shown };
}

/** A whole number that starts with `0x`, `0o` or `0b`. */
export function prefixed(written: string, offset: number, shown?: string): Data {
  checkDigits(written.length - 2, offset);
  return decimal(String(BigInt(written)), offset, shown);
}
