// Changes expected text as little as it takes to match what is there.
import { FsUsageError, LibraryError } from '../../../core/util/errors';
import { expandText } from '../../../core/match/text/expected-paths';
import { Pattern } from '../../../core/match/text/pattern';
import type { Part } from '../../../core/match/text/placeholders';
import { align } from '../align';
import { similarityTo, reviseLine, type PatternReader } from './line';
import { compact, escapeText, type Escaping } from './escaping';

const MAY_MATCH_A_BREAK = /\(\?[a-z]*s|\\[nsWD]|\[\^|\n/;
const MOST_TRIES = 500;

function linesOf(parts: readonly Part[]): Part[][] {
  const lines: Part[][] = [[]];
  for (const part of parts) {
    const [first, ...rest] = typeof part === 'string' ? part.split('\n') : [part];
    lines.at(-1)!.push(first!);
    for (const piece of rest) lines.push([piece]);
  }
  return lines;
}

/** The longest run of these lines that the pattern matches, and that has the line `around`. */
function longestRun(
  pattern: Pattern,
  lines: string[],
  from: number,
  to: number,
  around?: number,
): number[] | undefined {
  let tries = 0;
  for (let length = to - from; length > 1; length--) {
    for (let start = from; start + length <= to; start++) {
      if (around !== undefined && (around < start || around >= start + length)) continue;
      if (++tries > MOST_TRIES) return undefined;
      if (pattern.matchesWhole(lines.slice(start, start + length).join('\n'))) return [start, start + length];
    }
  }
  return undefined;
}

function reviseLines(typed: readonly Part[], actual: string, escaping: Escaping, read: PatternReader): Part[] {
  const lines = actual.split('\n');
  const olds = linesOf(typed).map((parts) => ({
    parts,
    pattern: read(parts),
    similarity: similarityTo(parts),
    maySpan: parts.some((part) => typeof part !== 'string' && MAY_MATCH_A_BREAK.test(part.expression)),
  }));
  const holds = (old: number, now: number): boolean => olds[old]!.pattern.matchesWhole(lines[now]!);
  const pairs = align(
    olds.length,
    lines.length,
    (old, now) => !olds[old]!.maySpan && holds(old, now),
    (old, now) => olds[old]!.similarity(lines[now]!) + (holds(old, now) ? 1 : 0),
  );

  // A line with a placeholder may only have moved.
  const loose = olds.filter(
    ({ parts }, old) => parts.length > 1 && (pairs[old] === undefined || !holds(old, pairs[old])),
  );
  const movedTo = (line: string): Part[] | undefined => {
    const at = loose
      .slice(0, MOST_TRIES)
      .findIndex(({ pattern, similarity }) => similarity(line) >= 1 && pattern.matchesWhole(line));
    return at < 0 ? undefined : loose.splice(at, 1)[0]!.parts;
  };

  const revised: Part[][] = [];
  let next = 0;
  const addNewUpTo = (end: number): void => {
    for (; next < end; next++) revised.push(movedTo(lines[next]!) ?? escapeText(lines[next]!, escaping));
  };
  let dropped = 0;
  olds.forEach(({ parts, pattern, maySpan }, old) => {
    const now = pairs[old];
    let run: number[] | undefined;
    if (maySpan) {
      let later = old + 1;
      while (later < olds.length && pairs[later] === undefined) later++;
      // Reserve an actual line for each unpaired expected one, or the placeholder would swallow its replacement.
      const [from, to] = [next + dropped, (pairs[later] ?? lines.length) - (later - old - 1)];
      run = longestRun(pattern, lines, Math.min(from, now ?? from), Math.max(to, (now ?? -1) + 1), now);
    }
    if (!run && now === undefined) return void dropped++;
    const [start = now!, end = now! + 1] = run ?? [];
    addNewUpTo(start);
    revised.push(
      run || holds(old, start) ? parts : (movedTo(lines[start]!) ?? reviseLine(parts, lines[start]!, escaping, read)),
    );
    [next, dropped] = [end, 0];
  });
  addNewUpTo(lines.length);
  return compact(revised.flatMap((line, i) => (i === 0 ? line : ['\n', ...line])));
}

/** `read` gives the pattern that the check makes of typed text. */
export function reviseText(
  typed: readonly Part[],
  actual: string,
  escaping: Escaping,
  read: PatternReader = (parts) => new Pattern(expandText(parts, escaping.variables, escaping)),
): Part[] {
  try {
    const revised = reviseLines(typed, actual, escaping, (parts) => read(compact(parts)));
    if (revised.length === 1 || read(revised).matchesWhole(actual)) return revised;
  } catch (error) {
    // A placeholder may refer to a group of another, and then means nothing alone.
    if (!(error instanceof FsUsageError) || error instanceof LibraryError) throw error;
  }
  return escapeText(actual, escaping);
}
