// In a Scenario Outline, puts each `<name>` back into the new block that one row of examples needs.
import { sourceIndexes } from './align';
import type { Parameters } from './gherkin';

/** An empty placeholder. It separates characters that Gherkin would otherwise read as syntax. */
export const NOTHING = '<regexp:/>';

const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Where the value of a `<name>` lies in a text. */
interface ParameterSpan {
  typed: string;
  start: number;
  end: number;
}

const namesIn = (parameters: Parameters): RegExp =>
  new RegExp(parameters.map(([name]) => `<${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}>`).join('|'), 'g');

function fill(typed: string, parameters: Parameters): { text: string; spans: ParameterSpan[] } {
  const spans: ParameterSpan[] = [];
  let growth = 0;
  const text = typed.replace(namesIn(parameters), (mark, at: number) => {
    const value = parameters.reduce((filled, [name, own]) => filled.replaceAll(`<${name}>`, () => own), mark);
    spans.push({ typed: mark, start: at + growth, end: at + growth + value.length });
    growth += value.length - mark.length;
    return value;
  });
  return { text, spans };
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];

/** Where each character of `before` is in `after`: by equal lines, moved ones too, and in the others by equal words. */
function follow(before: string, after: string): Map<number, number> {
  interface Piece {
    text: string;
    start: number;
  }
  const cut = ({ text, start }: Piece, split: (text: string) => string[]): Piece[] =>
    split(text).map((piece) => ({ text: piece, start: (start += piece.length) - piece.length }));
  const places = new Map<number, number>();
  const link = (old: Piece, now: Piece): void => {
    for (let i = 0; i < old.text.length; i++) places.set(old.start + i, now.start + i);
  };
  const linkInOrder = (old: Piece[], now: Piece[]): Piece[] => {
    const sources = sourceIndexes(
      ...([old, now].map((pieces) => pieces.map(({ text }) => text)) as [string[], string[]]),
    );
    sources.forEach((source, i) => source === undefined || link(old[source]!, now[i]!));
    return now.filter((_, i) => sources[i] === undefined);
  };

  const [oldLines, newLines] = [before, after].map((text) => cut({ text: `${text}\n`, start: 0 }, linesOf));
  const added = linkInOrder(oldLines!, newLines!);
  const removed = oldLines!.filter((old) => {
    if (places.has(old.start)) return false;
    const moved = added.findIndex(({ text }) => text === old.text);
    if (moved >= 0) link(old, added.splice(moved, 1)[0]!);
    return moved < 0;
  });
  linkInOrder(...([removed, added].map((lines) => lines.flatMap((line) => cut(line, wordsOf))) as [Piece[], Piece[]]));
  return places;
}

/** Those spans of `before` that are still there in `after`, in order. */
function carryOver(before: string, spans: ParameterSpan[], after: string): ParameterSpan[] {
  const places = follow(before, after);
  const kept: ParameterSpan[] = [];
  const keep = ({ typed, start, end }: ParameterSpan, at: number): boolean => {
    const span = { typed, start: at, end: at + end - start };
    const isFree = !kept.some((other) => other.start < span.end && span.start < other.end);
    return isFree && after.startsWith(before.slice(start, end), at) && kept.push(span) > 0;
  };
  const lost = spans.filter((span) => {
    const neighbour = span.start === span.end ? places.get(span.start - 1) : undefined;
    const at = neighbour === undefined ? places.get(span.start) : Math.min(neighbour + 1, after.length);
    return at === undefined || !keep(span, at);
  });

  // A value whose surroundings changed may still stand as a word of its own, in text that is new.
  const old = new Set(lost.length > 0 ? places.values() : []);
  const isInWord = (at: number): boolean => [at - 1, at].every((i) => WORD_CHARACTER.test(after[i] ?? ''));
  for (const span of lost.filter(({ start, end }) => start < end)) {
    const value = before.slice(span.start, span.end);
    for (let at = -1; (at = after.indexOf(value, at + 1)) >= 0;)
      if (!old.has(at) && !isInWord(at) && !isInWord(at + value.length) && keep(span, at)) break;
  }
  return kept.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** `wanted`, with each `<name>` of `typed` that still holds, and with any other kept from being filled in. */
export function retype(typed: string, wanted: string, parameters: Parameters): string {
  if (parameters.length === 0) return wanted;
  const plain = (text: string): string => text.replace(namesIn(parameters), (mark) => `<${NOTHING}${mark.slice(1)}`);
  const { text, spans } = fill(typed, parameters);
  let [result, at] = ['', 0];
  for (const span of spans.length > 0 ? carryOver(text, spans, wanted) : []) {
    result += plain(wanted.slice(at, span.start)) + span.typed;
    at = span.end;
  }
  return result + plain(wanted.slice(at));
}
