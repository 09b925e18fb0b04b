// Escapes actual text for a feature file, so that it matches itself, and puts variables in place of what changes per run.
import { FsUsageError } from '../../../core/util/errors';
import type { Variables } from '../../../core/util/variables';
import { joinPlaceholders, OPEN, type Part, PLACEHOLDER_START } from '../../../core/match/text/placeholders';
import { withPortablePaths } from '../../../core/match/text/separators';

export interface Escaping {
  variables: Variables;
  /** By name, the temporary directories that have a variable. */
  directories?: [name: string, path: string][];
  /** By name, the URLs of the scenario's servers. */
  urls?: [name: string, url: string][];
  /** Paths that differ in the next run. */
  temporary: readonly string[];
  /** The text is a value of parsed data. */
  isData?: boolean;
}

export const LARGEST_BLOCK = 1024 * 1024;
export const BACKSLASH: Part = { expression: '\\\\' };
export const LESS_THAN: Part = { expression: '<' };

export function cannotHold(subject: string, why: string, instead: string): FsUsageError {
  return new FsUsageError(`${subject} cannot be written into the feature: ${why}. ${instead}`);
}

/** Joins neighbouring literals. */
export function compact(parts: readonly Part[]): Part[] {
  const joined: Part[] = [''];
  for (const part of parts) {
    if (typeof part === 'string') joined.push((joined.pop() as string) + part);
    else joined.push(part, '');
  }
  return joined;
}

/** Puts a part in place of each match in the literals. The expression has no groups. */
export function swap(parts: readonly Part[], found: RegExp, by: (match: string) => Part): Part[] {
  const splitter = new RegExp(`(${found.source})`, found.flags);
  return parts.flatMap((part) =>
    typeof part === 'string' ? part.split(splitter).map((piece, i) => (i % 2 ? by(piece) : piece)) : [part],
  );
}

/** A backslash before a variable would escape it, and a letter after it would lengthen its name. */
export function withVariable(before: readonly Part[], reference: string, after: readonly Part[]): Part[] {
  const head = compact(before);
  const last = head.pop() as string;
  const isGlued = /^\w/.test(compact(after)[0] as string);
  return compact([
    ...head,
    ...(last.endsWith('\\') ? [last.slice(0, -1), BACKSLASH] : [last]),
    isGlued ? reference.replace(/^\$(\w+)$/, '$${$1}') : reference,
    ...after,
  ]);
}

/** Escapes variables, and writes temporary directories and server URLs as variables. The caller escapes placeholders. */
export function escapeText(
  text: string,
  { variables, directories = [], urls = [], temporary, isData }: Escaping,
): Part[] {
  function escaped(piece: string, [first, ...others]: [name: string, value: string | RegExp][]): Part[] {
    if (first)
      return piece
        .split(first[1])
        .map((one) => escaped(one, others))
        .reduce((before, after) => withVariable(before, `$${first[0]}`, after));
    const portable = withPortablePaths(piece, temporary, { doubled: true, anyEscaping: true });
    if (!temporary.some((path) => portable.includes(path))) return [variables.escape(piece)];
    throw cannotHold(
      'What is there',
      'it holds the path of a temporary directory other than $CWD, which differs in the next run',
      `Write that line yourself, with ${OPEN}.+/> for the path.`,
    );
  }
  const paths = directories.map(([, path]) => path);
  const servers = urls.map(([name, url]): [string, RegExp] => [
    name,
    new RegExp(`${url.replaceAll('.', '\\.')}(?!\\d)`),
  ]);
  return escaped(withPortablePaths(text, paths, { doubled: !isData }), [...directories, ...servers]);
}

/** Joins the parts for a plain doc string or cell, where only a placeholder can escape a literal `<regexp:`. */
export function typedText(parts: readonly Part[]): string {
  return joinPlaceholders(swap(compact(parts), PLACEHOLDER_START, () => LESS_THAN));
}
