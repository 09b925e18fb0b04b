// Fills in the variables of expected text. On Windows, a path that starts with a directory matches with either separator.
import type { Variables } from '../../util/variables';
import { temporaryAsConfigured } from '../../filesystem/machine/temporary';
import { isWindows } from '../../filesystem/paths';
import { joinPlaceholders, type Part } from './placeholders';
import { escapeRegExp } from './regexp';
import { anySpelling, reachAt, restOfPath, withAnySeparator, type Escapes, type Reach } from './separators';
import { readyForValues } from './variables-in-expressions';
import type { Pattern } from './pattern';
import type { Reading } from '../readings';

interface PathOptions {
  /** The text is a value that was parsed, in which two backslashes are two. */
  isData?: boolean;
  /** For a negative, whose writer may have meant a longer path. */
  toEndOfLine?: boolean;
  /** For a negative: the path may be escaped any number of times, or percent-encoded. */
  anyEscaping?: boolean;
}

const escapesOf = ({ isData, anyEscaping }: PathOptions): Escapes => ({ doubled: !isData, anyEscaping });

/** `open` is set while a path is unfinished, and says how far it may go. It is passed in, and returned for the next part. */
function expandInPath(
  given: string,
  variables: Variables,
  options: PathOptions,
  open?: Reach,
): { expression: string; open?: Reach } {
  const typed = readyForValues(given, variables);
  if (!isWindows) return { expression: variables.expand(typed, escapeRegExp, '\\$') };
  let expression = '';
  for (const [i, piece] of variables.splitAtDirectories(typed, escapeRegExp, '\\$').entries()) {
    if (i % 2) {
      open = options.toEndOfLine ? 'line' : reachAt(`…${expression}`, expression.length + 1);
      expression += `(?:${anySpelling(piece, '', escapesOf(options))})`;
    } else if (open) {
      const rest = withAnySeparator(piece, open, escapesOf(options));
      expression += rest.expression;
      if (!rest.isOpen) open = undefined;
    } else expression += piece;
  }
  return { expression, open };
}

/** For a regular expression, in which a value is plain. */
export function expandExpression(expression: string, variables: Variables, options: PathOptions = {}): string {
  return expandInPath(expression, variables, options).expression;
}

/** One way to fill in the directories of a text. */
export interface PathReading {
  variables: Variables;
  options: PathOptions;
  /** For messages, as `Ambiguity.readAs`. */
  readAs: string[];
}

const ON_WINDOWS: Omit<PathReading, 'variables'>[] = [
  { options: { toEndOfLine: true }, readAs: ['with the path going on to the end of its line'] },
  { options: { toEndOfLine: true, anyEscaping: true }, readAs: ['with the path escaped or percent-encoded'] },
];

/** What a negative tries besides the text as it is written. Some may come to the same pattern. */
export function otherPathReadings(typed: string, variables: Variables): PathReading[] {
  if (!typed.includes('$')) return [];
  const linked = temporaryAsConfigured();
  if ((!linked && !isWindows) || variables.splitAtDirectories(typed).length === 1) return [];
  const others = isWindows ? ON_WINDOWS : [];
  const readings = others.map((other) => ({ ...other, variables }));
  if (!linked) return readings;
  const throughLink = [{ options: {}, readAs: [] }, ...others].map(({ options, readAs }) => ({
    variables: variables.withValues(linked),
    options,
    readAs: ['with the temporary directory as the system names it', ...readAs],
  }));
  return [...readings, ...throughLink];
}

/** Fills in the variables. In the result, literals and placeholders still alternate. A path may continue past a placeholder. */
export function expandText(typed: readonly Part[], variables: Variables, options: PathOptions = {}): Part[] {
  const parts: Part[] = [];
  let open: Reach | undefined;

  const addPath = (directory: string, after: string, reach: Reach): void => {
    const rest = restOfPath(after, reach);
    open = rest === after ? reach : undefined;
    if (directory === '' && !rest.includes('/')) return void parts.push(after);
    if (directory === '') parts.push('');
    const isInUrl = (parts.at(-1) as string).endsWith('file://');
    const expression = (isInUrl ? '/?' : '') + anySpelling(directory, rest, escapesOf(options));
    const path = directory + (directory.includes('\\') ? rest.replaceAll('/', '\\') : rest);
    parts.push({ expression, path }, after.slice(rest.length));
  };

  for (const part of typed) {
    if (typeof part !== 'string') {
      const expanded = expandInPath(part.expression, variables, options, open);
      parts.push({ ...part, expression: expanded.expression });
      open = expanded.open;
    } else if (!isWindows) parts.push(variables.expand(part));
    else {
      const pieces = variables.splitAtDirectories(part);
      if (open) addPath('', pieces[0]!, open);
      else parts.push(pieces[0]!);
      for (let i = 1; i < pieces.length; i += 2) {
        const before = (parts.length > 1 ? '…' : '') + (parts.at(-1) as string);
        addPath(pieces[i]!, pieces[i + 1]!, options.toEndOfLine ? 'line' : reachAt(before, before.length));
      }
    }
  }
  return parts;
}

/** The pattern as written, and one for each other way that a program may print its directories. A negative must try all. */
export function withOtherSpellings(
  written: Reading<Pattern>,
  typed: string,
  variables: Variables,
  patternOf: (paths: PathReading) => Pattern,
): Reading<Pattern>[] {
  const readings = [written];
  for (const paths of otherPathReadings(typed, variables)) {
    const value = patternOf(paths);
    const source = joinPlaceholders(value.parts);
    if (readings.some((known) => joinPlaceholders(known.value.parts) === source)) continue;
    readings.push({
      value,
      ambiguities: [...written.ambiguities, ...paths.readAs.map((readAs) => ({ readAs, ways: [] }))],
    });
  }
  return readings;
}
