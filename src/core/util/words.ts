import { levenshtein } from './libraries';

// Controls, invisible formatting, odd spaces and raw bytes: all that a terminal would hide or act on.
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u00a0\u2007\u202f]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const ESCAPED_AT_ONCE = 4096;
// Any real path fits.
const LONGEST_QUOTE = 4096;

/** The text with invisible characters written as escapes, in the forms that YAML reads. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = character.codePointAt(0)!;
    const [prefix, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return SHORT_ESCAPES[character] ?? `\\${prefix}${code.toString(16).padStart(width, '0')}`;
  });
}

/** As `visible`, cut to a length. What is cut is never escaped, which would take up to ten times its size. */
export function visibleStart(text: string, length: number): string {
  let shown = '';
  for (let at = 0; at < text.length && shown.length <= length;) {
    let end = at + Math.min(length + 1, ESCAPED_AT_ONCE);
    if (text.codePointAt(end - 1)! > 0xffff) end++;
    shown += visible(text.slice(at, end));
    at = end;
  }
  return shorten(shown, length);
}

export function quote(text: string): string {
  return `"${visible(shorten(text, LONGEST_QUOTE))}"`;
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number.toLocaleString('en-US')} ${number === 1 ? one : many}`;
}

export function octal(mode: number): string {
  return mode.toString(8).padStart(4, '0');
}

export function byCodeUnit(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The candidate that the word is most likely a typo for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.normalize().toLowerCase();
  const wanted = fold(word);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > bestDistance + 4) continue;
    const distance = levenshtein().distance(wanted, fold(candidate));
    if (distance < bestDistance && distance < wanted.length) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The end of a message about an unknown word. */
export function suggest(word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  const question = guess === undefined ? '' : `Did you mean ${quote(guess)}? `;
  return known.length > 20 ? question.trimEnd() : `${question}Known: ${known.join(', ') || 'none'}.`;
}
