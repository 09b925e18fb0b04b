// Text that content must have for a pattern to be found in it. Looking for that in the bytes spares decoding most files.
import type { FileCheck } from '../filesystems/extras';
import { OTHER_ENCODINGS, UTF8, type Encoding } from './encodings';
import type { Pattern } from './pattern';
import { mostTelling, needsOfText, readSimple } from './simple-expression';

const MOST_CLUES = 16;

/** The characters that a normal form turns into ASCII and nothing else. */
export const BECOMING_ASCII: Record<string, string> = { K: '\u212a', ';': '\u037e', '`': '\u1fef' };

const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);
const known = new WeakMap<Pattern, string[] | undefined>();

function findClues({ parts, literal }: Pattern): string[] | undefined {
  const needs = mostTelling(
    parts.flatMap((part) => (typeof part === 'string' ? needsOfText(part) : [readSimple(part.expression)?.needs])),
  );
  if (!needs || needs.length > MOST_CLUES) return undefined;
  if (literal !== undefined && isAscii(literal)) return needs;
  // Each normal form is tried, and in one of them a last "e" may be part of "é".
  const starts = needs.map((text) => [...text.slice(0, -1)]);
  if (starts.some((start) => start.every((character) => character in BECOMING_ASCII))) return undefined;
  const standIns = starts.flat().flatMap((character) => BECOMING_ASCII[character] ?? []);
  return [...new Set([...starts.map((start) => start.join('')), ...standIns])];
}

/** Content that has the pattern has one of these, in whatever encoding, normal form and line ending it is read. */
function cluesOf(pattern: Pattern): string[] | undefined {
  if (!known.has(pattern)) known.set(pattern, findClues(pattern));
  return known.get(pattern);
}

const encoded = (clues: string[], encoding: Encoding): Buffer[] => clues.flatMap((clue) => encoding.encode(clue) ?? []);

/** False where the bytes, in this encoding, surely lack the pattern. */
export function mayHold(bytes: Buffer, encoding: Encoding, pattern: Pattern): boolean {
  const clues = cluesOf(pattern);
  return !clues || encoded(clues, encoding).some((clue) => bytes.includes(clue));
}

/** A check that only files pass in which `search` finds all the patterns absent. */
export function absenceCheck(patterns: Pattern[]): FileCheck | undefined {
  // Other text may be undecidable, which is not absent.
  if (!patterns.every((pattern) => cluesOf(pattern) && isAscii(pattern.source))) return undefined;
  const clues = [...new Set(patterns.flatMap((pattern) => cluesOf(pattern)!))];
  // ASCII is the same in Latin-1, and comes with a NUL in the others.
  const wide = OTHER_ENCODINGS.filter(({ unit }) => unit > 1);
  return { lacks: encoded(clues, UTF8), lacksBesideNul: wide.flatMap((encoding) => encoded(clues, encoding)) };
}
