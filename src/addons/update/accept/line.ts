// Keeps the placeholders and variables of a line whose other text has changed.
import type { Pattern } from '../../../core/match/text/pattern';
import type { Part } from '../../../core/match/text/placeholders';
import { withPortablePaths } from '../../../core/match/text/separators';
import { escapeText, withVariable, type Escaping } from './escaping';

export type PatternReader = (typed: readonly Part[]) => Pattern;

/** A placeholder or a variable, and the text around it. */
interface Hole {
  typed: Part;
  before: string;
  after: string;
}

interface Boundary {
  at: number;
  /** How much of the text beside the hole is there too. */
  weight: number;
}

const EDGE = '\n';
const MOST_BOUNDARIES = 12;
const LONGEST_LINE = 10_000;

function holesOf(line: readonly Part[], { variables }: Escaping): Hole[] {
  const holes: Hole[] = [];
  let text = EDGE;
  const close = (): void => void (holes.length > 0 && (holes.at(-1)!.after = text));
  for (const part of line) {
    for (const piece of typeof part === 'string' ? part.split(/(\\?\$(?:\{\w+\}|\w+))/) : [part]) {
      if (typeof piece === 'string' && (piece[0] !== '$' || variables.escape(piece) === piece)) {
        text += variables.expand(piece);
        continue;
      }
      close();
      holes.push({ typed: piece, before: text, after: '' });
      text = '';
    }
  }
  text += EDGE;
  close();
  return holes;
}

const wordsOf = (text: string): string[] => text.match(/\p{L}+|\p{N}+/gu) ?? [];
const lengthOf = (words: string[]): number => words.join('').length;

/** For actual lines: how much of the typed line's own text each has. It is 0 for what seems to be another line. */
export function similarityTo(line: readonly Part[]): (actual: string) => number {
  const text = line.map((part) => (typeof part === 'string' ? part.replace(/\$\{?\w+/g, ' ') : ' ')).join('');
  const words = wordsOf(text);
  if (words.length === 0)
    return (actual) => ([...text].every((mark) => mark === ' ' || actual.includes(mark)) ? 0.5 : 0);
  return (actual) => {
    const there = new Set(wordsOf(actual));
    const shared = lengthOf(words.filter((word) => there.has(word)));
    return shared * 3 >= lengthOf(words) ? shared : 0;
  };
}

/** The places where the text beside a hole ends (-1) or starts (1), the likeliest first. */
function boundaries(actual: string, from: number, beside: string, direction: 1 | -1): Boundary[] {
  const framed = EDGE + actual + EDGE;
  const found: Boundary[] = [];
  for (let at = from; at <= actual.length; at++) {
    let weight = 0;
    for (let i = 0; i < beside.length; i++) {
      const character = direction === 1 ? beside[i] : beside[beside.length - 1 - i];
      if (character !== framed[direction === 1 ? at + 1 + i : at - i]) break;
      weight += character === ' ' ? 0.25 : character === EDGE ? 2 : 1;
    }
    if (weight > 0) found.push({ at, weight });
  }
  return found.sort((a, b) => b.weight - a.weight).slice(0, MOST_BOUNDARIES);
}

const IN_TOKEN = /(?<=[\p{L}\p{N}])(?=[\p{L}\p{N}])|(?<=\d)(?=[.,]\d)|(?<=\d[.,])(?=\d)/uy;

/** A placeholder that holds only for a piece of a word or a number no longer holds. Unless it was typed as such a piece. */
function cutsToken(actual: string, at: number, isAsTyped: boolean): boolean {
  IN_TOKEN.lastIndex = at;
  return !isAsTyped && IN_TOKEN.test(actual);
}

function place({ before, after }: Hole, pattern: Pattern, actual: string, from: number): [number, number] | undefined {
  const [starts, ends] = [boundaries(actual, from, before, -1), boundaries(actual, from, after, 1)];
  const spans = starts.flatMap((start) =>
    ends.map((end) => ({ start: start.at, end: end.at, weight: start.weight + end.weight })),
  );
  // With text on one side only, a placeholder such as .* would swallow the very text that changed.
  const stopsAt = (text: string): boolean => !pattern.matchesWhole(text);
  for (const { at, weight } of starts) {
    const end = at + (pattern.locate(actual.slice(at), 'start')?.end ?? 0);
    if (end > at && stopsAt(`${actual.slice(at, end)}${after[0] ?? ' '}`)) spans.push({ start: at, end, weight });
  }
  for (const { at, weight } of ends) {
    let start = Math.max(from, at - (pattern.isPlain ? pattern.source.length : 100));
    while (start < at && stopsAt(actual.slice(start, at))) start++;
    if (start < at && stopsAt(`${before.at(-1) ?? ' '}${actual.slice(start, at)}`))
      spans.push({ start, end: at, weight });
  }
  const best = spans
    .filter(({ start, end, weight }) => start <= end && weight >= 2)
    .filter(({ start }) => !cutsToken(actual, start, before === '' || actual[start - 1] === before.at(-1)))
    .filter(({ end }) => !cutsToken(actual, end, after === '' || actual[end] === after[0]))
    .sort((a, b) => b.weight - a.weight || a.end - b.end)
    .find(({ start, end }) => pattern.matchesWhole(actual.slice(start, end)));
  return best && [best.start, best.end];
}

function directoriesIn(line: readonly Part[], { variables }: Escaping): string[] {
  return line.flatMap((part) =>
    typeof part === 'string' ? variables.splitAtDirectories(part).filter((_, i) => i % 2) : [],
  );
}

export function reviseLine(line: readonly Part[], given: string, escaping: Escaping, read: PatternReader): Part[] {
  const actual = withPortablePaths(given, directoriesIn(line, escaping), { doubled: !escaping.isData });
  const kept: { before: string; typed: Part }[] = [];
  let from = 0;
  for (const hole of actual.length > LONGEST_LINE ? [] : holesOf(line, escaping)) {
    const span = place(hole, read(['', hole.typed, '']), actual, from);
    if (!span) continue;
    kept.push({ before: actual.slice(from, span[0]), typed: hole.typed });
    from = span[1];
  }
  const revised = kept.reduceRight(
    (after, { before, typed }) =>
      typeof typed === 'string'
        ? withVariable(escapeText(before, escaping), typed, after)
        : [...escapeText(before, escaping), typed, ...after],
    escapeText(actual.slice(from), escaping),
  );
  return kept.length > 0 && read(revised).matchesWhole(given) ? revised : escapeText(given, escaping);
}
