// Windows has two separators, and JSON doubles one of them. Elsewhere a backslash is part of a name, and nothing here applies.
import { isWindows } from '../../filesystem/paths';
import type { Span } from './matcher';
import { escapeRegExp } from './regexp';

const [PLAIN, IN_JSON] = [String.raw`[\x5c/]`, String.raw`(?:\x5c\x5c|/)`];
// As in JSON that is in JSON, in JSON with "\/", and in a URL.
const ESCAPED = String.raw`(?:(?:\x5c\x5c){1,8}|\x5c{0,15}/|%(?:25)?(?:5[Cc]|2[Ff]))`;

/** The spellings that count, besides the plain ones. */
export interface Escapes {
  doubled: boolean;
  /** Escaped any number of times, or percent-encoded. */
  anyEscaping?: boolean;
}

// What Windows forbids in a name, and the punctuation between the items of a list.
const STOPS = /[\0-\x1f"'`<>|*?:,;]| [\\/]/;
const STOPS_OR_SPACE = new RegExp(`${STOPS.source}| `);
const MOST_LOOKED_AT = 4096;

/** How far a path goes: to a space, past spaces, or past every mark to the end of its line. */
export type Reach = 'word' | 'spaces' | 'line';

/** For a path that starts at this offset. It may hold spaces after a quote, or where it starts its line. */
export function reachAt(text: string, offset: number): Reach {
  let at = offset;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return at === 0 || text[at - 1] === '\n' || /["'`]/.test(text[offset - 1]!) ? 'spaces' : 'word';
}

/** The start of the text, as far as it belongs to the path before it. */
export function restOfPath(text: string, reach: Reach): string {
  const near = text.slice(0, MOST_LOOKED_AT);
  const end = near.search({ word: STOPS_OR_SPACE, spaces: STOPS, line: /[\r\n]/ }[reach]);
  return end < 0 ? near : near.slice(0, end);
}

const inEitherCase = (hex: string): string => hex.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);

function nameInAnyEscaping(name: string): string {
  return name.replace(/[^]/gu, (character) => {
    if (/[\w.-]/.test(character)) return escapeRegExp(character);
    const bytes = Buffer.from(character).toString('hex').match(/../g)!;
    const units = character > '\x7f' ? character.split('').map((unit) => unit.charCodeAt(0).toString(16)) : [];
    const forms = [
      escapeRegExp(character),
      bytes.map((byte) => `%(?:25)?${inEitherCase(byte)}`).join(''),
      units.map((unit) => `\\x5c{1,8}u${inEitherCase(unit.padStart(4, '0'))}`).join(''),
    ];
    return `(?:${forms.filter(Boolean).join('|')})`;
  });
}

/** A regular expression for the directory and what follows it. A path is either doubled throughout, or not at all. */
export function anySpelling(directory: string, rest: string, { doubled, anyEscaping }: Escapes): string {
  const [, drive, below] = /^([a-z](?=:))?(.*)$/is.exec(directory)!;
  const path = `${below!.replaceAll('\\', '/')}${rest}`;
  const names = path.split('/').map(escapeRegExp);
  const forms = [...(doubled ? [IN_JSON] : []), PLAIN].map((separator) => names.join(separator));
  if (anyEscaping) forms.push(path.split(/[\\/]/).map(nameInAnyEscaping).join(ESCAPED));
  return `${drive ? `[${drive.toUpperCase()}${drive.toLowerCase()}]` : ''}(?:${forms.join('|')})`;
}

// A class, an escape, a count or the opening of a group is one token, so that its marks do not end a path.
const TOKEN =
  /\[\^?(?:\[:\^?\w+:\]|\\.|[^\]])*\]|\\Q.*?(?:\\E|$)|\\k<\w+>|\\x2f|\\.|\{[\d,]+\}|\((?:\?(?:P?<\w+>|<?[=!]|[a-z-]*:))?|./gis;
const SLASH = /^(?:\\?\/|\\x2f)$/i;

/** A class that names the slash says the same of the backslash. */
function classWithBackslash(token: string, separator: string): string {
  if (!token.includes('/')) return token;
  return token.startsWith('[^')
    ? token.replace(/^\[\^(-?)/, (_, dash: string) => `[^\\x5c${dash && '\\x2d'}`)
    : `(?:${token}|${separator})`;
}

/** For a regular expression that goes on with a path: its slashes, as far as that reaches. */
export function withAnySeparator(
  expression: string,
  reach: Reach,
  { anyEscaping }: Escapes,
): { expression: string; isOpen: boolean } {
  const separator = `(?:${anyEscaping ? ESCAPED : IN_JSON}|${PLAIN})`;
  let [depth, isOpen] = [0, true];
  const endsPath = (token: string): boolean =>
    /^(?:\\?["'`<>:,;\t\r\n]|\\[nrt|*?])$/.test(token) ||
    (token === '|' && depth <= 0) ||
    (reach === 'word' && /^(?:\\? |\\s)$/.test(token));
  const spelled = expression.replace(TOKEN, (token) => {
    if (token.startsWith('(')) depth++;
    else if (token === ')') depth--;
    if (reach !== 'line' && endsPath(token)) isOpen = false;
    if (!isOpen) return token;
    return SLASH.test(token) ? separator : token.startsWith('[') ? classWithBackslash(token, separator) : token;
  });
  return { expression: spelled, isOpen };
}

/** `encodeURI` leaves a slash and a colon as they are, and `encodeURIComponent` neither. */
function encodedRest(directory: string, text: string, end: number): { end: number; rest: string } {
  const [whole] = /^[\w.~%!()-]*/.exec(text.slice(end, end + MOST_LOOKED_AT))!;
  return { end: end + whole.length, rest: whole.replace(/%5C/gi, /%3A/i.test(directory) ? '%2F' : '/') };
}

/** What follows a directory that was found in the text: where that path ends, and its rest as every system has it. */
export function portableRest(text: string, { start, end }: Span): { end: number; rest: string } {
  // Without the start of a server's name and JSON's escapes, its backslashes show the spelling. After "C:/a", "\n" is no name.
  const directory = text.slice(start, end).replace(/^\\\\(?!\\)|(?<!\\)\\u[\da-f]{4}/gi, '');
  if (isWindows && /%5C/i.test(directory)) return encodedRest(directory, text, end);
  if (!isWindows || !directory.includes('\\') || directory.includes('\\/')) return { end, rest: '' };
  const whole = restOfPath(text.slice(end, end + MOST_LOOKED_AT), reachAt(text, start));
  if (!directory.includes('\\\\')) return { end: end + whole.length, rest: whole.replaceAll('\\', '/') };
  // In JSON, a lone backslash starts an escape, and only that of a character can be in a name.
  const separator = directory.match(/\\+(?!\\|u[\da-f]{4})/gi)?.at(-1) ?? '\\\\';
  const inName = new RegExp(
    String.raw`^(?:[^\\]|\\{${separator.length}}|\\{${separator.length >> 1}}u[\da-f]{4})*`,
    'i',
  );
  const [escaped] = inName.exec(whole)!;
  return { end: end + escaped.length, rest: escaped.replaceAll(separator, '/') };
}

/** The text with each path in one of these directories as it is typed: the directory as given, and `/` after it. */
export function withPortablePaths(text: string, directories: readonly string[], how: Escapes): string {
  if (!isWindows || directories.length === 0) return text;
  const longestFirst = directories.toSorted((a, b) => b.length - a.length);
  const finder = new RegExp(longestFirst.map((one) => `(${anySpelling(one, '', how)})`).join('|'), 'g');
  let [result, at] = ['', 0];
  for (let found; (found = finder.exec(text));) {
    const directory = longestFirst[found.slice(1).findIndex((group) => group !== undefined)]!;
    const { end, rest } = portableRest(text, { start: found.index, end: finder.lastIndex });
    // The slash before a drive belongs to the path, as the first of "/tmp" does.
    const before = text.slice(at, found.index).replace(/(?<=file:\/\/)\/$/, '');
    result += before + directory + rest;
    finder.lastIndex = at = end;
  }
  return result + text.slice(at);
}
