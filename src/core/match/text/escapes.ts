// The readings of a backslash in quoted text: as in a JavaScript string, and as it stands.
import type { Variables } from '../../util/variables';
import type { Ambiguity, Rereader } from '../readings';
import { mapLiterals, OPEN, splitPlaceholders } from './placeholders';
import { checkParts } from './regexp';

const ANY_ESCAPE =
  /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{(?:10|0?[\da-fA-F])?[\da-fA-F]{1,4}\}|0[0-7]{0,2}|\$\{?\w+|[^])/gu;
const CONTROLS: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v' };
const BACKSLASH = `${OPEN}\\\\/>`;

export function readEscapes(text: string): string {
  return text.replaceAll('\\n', '\n').replaceAll('\\t', '\t');
}

/** `\r` alone stays, as in `C:\root`. */
export const readCrlf = (typed: string): string => typed.replaceAll('\\r\\n', '\r\\n');

function meaningOf(escape: string): string {
  const body = escape.slice(1);
  if (/^[xu]./.test(body)) return String.fromCodePoint(parseInt(body.replace(/[xu{}]/g, ''), 16));
  return body.startsWith('0') ? String.fromCharCode(parseInt(body, 8)) : (CONTROLS[body] ?? body);
}

/** The escape's meaning, written so that it has no other. */
function spelled(escape: string, isJavaScript: boolean): string {
  const meaning = meaningOf(escape);
  if (meaning === '\\') return BACKSLASH;
  if (!/[\p{C}\p{Zl}\p{Zp}\u00a0]/u.test(meaning)) return meaning;
  if (/^\\[ntrfv]$/.test(escape)) return `${OPEN}${escape}/>`;
  return `${OPEN}\\${isJavaScript ? 'u' : 'x'}{${meaning.codePointAt(0)!.toString(16)}}/>`;
}

/** Reads the escapes that `counts` picks. `areRead`: the step itself reads `\n` and `\t`. */
function withEscapes(typed: string, escapes: RegExp, areRead: boolean, counts = (_: string): boolean => true) {
  const found = new Set<string>();
  const respelled = (spell: (escape: string) => string): string =>
    mapLiterals(typed, (text) =>
      text.replace(escapes, (escape) => (counts(escape) ? (found.add(escape), spell(escape)) : escape)),
    ).replaceAll(`\\r/>${OPEN}\\n/>`, '\\r\\n/>');
  const value = respelled((escape) => (areRead && meaningOf(escape) === '\\' ? BACKSLASH : meaningOf(escape)));
  if (found.size === 0) return undefined;
  const isJavaScript = checkParts(splitPlaceholders(typed));
  const asTheyStand = respelled((escape) => escape.replaceAll('\\', BACKSLASH));
  const ways: Ambiguity['ways'] = [
    ['an escape', respelled((escape) => spelled(escape, isJavaScript))],
    ['a backslash', asTheyStand],
  ];
  return { value, asTheyStand, ways, names: [...found].slice(0, 4).join(' and '), areSeveral: found.size > 1 };
}

const hasInnerEscape = (typed: string): boolean =>
  /[^]\\[nt][^]/.test(
    splitPlaceholders(typed).reduce<string>((text, part) => text + (typeof part === 'string' ? part : '…'), ''),
  );

/** `\r`, and `\n` or `\t` between other characters, are so surely escapes that a negative fails on them. */
export function likelyEscapes(areRead: boolean): Rereader<string> {
  return (typed) => {
    const read = withEscapes(
      typed,
      hasInnerEscape(typed) ? /\\r(?![A-Za-z])|\\[nt]/g : /\\r(?![A-Za-z])|(?<=\\r)\\n/g,
      areRead,
    );
    if (!read) return undefined;
    const readAs = `with ${read.names} as ${read.areSeveral ? 'escapes' : 'an escape'}`;
    return { value: read.value, ambiguity: { readAs, ways: read.ways } };
  };
}

/** For a step that reads `\n` and `\t` itself. */
export const unreadEscapes: Rereader<string> = (typed) => {
  const read = hasInnerEscape(typed) ? withEscapes(typed, /\\[nt]/g, true) : undefined;
  const readAs = `with ${read?.names} as ${read?.areSeveral ? 'they stand' : 'it stands'}`;
  return read && { value: read.asTheyStand, ambiguity: { readAs, ways: read.ways } };
};

export function asJavaScriptString(areRead: boolean, variables: Variables): Rereader<string> {
  // `\$CWD` is an escape of ours.
  const counts = (escape: string): boolean => variables.escape(`${escape}}`) === `${escape}}`;
  return (typed) => {
    const read = withEscapes(typed, ANY_ESCAPE, areRead, counts);
    return (
      read && { value: read.value, ambiguity: { readAs: 'as a JavaScript string', ways: read.ways, isDoubt: true } }
    );
  };
}
