// Handles expected text that mentions colour codes, such as `\e[31m`.
import type { Dialect } from '../../core/match/text/expected-text';
import { mapExpressions, mapLiterals, OPEN } from '../../core/match/text/placeholders';
import type { Ambiguity, Rereader } from '../../core/match/readings';

const ESC = '\x1b';
const SPELLED = /\\(e|033|x1[bB]|u001[bB]|[ux]\{0*1[bB]\})/g;
const [ESC_BYTE, C1_LEAD, C1_CSI] = [0x1b, 0xc2, 0x9b];
const [BRACKET, CLOSING_BRACKET, FILLER] = [0x5b, 0x5d, 0x7e];

/** Whether the text has or spells the escape character. The `\e` of a path such as `C:\example` does not count. */
export function mentionsEscape(typed: string): boolean {
  return typed.includes(ESC) || typed.replace(/\\\\|\\e[a-z]/gi, '').search(SPELLED) >= 0;
}

export const readColourEscapes = (text: string): string => text.replaceAll('\\e', ESC);

/** Rewrites `\e` in placeholders, since neither JavaScript's regular expressions nor RE2 know it. */
export function withEscapeInPlaceholders(typed: string): string {
  return mapExpressions(typed, (expression) => expression.replace(/\\./gs, (one) => (one === '\\e' ? '\\x1b' : one)));
}

function spellings(typed: string): Ambiguity['ways'] {
  const respelled = (as: string): string => mapLiterals(typed, (text) => text.replace(SPELLED, as));
  return [
    ['the escape character', respelled(`${OPEN}\\x1b/>`)],
    ['a backslash and letters', respelled(`${OPEN}\\\\/>$1`)],
  ];
}

const asEscapeCharacter: Rereader<string> = (typed) => {
  const value = mapLiterals(typed, (text) => text.replace(SPELLED, ESC));
  return value === typed
    ? undefined
    : { value, ambiguity: { readAs: 'with the escape character', ways: spellings(typed) } };
};

/** Where `\e` is an escape, it may still be meant as it stands. */
const asBackslashAndE: Rereader<string> = (typed) => {
  const value = mapLiterals(typed, (text) => text.replaceAll('\\e', `${OPEN}\\\\/>e`));
  return value === typed
    ? undefined
    : { value, ambiguity: { readAs: 'with \\e as it stands', ways: spellings(typed) } };
};

/** How expected output is read. `\e` is an escape where colour codes are kept, and only possibly one elsewhere. */
export function colourDialect(areKept: boolean): Dialect {
  return {
    readPlain: areKept ? readColourEscapes : undefined,
    readPlaceholders: withEscapeInPlaceholders,
    rereaders: areKept ? [asEscapeCharacter, asBackslashAndE] : [asEscapeCharacter],
  };
}

/**
 * The output with its sequences broken into ordinary characters: `ESC[31m` becomes `~[~31m`. What is found in coloured output
 * and not in this needs a sequence, as `[31m` and /[\x00-\x1f]/ do. What is found in both, as `[` and /\d/ are, does not.
 */
export function withBrokenEscapes(raw: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(Math.ceil(raw.length * 1.5));
  let length = 0;
  for (let at = 0; at < raw.length; at++) {
    const [byte, next] = [raw[at]!, raw[at + 1]];
    const isShortForm = byte === C1_LEAD && next === C1_CSI;
    bytes[length++] = byte === ESC_BYTE || isShortForm ? FILLER : byte;
    if (!isShortForm && !(byte === ESC_BYTE && (next === BRACKET || next === CLOSING_BRACKET))) continue;
    bytes[length++] = isShortForm ? BRACKET : next!;
    bytes[length++] = FILLER;
    at++;
  }
  return bytes.subarray(0, length);
}
