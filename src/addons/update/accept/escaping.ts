// Escapes actual text for a feature file, so that it matches itself, and puts variables in place of what changes per run.
import { FsUsageError } from '../../../core/util/errors';
import type { Variables } from '../../../core/util/variables';
import { joinPlaceholders, OPEN, type Part, PLACEHOLDER_START } from '../../../core/match/text/placeholders';
import { withPortablePaths } from '../../../core/match/text/separators';

export interface Escaping {
  variables: Variables;
  /** The working directory's path, where it is temporary. */
  cwd?: string;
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

/** Escapes variables, and writes `$CWD` and server URLs as variables. The caller escapes `<regexp:`, as its format allows. */
export function escapeText(text: string, { variables, cwd, urls = [], temporary, isData }: Escaping): Part[] {
  const pieces = cwd === undefined ? [text] : withPortablePaths(text, [cwd], { doubled: !isData }).split(cwd);
  const others = pieces.map((piece) => withPortablePaths(piece, temporary, { doubled: true, anyEscaping: true }));
  if (temporary.some((path) => others.some((piece) => piece.includes(path)))) {
    throw cannotHold(
      'What is there',
      'it holds the path of a temporary directory other than $CWD, which differs in the next run',
      `Write that line yourself, with ${OPEN}.+/> for the path.`,
    );
  }
  return pieces
    .map((piece) => withUrlsNamed(piece, variables, [...urls]))
    .reduce((before, after) => withVariable(before, '$CWD', after));
}

/** Their ports differ in the next run. */
function withUrlsNamed(text: string, variables: Variables, [first, ...others]: [name: string, url: string][]): Part[] {
  if (!first) return [variables.escape(text)];
  return text
    .split(new RegExp(`${first[1].replaceAll('.', '\\.')}(?!\\d)`))
    .map((piece) => withUrlsNamed(piece, variables, others))
    .reduce((before, after) => withVariable(before, `$${first[0]}`, after));
}

/** Joins the parts for a plain doc string or cell, where only a placeholder can escape a literal `<regexp:`. */
export function typedText(parts: readonly Part[]): string {
  return joinPlaceholders(swap(compact(parts), PLACEHOLDER_START, () => LESS_THAN));
}
