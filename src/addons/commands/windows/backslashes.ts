// On Windows a backslash separates the names in a path, while a shell and most languages read it as an escape.
import { reachAt, restOfPath } from '../../../core/match/text/separators';
import { fromNative } from '../../../core/filesystem/paths';

/** A backslash before what needs no escape, before a `*` in a path, or at the end; and the two that start a share. */
const SEPARATOR = /(?<=^|[\s"=])\\\\(?=[\w.$?-]+\\[^\\])|\\(?=[\w.@%+\u0080-\uffff-]|$)|(?<=[\w.*:])\\(?=\*)/y;

/** The backslashes at this position of a line, where they belong to a path. */
export function separatorAt(line: string, position: number): string | undefined {
  SEPARATOR.lastIndex = position;
  return SEPARATOR.exec(line)?.[0];
}

/** A variable's value for use in code. Windows takes `/` too. */
export function forCode(value: string): string {
  return /^(?:[A-Za-z]:|\\)\\/.test(value) ? fromNative(value) : value;
}

/**
 * For a word, an environment value or input, in pieces of which every second is a value. A path has one kind of separator:
 * `/` after a quote, where it is in a string of code or JSON, and in a URL or a glob. Elsewhere it has the system's.
 */
export function withWholePaths(given: string[]): string[] {
  const pieces = [...given];
  let before = pieces[0]!;
  for (let i = 1; i < pieces.length; i += 2) {
    const [value, after] = [pieces[i]!, pieces[i + 1]!];
    if (forCode(value) !== value) {
      const rest = restOfPath(after, reachAt(before, before.length));
      if (/['"`]|\/$/.test(before) || after[rest.length] === '*') pieces[i] = forCode(value);
      else pieces[i + 1] = rest.replaceAll('/', '\\') + after.slice(rest.length);
    }
    // A quote in a directory's name opens no string.
    before += `…${after}`;
  }
  return pieces;
}
