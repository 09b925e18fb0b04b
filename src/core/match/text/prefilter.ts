// Finds literals that every match of a pattern must contain. Searching the raw bytes for those spares decoding most files.
import type { Needle } from '../../filesystem/extras';
import type { Encoding } from './encodings';
import type { Pattern } from './pattern';
import { isPath } from './placeholders';
import { mostSelective, asciiRunsOf, readSimple } from './simple-expression';

const MOST_LITERALS = 16;
const MOST_SPELLINGS = 4;

/** By ASCII character, the other character that Unicode normalization turns into it, such as the Kelvin sign for K. */
export const BECOMING_ASCII: Record<string, string> = { K: '\u212a', ';': '\u037e', '`': '\u1fef' };

export interface RequiredLiteral {
  text: string;
  /** The byte after `text` is this character or is not ASCII, since normalization may split "é" into "e" and an accent. */
  next?: string;
}

export const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text);
const known = new WeakMap<Pattern, RequiredLiteral[] | undefined>();

const PAST_ASCII = /\\(?:[pP]|[xu]\{0*(?:[89a-f][\da-f]|[1-9a-f][\da-f]{2})|x[89a-f]|u(?!\{|00[0-7])|[23][0-7]{2})/i;

/** Whether a placeholder names a non-ASCII character by its number, or by a class such as `\p{Cyrillic}`. */
export const escapesPastAscii = ({ parts }: Pattern): boolean =>
  parts.some(
    (part) => typeof part !== 'string' && !isPath(part) && PAST_ASCII.test(part.expression.replaceAll('\\\\', '')),
  );

function findRequiredLiterals({ parts, literal }: Pattern): RequiredLiteral[] | undefined {
  const required = mostSelective(
    parts.flatMap((part) => (typeof part === 'string' ? asciiRunsOf(part) : [readSimple(part.expression)?.required])),
  );
  if (!required || required.length > MOST_LITERALS) return undefined;
  if (literal !== undefined && isAscii(literal)) return required.map((text) => ({ text }));
  return required.every(({ length }) => length > 1) ? required.flatMap(spellingsOf) : undefined;
}

/** What content may hold where its normal form has this text. Only the start is taken of one that has too many spellings. */
function spellingsOf(text: string): RequiredLiteral[] {
  let starts = [''];
  for (let at = 0; ; at++) {
    const [next, other] = [text[at]!, BECOMING_ASCII[text[at]!]];
    if (at === text.length - 1 || (other && starts.length === MOST_SPELLINGS))
      return starts.map((start) => ({ text: start, next }));
    starts = starts.flatMap((start) => (other ? [start + next, start + other] : start + next));
  }
}

/** Content that matches contains one of these, whatever its encoding, normal form and line endings. Undefined if none is known. */
export function requiredLiteralsOf(pattern: Pattern): RequiredLiteral[] | undefined {
  if (!known.has(pattern)) known.set(pattern, findRequiredLiterals(pattern));
  return known.get(pattern);
}

export function needlesOf(literals: RequiredLiteral[], encoding: Encoding): Needle[] {
  return literals.flatMap(({ text, next }) => {
    const bytes = encoding.encode(text);
    return bytes ? { bytes, next: encoding.unit === 1 ? next?.charCodeAt(0) : undefined } : [];
  });
}

/** False where the content, in this encoding, surely lacks the pattern. */
export function mayHold(content: Buffer, encoding: Encoding, pattern: Pattern): boolean {
  const literals = requiredLiteralsOf(pattern);
  return !literals || needlesOf(literals, encoding).some(({ bytes }) => content.indexOf(bytes) >= 0);
}
