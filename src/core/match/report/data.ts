import { count, shorten, visibleStart } from '../../util/words';
import { isAbsent } from '../data/absent';
import { keyPath } from '../data/key-path';
import type { DataDifference } from '../data/match';
import type { Data } from '../data/model';
import type { Ambiguity } from '../readings';
import { lookAlike } from './invisible';
import { readAs } from './readings';

const WIDTH = 160;
// About what an attachment holds.
const MOST_DESCRIBED = 50_000;

function show(data: Data, textOf: (text: string) => string, room = WIDTH): string {
  const string = (text: string): string => `"${visibleStart(textOf(text), WIDTH)}"`;
  const joined = <T>(items: Iterable<T>, each: (item: T, room: number) => string): string => {
    let text = '';
    for (const item of items) {
      if (text.length > room) break;
      text += (text && ', ') + each(item, room - text.length - 1);
    }
    return text;
  };
  const tag = data.tag ? `${shorten(data.tag, WIDTH)} ` : '';
  if (data.type === 'string') return tag + string(data.value);
  if (data.type === 'literal') return tag + shorten(data.shown, WIDTH);
  if (data.type === 'list') return `${tag}[${joined(data.items, (item, left) => show(item, textOf, left))}]`;
  return `${tag}{${joined(data.entries, ([key, value], left) => `${string(key)}: ${show(value, textOf, left)}`)}}`;
}

/** Each difference as its key path and both values. `sourceOf` shows an expected string as it was typed. */
export function describeData(differences: DataDifference<Ambiguity>[], sourceOf: (text: string) => string): string[] {
  const lines = differences.slice(0, MOST_DESCRIBED).map(({ path, expected, actual, outOfOrder, ambiguities = [] }) => {
    const wanted = expected && shorten(show(expected, sourceOf), WIDTH);
    const found =
      actual &&
      shorten(
        show(actual, (text) => text),
        WIDTH,
      );
    if (!expected) return `+ ${keyPath(path)}: unexpected, is ${found}`;
    if (isAbsent(expected)) return `+ ${keyPath(path)}: should be absent, is ${found}${readAs(ambiguities)}`;
    if (!actual) return `- ${keyPath(path)}: missing, expected ${wanted}`;
    if (outOfOrder !== undefined)
      return `- ${keyPath(path)}: has no item ${wanted}${outOfOrder ? ' after those before it (order counts)' : ''}; it is ${found}`;
    const alike =
      expected.type === 'string' && actual.type === 'string' && lookAlike(sourceOf(expected.value), actual.value);
    return `~ ${keyPath(path)}: is ${found}, expected ${wanted}${alike ? ` (differs in ${alike})` : ''}`;
  });
  const more = differences.length - lines.length;
  return more > 0 ? [...lines, `… and ${count(more, 'more difference')}`] : lines;
}
