// Reads what the captures of a pattern have matched. Matching itself takes them for any other placeholder.
import type { RE2JS } from 're2js';
import { FsUsageError, LibraryError } from '../../util/errors';
import { re2 } from '../../util/libraries';
import type { Pattern } from './pattern';
import type { Part } from './placeholders';
import { checkParts, escapeRegExp, javaScriptSource } from './regexp';
import { underTimeLimit } from './time-limit';
import { rememberedUpTo } from '../../util/lazy';

/** A text in which a pattern with captures was found. */
export interface Hit {
  pattern: Pattern;
  text: string;
  /** For messages, such as a quoted path. */
  where: string;
  /** Which match counts, from 1. Left out where the pattern matched the whole text. */
  occurrence?: number;
  /** For a name or a key: all that it could stand for. More than one is an error. */
  fitting?: string[];
}

export type Values = [name: string, value: string][];

const MOST_KEPT = 16;
const compiled = new Map<string, RE2JS>();

const captureOf = (part: Part | undefined): string | undefined => (typeof part === 'object' ? part.capture : undefined);

/** The values of each match that is not empty, or of the whole text. The caller sets a time limit. */
function* valuesOfMatches(parts: readonly Part[], text: string, isWhole = false): Iterable<[Values, offset: number]> {
  const groupName = (index: number): string | undefined =>
    captureOf(parts[index]) === undefined ? undefined : `capture${index}`;
  const valuesOf = (group: (name: string) => string | null | undefined): Values =>
    parts.flatMap((part, i): Values => (groupName(i) ? [[captureOf(part)!, group(groupName(i)!) ?? '']] : []));
  if (checkParts(parts)) {
    const source = javaScriptSource(parts, groupName);
    for (const match of text.matchAll(new RegExp(isWhole ? `^${source}$` : source, 'gu')))
      if (isWhole || match[0]) yield [valuesOf((name) => match.groups![name]), match.index];
    return;
  }
  const pieces = parts.map((part, i) =>
    typeof part === 'string' ? escapeRegExp(part) : `(?${groupName(i) ? `P<${groupName(i)}>` : ':'}${part.expression})`,
  );
  const source = pieces.join('');
  const matcher = rememberedUpTo(MOST_KEPT, compiled, source, () => re2().RE2JS.compile(source)).matcher(text);
  if (isWhole && matcher.matches()) yield [valuesOf((name) => matcher.group(name)), matcher.start()];
  while (!isWhole && matcher.find())
    if (matcher.end() > matcher.start()) yield [valuesOf((name) => matcher.group(name)), matcher.start()];
}

function valuesAt(parts: readonly Part[], { pattern, text, occurrence }: Hit): Values | undefined {
  re2();
  return underTimeLimit(pattern.source, text.length, () => {
    let seen = 0;
    for (const [values] of valuesOfMatches(parts, text, !occurrence)) if (++seen >= (occurrence ?? 1)) return values;
    return undefined;
  });
}

/** For a pattern with one capture: visits its text in each match. */
export function forEachCapture(pattern: Pattern, text: string, visit: (value: string, offset: number) => void): void {
  if (!text.includes(pattern.prefix) || !text.includes(pattern.suffix)) return;
  re2();
  underTimeLimit(pattern.source, text.length, () => {
    for (const [[first], offset] of valuesOfMatches(pattern.parts, text)) visit(first![1], offset);
  });
}

/** The parts with each name held to one text: the known one, or that of its first place. */
function heldToOneText(parts: readonly Part[], known: ReadonlyMap<string, string>): Part[] {
  return parts.map((part, i) => {
    const capture = captureOf(part);
    if (typeof part === 'string' || capture === undefined) return part;
    const value = known.get(capture);
    const first = parts.findIndex((other) => captureOf(other) === capture);
    if (value === undefined && first === i) return part;
    const same = value === undefined ? `\\k<capture${first}>` : escapeRegExp(value);
    // The lookbehind makes sure that the placeholder's own expression matches there too.
    return { capture, expression: `${same}(?<=${part.expression})` };
  });
}

/** Where they can, the values agree with each other and with the known ones. Undefined where the pattern does not match. */
export function valuesOf(hit: Hit, known: ReadonlyMap<string, string>): Values | undefined {
  const { parts } = hit.pattern;
  const values = valuesAt(parts, hit);
  const all = new Map([...(values ?? []), ...known]);
  if (!values || values.every(([name, value]) => all.get(name) === value)) return values;
  try {
    return valuesAt(heldToOneText(parts, known), hit) ?? values;
  } catch (error) {
    // Go's own syntax does not mix with a back-reference.
    if (error instanceof FsUsageError && !(error instanceof LibraryError)) return values;
    throw error;
  }
}
