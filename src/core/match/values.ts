// The small values that sentences and tags hold.
import { FsUsageError } from '../util/errors';
import { octal, quote, shorten, suggest } from '../util/words';

export function parseMode(text: string): number {
  const digits = /^(?:0o)?(0*[0-7]{1,4})$/.exec(text)?.[1];
  if (digits) return parseInt(digits, 8);
  const guess =
    /^[1-9]\d*$/.test(text) && Number(text) <= 0o7777 ? ` If that is decimal, write ${octal(Number(text))}.` : '';
  throw new FsUsageError(
    `${quote(shorten(text, 40))} is not a mode. Modes are octal, as for chmod: 644, 0755 or 0o755.${guess}`,
  );
}

export function requireMode(mode: number): void {
  if (!Number.isInteger(mode) || mode < 0 || mode > 0o7777)
    throw new FsUsageError(`${JSON.stringify(mode) ?? mode} is not a mode. Give a number such as 0o755.`);
}

/** Setuid, setgid and sticky count only where the expected mode has one of them. */
export function comparableMode(actual: number, expected: number): number {
  return expected & 0o7000 ? actual : actual & 0o777;
}

const UNITS = { B: 1, byte: 1, bytes: 1, kB: 1e3, MB: 1e6, GB: 1e9, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };

/** `1.5 kB` in bytes. */
export function parseSize(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/i.exec(text) ?? [];
  if (unit === undefined)
    throw new FsUsageError(`${quote(text)} is not a size. Write a number and a unit, as in 1.5 kB.`);
  const factor = Object.entries(UNITS).find(([name]) => name.toLowerCase() === unit.toLowerCase())?.[1];
  if (!factor) throw new FsUsageError(`${quote(unit)} is not a unit of size. ${suggest(unit, Object.keys(UNITS))}`);
  // 1.005 * 1000 is not 1005 in floating point.
  return Number((Number(number) * factor).toPrecision(15));
}

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** Milliseconds since 1970. Without a zone the time is UTC, so that a feature means the same everywhere. */
export function parseTime(text: string): number {
  const [, date, clock = '00:00', zone = 'Z'] = ISO_8601.exec(text) ?? [];
  const time = Date.parse(`${date}T${clock}${zone.length === 3 ? `${zone}:00` : zone}`);
  // Date.parse rolls 30 February over into March.
  if (!Number.isNaN(time) && new Date(`${date}T00:00Z`).toISOString().startsWith(date!)) return time;
  throw new FsUsageError(
    `${quote(text)} is not a real date in ISO 8601. Write it as 2024-01-31 or 2024-01-31T12:00:00Z.`,
  );
}

const NOTATIONS = {
  hex: {
    stray: /[^0-9a-f\s]/i,
    whole: (digits: string) => digits.length % 2 === 0,
    problem: 'has an odd number of digits',
  },
  base64: {
    stray: /[^\w+/=\s-]/,
    whole: (digits: string) =>
      /^[^=]*={0,2}$/.test(digits) && (digits.endsWith('=') ? digits.length % 4 === 0 : digits.length % 4 !== 1),
    problem: 'is cut short, or has "=" in the wrong place',
  },
};

export type Notation = keyof typeof NOTATIONS;

/** Strictly: `Buffer.from` would drop what it cannot read. White space is skipped. */
export function parseBinary(text: string, notation: Notation): Buffer {
  const { stray, whole, problem } = NOTATIONS[notation];
  const at = text.search(stray);
  if (at >= 0) {
    const lines = text.slice(0, at).split('\n');
    throw new FsUsageError(
      `Line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${quote(text[at]!)} is not a ${notation} character.`,
    );
  }
  const digits = text.replace(/\s/g, '');
  if (!whole(digits)) throw new FsUsageError(`The ${notation} content ${problem} (${digits.length} characters).`);
  return Buffer.from(digits, notation);
}

/** Its owner may not read, write or enter it. */
export function isRestricted(kind: string, mode: number): boolean {
  const full = kind === 'directory' ? 0o700 : 0o600;
  return (mode & full) !== full;
}
