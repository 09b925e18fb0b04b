// Strings that stand for a whole value: "<any/>", "<number/>" and "<number:1..2/>".
import type { Data } from './model';

const ANY = '<any/>';
const NUMBER = /^<number(?::(.*))?\/>$/s;
const BOUND = String.raw` *([+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?)? *`;
const RANGE = new RegExp(String.raw`^${BOUND}\.\.${BOUND}$`, 'i');

/** For what may be one, or may be meant as one. */
export const mentionsWildcard = (text: string): boolean => /<(?:any|number)(?: *\/>|:)/.test(text);

/** Undefined where it is no range of numbers. */
function rangeOf(text = '..'): [number, number] | undefined {
  const range = RANGE.exec(text);
  const [least, most] = [Number(range?.[1] ?? -Infinity), Number(range?.[2] ?? Infinity)];
  return range && least <= most ? [least, most] : undefined;
}

/** Judged before variables are filled in, since their values are plain text. */
export function fitsWildcard(expected: Data, actual: Data): boolean {
  if (expected.type !== 'string' || expected.tag !== undefined || expected.value[0] !== '<') return false;
  if (expected.value === ANY) return true;
  const number = NUMBER.exec(expected.value);
  if (!number || actual.type !== 'literal' || actual.tag !== undefined || !/^-?\d+(?:e-?\d+)?$/.test(actual.value))
    return false;
  const [least, most] = rangeOf(number[1])!;
  return least <= Number(actual.value) && Number(actual.value) <= most;
}

export function misuseOfWildcard(text: string): string | undefined {
  const number = NUMBER.exec(text);
  return number && !rangeOf(number[1])
    ? 'A range is two numbers, the lower first, as in <number:1.5..2.5/>. Either may be left out.'
    : undefined;
}
