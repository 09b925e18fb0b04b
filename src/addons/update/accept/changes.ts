// The table with which a check of changes would pass.
import type { TypedRow } from '../../../core/steps/accepting';
import { quote } from '../../../core/util/words';
import { splitPlaceholders, type Part } from '../../../core/match/text/placeholders';
import { similarityTo } from './line';
import { cannotHold, escapeText, swap, typedText, type Escaping } from './escaping';
import { reviseText } from './text';

/** Gherkin trims a cell, and a control character could not be seen in one. */
function cellOf(parts: Part[], path: string): string {
  if (!path.isWellFormed())
    throw cannotHold(
      `The path ${quote(path)}`,
      'it is not UTF-8',
      'Write its row yourself, with <regexp:.+/> for the name.',
    );
  const exactly = (character: string): Part => {
    const code = character.charCodeAt(0);
    return { expression: code > 0xff ? `[${character}]` : `\\x${code.toString(16).padStart(2, '0')}` };
  };
  const framed = typedText(swap(parts, /\p{Cc}/u, exactly));
  return framed.replace(/^\s|\s$/g, (space) => typedText([exactly(space)]));
}

/** `actual` has the change of each path. */
export function acceptRows(rows: TypedRow[], actual: ReadonlyMap<string, string>, escaping: Escaping): string[][] {
  if (actual.size === 0)
    throw cannotHold('The table', 'nothing has changed', 'Use "no files should have changed" instead.');
  const foreseen = new Set(rows.map(({ path }) => path));
  const others = new Set([...actual.keys()].filter((path) => !foreseen.has(path)).sort());
  const take = (isIt: (path: string) => boolean): string | undefined => {
    const path = [...others].find(isIt);
    if (path !== undefined) others.delete(path);
    return path;
  };

  const paths = rows.map(({ path, fits }) => path ?? take(fits));
  const kept = rows.flatMap(({ cells, path: own }, i) => {
    const [change, typed] = cells as [string, string];
    const path = paths[i];
    if (path !== undefined) return [{ path, cells: own === undefined ? [actual.get(path)!, typed] : cells }];
    const parts = splitPlaceholders(typed);
    const similarity = similarityTo(parts);
    const keepsPlaceholder = (other: string): boolean =>
      actual.get(other) === change && similarity(other) > 0 && reviseText(parts, other, escaping).length > 1;
    const renamed = parts.length > 1 ? take(keepsPlaceholder) : undefined;
    return renamed === undefined
      ? []
      : [{ path: renamed, cells: [change, cellOf(reviseText(parts, renamed, escaping), renamed)] }];
  });
  const added = [...others].map((path) => ({
    path,
    cells: [actual.get(path)!, cellOf(escapeText(path, escaping), path)],
  }));
  const isSorted = kept.every(({ path }, i) => i === 0 || kept[i - 1]!.path <= path);
  const all = [...kept, ...added];
  return (isSorted ? all.sort((a, b) => (a.path < b.path ? -1 : 1)) : all).map(({ cells }) => cells);
}
