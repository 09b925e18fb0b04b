// Windows has two separators, and JSON doubles one of them. Elsewhere a backslash is part of a name, and nothing here applies.
import { isWindows } from '../filesystems/paths';
import { escapeRegExp, type Span } from './regexp';

const [PLAIN, IN_JSON] = [String.raw`[\x5c/]`, String.raw`(?:\x5c\x5c|/)`];

// What Windows forbids in a name, and the marks that part a list.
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

/** A regular expression for the directory and what follows it. A path is either doubled throughout, or not at all. */
export function anySpelling(directory: string, rest: string, { doubled }: { doubled: boolean }): string {
  const [, drive, below] = /^([a-z](?=:))?(.*)$/is.exec(directory)!;
  const names = `${below!.replaceAll('\\', '/')}${rest}`.split('/').map(escapeRegExp);
  const forms = [...(doubled ? [IN_JSON] : []), PLAIN].map((separator) => names.join(separator));
  return `${drive ? `[${drive.toUpperCase()}${drive.toLowerCase()}]` : ''}(?:${forms.join('|')})`;
}

/** For the start of a regular expression that goes on with a path: its slashes, as far as it is plainly one. */
export function withAnySeparator(expression: string): string {
  return expression.replace(/^(?:\\?\/(?:[\p{L}\p{N}_@*+?-]|\\?\.|\\[dwS-])*)+/u, (path) =>
    path.replace(/\\?\//g, `(?:${IN_JSON}|${PLAIN})`),
  );
}

/** What follows a directory that was found in the text: where that path ends, and its rest as every system has it. */
export function portableRest(text: string, { start, end }: Span): { end: number; rest: string } {
  // Without the start of a server's name and JSON's escapes, its backslashes show the spelling. After "C:/a", "\n" is no name.
  const directory = text.slice(start, end).replace(/^\\\\(?!\\)|(?<!\\)\\u[\da-f]{4}/gi, '');
  if (!isWindows || !directory.includes('\\') || directory.includes('\\/')) return { end, rest: '' };
  const whole = restOfPath(text.slice(end, end + MOST_LOOKED_AT), reachAt(text, start));
  if (!directory.includes('\\\\')) return { end: end + whole.length, rest: whole.replaceAll('\\', '/') };
  // In JSON, a lone backslash starts an escape, and only that of a character can be in a name.
  const [escaped] = /^(?:[^\\]|\\\\|\\u[\da-f]{4})*/i.exec(whole)!;
  return { end: end + escaped.length, rest: escaped.replaceAll('\\\\', '/') };
}

/** The text with each path in one of these directories as it is typed: the directory as given, and `/` after it. */
export function withPortablePaths(text: string, directories: readonly string[], how: { doubled: boolean }): string {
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
