import type { Node } from 'jsonc-parser';
import { jsonc } from '../../../../core/util/libraries';
import type { Data } from '../../../../core/match/data/model';
import { OPEN } from '../../../../core/match/text/placeholders';
import type { Format } from './format';
import { isNested, membersOf } from './revise';
import { Splicer, type Notation, type Place, type Spot } from './splice';

const TOP: Place = { indent: '', inBrackets: true, onOneLine: false };
const IN_LINE: Place = { ...TOP, onOneLine: true };

/** TOML reads it too. */
export function jsonString(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text)
    .replace(/[\x7f-\xa0\u2028\u2029\ufeff]/g, escaped)
    .replaceAll(OPEN, escaped('<') + OPEN.slice(1));
}

function notationOf(step: string): Notation {
  const member: Notation['member'] = (key, data, place) =>
    (typeof key === 'string' ? `${jsonString(key)}: ` : '') + value(data, place);
  function value(data: Data, place: Place): string {
    if (data.type === 'string') return jsonString(data.value);
    if (data.type === 'literal') return data.shown;
    const [open, close] = data.type === 'map' ? ['{', '}'] : ['[', ']'];
    const indent = place.indent + step;
    const members = membersOf(data).map(([key, one]) => member(key, one, { ...place, indent }));
    if (place.onOneLine || !isNested(data)) return open + members.join(', ') + close;
    return `${open}\n${members.map((one) => indent + one).join(',\n')}\n${place.indent}${close}`;
  }
  return { value, member };
}

function spotOf({ type, offset, length, children }: Node): Spot {
  const members = children?.map((child) =>
    type === 'object'
      ? { start: child.offset, key: child.children![0]!.value as string, value: spotOf(child.children![1]!) }
      : { start: child.offset, value: spotOf(child) },
  );
  return { start: offset, end: offset + length, hasBrackets: true, members };
}

function splice(text: string, old: Data, revised: Data, origins: ReadonlyMap<Data, Data>, place: Place): string {
  const spot = spotOf(jsonc().parseTree(text, [], { allowTrailingComma: true })!);
  const splicer = new Splicer(text, notationOf(/\n([ \t]+)\S/.exec(text)?.[1] ?? '  '), origins);
  return text.slice(0, spot.start) + splicer.value(spot, old, revised, place) + text.slice(spot.end);
}

export const json: Format = {
  print: (data) => notationOf('  ').value(data, TOP),
  splice: (text, old, revised, origins) => splice(text, old, revised, origins, TOP),
};

const printLine = (data: Data): string => notationOf('').value(data, IN_LINE);

export const ndjson: Format = {
  print: (data) =>
    membersOf(data)
      .map(([, item]) => printLine(item))
      .join('\n'),
  splice(text, old, revised, origins) {
    const lines = [...text.matchAll(/((?:^[ \t]*\n)*)(^.*\S.*)/gm)];
    const lineOf = new Map(membersOf(old).map(([, item], i) => [item, lines[i]!]));
    const revisedLines = membersOf(revised).map(([, item]) => {
      const was = origins.get(item) ?? item;
      const [, above, line] = lineOf.get(was) ?? [];
      return line === undefined ? printLine(item) : above! + splice(line, was, item, origins, IN_LINE);
    });
    return revisedLines.join('\n') + /\n*$/.exec(text)![0];
  },
};
