import type { Node } from 'jsonc-parser';
import { jsonc } from '../../../../../core/util/libraries';
import { type Data, membersOf } from '../../../../../core/match/data/model';
import { PLACEHOLDER_START } from '../../../../../core/match/text/placeholders';
import { DataSplicer, type FormatWriter, type Printer, type Layout, type SourceRange } from '../splice';
import { isNested } from '../revise';

const TOP: Layout = { indent: '', inBrackets: true, onOneLine: false };
const IN_LINE: Layout = { ...TOP, onOneLine: true };

/** The result is also a valid TOML string. */
export function jsonString(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text)
    .replace(/[\x7f-\xa0\u2028\u2029\ufeff]/g, escaped)
    .replace(PLACEHOLDER_START, escaped);
}

function printerFor(step: string): Printer {
  const member: Printer['member'] = (key, data, layout) =>
    (typeof key === 'string' ? `${jsonString(key)}: ` : '') + value(data, layout);
  function value(data: Data, layout: Layout): string {
    if (data.type === 'string') return jsonString(data.value);
    if (data.type === 'literal') return data.shown;
    const [open, close] = data.type === 'map' ? ['{', '}'] : ['[', ']'];
    const indent = layout.indent + step;
    const members = membersOf(data).map(([key, one]) => member(key, one, { ...layout, indent }));
    if (layout.onOneLine || !isNested(data)) return open + members.join(', ') + close;
    return `${open}\n${members.map((one) => indent + one).join(',\n')}\n${layout.indent}${close}`;
  }
  return { value, member };
}

function sourceRangeOf({ type, offset, length, children }: Node): SourceRange {
  const members = children?.map((child) =>
    type === 'object'
      ? { start: child.offset, key: child.children![0]!.value as string, value: sourceRangeOf(child.children![1]!) }
      : { start: child.offset, value: sourceRangeOf(child) },
  );
  return { start: offset, end: offset + length, hasBrackets: true, members };
}

function splice(text: string, old: Data, revised: Data, origins: ReadonlyMap<Data, Data>, layout: Layout): string {
  const sourceRange = sourceRangeOf(jsonc().parseTree(text, [], { allowTrailingComma: true })!);
  const splicer = new DataSplicer(text, printerFor(/\n([ \t]+)\S/.exec(text)?.[1] ?? '  '), origins);
  return (
    text.slice(0, sourceRange.start) + splicer.value(sourceRange, old, revised, layout) + text.slice(sourceRange.end)
  );
}

export const json: FormatWriter = {
  print: (data) => printerFor('  ').value(data, TOP),
  splice: (text, old, revised, origins) => splice(text, old, revised, origins, TOP),
};

const printLine = (data: Data): string => printerFor('').value(data, IN_LINE);

export const ndjson: FormatWriter = {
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
