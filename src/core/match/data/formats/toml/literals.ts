// TOML's values that have no quotes. The library would round numbers and times, and take 30 February for a day in March.
import { quote, shorten } from '../../../../util/words';
import { SyntaxProblem } from '../../syntax-problem';
import { literal, type Data } from '../../model';
import { decimal, prefixed } from '../numbers';

const DECIMAL = /^[+-]?(?:0|[1-9][\d_]*)(?:\.[\d_]+)?(?:[eE][+-]?[\d_]+)?$/;
const PREFIXED = /^0(?:x[\da-fA-F_]+|o[0-7_]+|b[01_]+)$/;
const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:$|[Tt ](?=.))/;
const TIME = /^((?:[01]\d|2[0-3]):[0-5]\d)(?::([0-5]\d|60)(?:\.(\d+))?)?([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/;

function number(written: string, offset: number): Data | undefined {
  if (DECIMAL.test(written) && !/(?<!\d)_|_(?!\d)/.test(written))
    return decimal(written.replaceAll('_', ''), offset, written);
  if (PREFIXED.test(written) && !/^0._|__|_$/.test(written))
    return prefixed(written.replaceAll('_', ''), offset, written);
  return undefined;
}

function isDay(year: number, month: number, day: number): boolean {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/** One spelling for each date, time and offset. One instant at two offsets is two values. */
function moment(written: string): string | undefined {
  const [start = '', year, month, day] = DATE.exec(written) ?? [];
  if (start && !isDay(Number(year), Number(month), Number(day))) return undefined;
  if (start === written) return written;
  const [, minute, second = '00', fraction = '', zone = ''] = TIME.exec(written.slice(start.length)) ?? [];
  if (minute === undefined || (zone && !start)) return undefined;
  const offset = zone.replace(/^(?:z|[+-]00:00)$/, 'Z');
  return `${start.slice(0, 10)}T${minute}:${second}.${fraction.replace(/(?<!0)0+$/, '')}${offset}`;
}

export function tomlLiteral(written: string, offset: number): Data {
  if (written === 'true' || written === 'false') return literal(written);
  if (/^[+-]?(inf|nan)$/.test(written)) {
    const value = written.endsWith('nan') ? NaN : written.startsWith('-') ? -Infinity : Infinity;
    return { type: 'literal', value: String(value), shown: written };
  }
  const data = number(written, offset);
  if (data) return data;
  const value = moment(written);
  if (value !== undefined) return { type: 'literal', value, shown: written };
  throw new SyntaxProblem(
    `${quote(shorten(written, 60))} is not a number, a boolean, a date or a time, and has no quotes`,
    offset,
  );
}
