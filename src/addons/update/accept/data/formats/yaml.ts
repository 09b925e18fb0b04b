import type { ParsedNode } from 'yaml';
import { yaml as library } from '../../../../../core/util/libraries';
import { type Data, membersOf } from '../../../../../core/match/data/model';
import { resolveScalar, YamlSource } from '../../../../../core/match/data/formats/yaml';
import { isPlainYaml } from '../../../../../core/match/tree/quoting';
import { asBlock, isBlock, oneLine, type ScalarStyle } from '../../yaml-scalar';
import { DataSplicer, type FormatWriter, type Member, type Printer, type Layout, type SourceRange } from '../splice';
import { isNested } from '../revise';
import { hasPlaceholder } from '../../../../../core/match/text/placeholders';

const TOP: Layout = { indent: '', inBrackets: false, onOneLine: false };
const STEP = '  ';
// YAML's limit for a key that is not marked with "?" is 1,024.
const LONGEST_KEY = 1000;

const documentsOf = (data: Data): Data[] =>
  data.type === 'list' && data.tag?.endsWith(' documents:') ? data.items : [data];

function tagOf({ tag }: Data): string {
  return tag === undefined
    ? ''
    : tag.startsWith('!')
      ? `${tag} `
      : `${tag.replace(/^tag:yaml\.org,2002:(.*)|(.+)/, (_, own?: string) => (own ? `!!${own}` : `!<${tag}>`))} `;
}

function scalar(text: string, { inBrackets }: Layout, style?: ScalarStyle): string {
  const mayBePlain = (): boolean =>
    isPlainYaml(text.replace(/[\ue000\ue001]/g, 'x')) &&
    resolveScalar(text, true, undefined, 0).type === 'string' &&
    !(inBrackets && /[,[\]{}]/.test(text));
  return oneLine([text], style, mayBePlain);
}

function value(data: Data, layout: Layout, given?: string): string {
  const style = given as ScalarStyle;
  if (data.type === 'literal') return tagOf(data) + data.shown;
  if (data.type === 'string') {
    const block =
      layout.inBrackets || hasPlaceholder(data.value) ? undefined : asBlock([data.value], style, layout.indent + STEP);
    return tagOf(data) + (block?.join('\n') ?? scalar(data.value, layout, style));
  }
  const members = (inner: Layout): string[] => membersOf(data).map(([key, one]) => member(key, one, inner));
  if (!layout.inBrackets && isNested(data))
    return tagOf(data).replace(/ $/, `\n${layout.indent}`) + members(layout).join(`\n${layout.indent}`);
  const inner = members({ ...layout, inBrackets: true }).join(', ');
  return tagOf(data) + (data.type === 'map' ? `{${inner}}` : `[${inner}]`);
}

/** What follows the ":" of a key, or a dash. */
function following(isKey: boolean, data: Data, layout: Layout, style?: string): string {
  if (layout.inBrackets || !isNested(data)) return ` ${value(data, layout, style)}`;
  const indent = layout.indent + STEP;
  return (isKey && data.tag === undefined ? `\n${indent}` : ' ') + value(data, { ...layout, indent });
}

function member(key: string | number, data: Data, layout: Layout): string {
  if (typeof key === 'number') return layout.inBrackets ? value(data, layout) : `-${following(false, data, layout)}`;
  const typed = scalar(key, layout);
  const head = typed.length > LONGEST_KEY ? `? ${typed}${layout.inBrackets ? ' ' : `\n${layout.indent}`}` : typed;
  return `${head}:${following(true, data, layout)}`;
}

function sourceRangeOf(node: ParsedNode, text: string): SourceRange {
  const { isMap, isScalar, isSeq } = library();
  const [start, last] = node.range;
  if (!isMap(node) && !isSeq(node)) {
    const style = isScalar(node) ? node.type : undefined;
    return { start, end: isBlock(style) && text[last - 1] === '\n' ? last - 1 : last, style };
  }
  const members = isMap(node)
    ? node.items.map(({ key, value: own }): Member => {
        const name = !isScalar(key)
          ? ''
          : typeof key.value === 'string'
            ? key.value
            : resolveScalar(key.source, true, undefined, 0);
        const sourceRange = own ? sourceRangeOf(own, text) : { start: key.range[1], end: key.range[1] };
        return {
          start: key.range[0],
          key: typeof name === 'string' ? name : (name as { shown: string }).shown,
          value: sourceRange,
        };
      })
    : node.items.map((item): Member => ({
        start: node.flow ? item.range[0] : text.lastIndexOf('-', item.range[0] - 1),
        value: sourceRangeOf(item, text),
      }));
  if (node.flow) return { start, end: last, hasBrackets: true, members };
  // A comment on the last line goes with that line.
  const lineEnd = text.indexOf('\n', members.at(-1)!.value.end);
  return { start: members[0]!.start, end: lineEnd, members };
}

function printerFor(text: string): Printer {
  return {
    value,
    member,
    reprint({ start, key, value: sourceRange }, data, layout) {
      if (layout.inBrackets) return undefined;
      const head = text.slice(start, sourceRange.start);
      const [, name = '-', anchor = ''] =
        (key === undefined ? /^(-)( +&\S+)?/ : /^("(?:[^"\\]|\\.)*" *:|'(?:[^']|'')*' *:|.*?:(?=\s|$))( +&\S+)?/).exec(
          head,
        ) ?? [];
      const printed = following(key !== undefined, data, layout, sourceRange.style);
      const isSimple = /^ +$/.test(head.slice(name.length)) && !printed.includes('\n');
      return isSimple ? head + printed.slice(1) : name + anchor + printed;
    },
  };
}

export const yaml: FormatWriter = {
  print: (data) =>
    documentsOf(data)
      .map((one) => value(one, TOP))
      .join('\n---\n'),
  splice(text, old, revised, origins) {
    const { documents } = new YamlSource(text, { schema: 'core', resolveKnownTags: false });
    const splicer = new DataSplicer(text, printerFor(text), origins);
    const [olds, wanted] = [documentsOf(old), documentsOf(revised)];
    const sourceRanges = documents.map(({ contents }) => sourceRangeOf(contents!, text));
    if (sourceRanges.length === 0) return `${text.trimStart()}${yaml.print(revised)}\n`;
    const pieces = wanted.map((data, i) => {
      const was = origins.get(data) ?? data;
      const at = olds.indexOf(was);
      const body = at < 0 ? value(data, TOP) : splicer.value(sourceRanges[at]!, was, data, TOP);
      const lead = at > 0 && i > 0 ? text.slice(sourceRanges[at - 1]!.end, sourceRanges[at]!.start) : '\n---\n';
      return (i === 0 ? text.slice(0, sourceRanges[0]!.start) : lead) + body;
    });
    return pieces.join('') + text.slice(sourceRanges.at(-1)!.end);
  },
};
