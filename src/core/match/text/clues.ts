// Text that content must have for a pattern to be found in it. Looking for that in the bytes spares decoding most files.
import type { FileCheck, Needle } from '../../filesystem/extras';
import { UTF8, WIDE_ENCODINGS, type Encoding } from './encodings';
import type { Pattern } from './pattern';
import { isPath } from './placeholders';
import { mostTelling, needsOfText, readSimple } from './simple-expression';

const MOST_CLUES = 16;

/** The characters that a normal form turns into ASCII and nothing else. */
export const BECOMING_ASCII: Record<string, string> = { K: '\u212a', ';': '\u037e', '`': '\u1fef' };

interface Clue {
  text: string;
  /** What follows is this character, or one past ASCII: a normal form may make a last "e" out of "é". */
  next?: string;
}

export const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);
const known = new WeakMap<Pattern, Clue[] | undefined>();

const PAST_ASCII = /\\(?:[pP]|[xu]\{0*(?:[89a-f][\da-f]|[1-9a-f][\da-f]{2})|x[89a-f]|u(?!\{|00[0-7])|[23][0-7]{2})/i;

/** It names such a character by its number, or a class such as `\p{Cyrillic}`. */
export const escapesPastAscii = ({ parts }: Pattern): boolean =>
  parts.some(
    (part) => typeof part !== 'string' && !isPath(part) && PAST_ASCII.test(part.expression.replaceAll('\\\\', '')),
  );

function findClues({ parts, literal }: Pattern): Clue[] | undefined {
  const needs = mostTelling(
    parts.flatMap((part) => (typeof part === 'string' ? needsOfText(part) : [readSimple(part.expression)?.needs])),
  );
  if (!needs || needs.length > MOST_CLUES) return undefined;
  if (literal !== undefined && isAscii(literal)) return needs.map((text) => ({ text }));
  const clues = needs.map((text) => ({ text: text.slice(0, -1), next: text.at(-1) }));
  if (clues.some(({ text }) => [...text].every((character) => character in BECOMING_ASCII))) return undefined;
  const standIns = new Set(clues.flatMap(({ text }) => [...text].flatMap((one) => BECOMING_ASCII[one] ?? [])));
  return [...clues, ...[...standIns].map((text) => ({ text }))];
}

/** Content that has the pattern has one of these, in whatever encoding, normal form and line ending it is read. */
export function cluesOf(pattern: Pattern): Clue[] | undefined {
  if (!known.has(pattern)) known.set(pattern, findClues(pattern));
  return known.get(pattern);
}

function needlesOf(clues: Clue[], encoding: Encoding): Needle[] {
  return clues.flatMap(({ text, next }) => {
    const bytes = encoding.encode(text);
    return bytes ? { bytes, next: encoding.unit === 1 ? next?.charCodeAt(0) : undefined } : [];
  });
}

/** False where the content, in this encoding, surely lacks the pattern. */
export function mayHold(content: Buffer, encoding: Encoding, pattern: Pattern): boolean {
  const clues = cluesOf(pattern);
  return !clues || needlesOf(clues, encoding).some(({ bytes }) => content.indexOf(bytes) >= 0);
}

/** A check that only files pass in which `search` finds all the patterns absent. */
export function absenceCheck(patterns: Pattern[]): FileCheck | undefined {
  // Other text may be undecidable, which is not absent.
  if (!patterns.every((pattern) => cluesOf(pattern) && isAscii(pattern.source) && !escapesPastAscii(pattern)))
    return undefined;
  const byValue = new Map(patterns.flatMap((pattern) => cluesOf(pattern)!).map((clue) => [JSON.stringify(clue), clue]));
  const clues = [...byValue.values()];
  // ASCII is the same in Latin-1.
  return {
    lacks: needlesOf(clues, UTF8),
    lacksBesideNul: WIDE_ENCODINGS.flatMap((encoding) => needlesOf(clues, encoding)),
  };
}
