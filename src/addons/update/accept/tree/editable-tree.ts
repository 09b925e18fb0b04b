// The text of a tree as rows that can be edited. A row that is not edited prints exactly as it was written.
import type { ParsedNode } from 'yaml';
import { yaml } from '../../../../core/util/libraries';
import type { Part } from '../../../../core/match/text/placeholders';
import type { TreeEntry } from '../../../../core/match/tree/model';
import type { TypedTree } from '../../../../core/match/tree/parse';
import { isPlainYaml } from '../../../../core/match/tree/quoting';
import { readItems, type YamlItem } from '../../../../core/match/tree/syntax';
import { asBlock, isBlock, oneLine, type ScalarStyle } from '../yaml-scalar';

// YAML's limit for a key that is not marked with "?" is 1,024.
const LONGEST_KEY = 1000;

export interface TreeRow {
  /** The comments and empty lines above it. */
  lead: string[];
  indent: string;
  /** With its tags. */
  name: Part[];
  nameStyle?: ScalarStyle;
  content?: Part[];
  contentStyle?: ScalarStyle;
  children?: TreeRow[];
  comment: string;
  /** One for each name of its path. None for `...`, and for a row that is new. */
  entries: TreeEntry[];
  isGone?: boolean;
  /** The original text of the row and of its pieces. Each is unset when that piece is edited. */
  typed: { whole?: string; dash?: string; name?: string; rest?: string; contentIndent?: string };
}

export interface EditableTree {
  rows: TreeRow[];
  before: string[];
  after: string[];
  /** What a level is indented by. */
  step: string;
}

export function newRow(indent: string, name: Part[]): TreeRow {
  return { lead: [], indent, name, comment: '', entries: [], typed: {} };
}

/** With `expandAliases`, no row depends on another. */
export function editableTreeOf({ lifted, entriesOfItems }: TypedTree, expandAliases: boolean): EditableTree {
  const { text } = lifted;
  const items = readItems(text);
  const slice = (start: number, end: number): string => lifted.restore(text.slice(start, end));
  const linesIn = (start: number, end: number): string[] => slice(start, end).split('\n').slice(0, -1);
  const lineStart = (at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);
  const lineEnd = (at: number): number => text.indexOf('\n', Math.max(0, at - 1));
  const commentIn = (start: number): string => /\s+#.*/.exec(slice(start, text.indexOf('\n', start)))?.[0] ?? '';
  const isBlockList = (node?: ParsedNode | null): boolean => yaml().isSeq(node) && !node.flow;
  let step: string | undefined;
  let read = 0;
  let rowsMade = 0;

  function rowOf(item: YamlItem, indent: string): TreeRow {
    const row = newRow(indent, lifted.partsOf(item.name));
    row.entries = entriesOfItems[rowsMade++]!;
    row.nameStyle = item.nodes.name.type;
    if (item.content !== undefined) row.content = lifted.partsOf(item.content);
    if (yaml().isScalar(item.nodes.value) && row.content) row.contentStyle = item.nodes.value.type;
    if (row.entries.length === 0) row.typed.name = '...';
    return row;
  }

  const untypedRow = (item: YamlItem, indent: string): TreeRow => ({
    ...rowOf(item, indent),
    children: item.children?.map((child) => untypedRow(child, indent + (step ?? '    '))),
  });

  function typedRow(item: YamlItem): TreeRow {
    const { whole, name, key, value } = item.nodes;
    const start = lineStart(text.lastIndexOf('-', whole.range[0] - 1));
    const indent = /^ */.exec(text.slice(start, whole.range[0]))![0];
    const lead = linesIn(read, start);
    const hasList = isBlockList(value);
    const isEmpty = item.children?.length === 0 && yaml().isScalar(value);
    const last = hasList || isEmpty || !value ? (key ?? whole) : value;
    const end = lineEnd(key && last === key ? text.indexOf(':', key.range[1]) + 1 : last.range[1]);
    read = end + 1;

    const row = { ...(hasList ? rowOf(item, indent) : untypedRow(item, indent)), lead };
    const isBlockContent = isBlock(row.contentStyle);
    row.comment = commentIn(isBlockContent ? value!.range[0] : last.range[1]);
    if (isBlockContent) row.typed.contentIndent = /\n( +)\S/.exec(text.slice(value!.range[0], end))?.[1];
    if (!expandAliases && (key ?? whole) === name) {
      row.typed.dash = slice(start, name.range[0]);
      row.typed.name = slice(name.range[0], name.range[1]);
      if (hasList || !item.children || isEmpty) row.typed.rest = slice(name.range[1], end);
    }
    if (hasList) {
      row.children = item.children!.map(typedRow);
      step ??= row.children[0]!.indent.slice(indent.length) || undefined;
    } else if (!expandAliases) row.typed.whole = slice(start, end);
    return row;
  }

  const root = items.node;
  if (isBlockList(root)) {
    const before = linesIn(0, (read = lineStart(root!.range[0])));
    const rows = items.list.map(typedRow);
    return { rows, before, after: linesIn(read, text.length), step: step ?? '    ' };
  }
  const rows = items.list.map((item) => untypedRow(item, ''));
  const comments = linesIn(0, text.length).filter((line) => /^\s*#/.test(line));
  return { rows, before: comments, after: [], step: '    ' };
}

function restOf(row: TreeRow, step: string): string {
  const { content, contentStyle, comment, indent, typed } = row;
  if (!content) return (row.children ? ':' : '') + comment;
  // A block must be indented further than its name.
  const deeper = typed.contentIndent ?? indent + (step.length > 2 ? step : '    ');
  const [header, ...lines] = asBlock(content, contentStyle, deeper) ?? [oneLine(content, contentStyle, isPlainYaml)];
  return [`: ${header}${comment}`, ...lines].join('\n');
}

function print(row: TreeRow, step: string, lines: string[]): void {
  const { indent, typed } = row;
  lines.push(...row.lead);
  if (row.isGone) return;
  if (typed.whole !== undefined) return void lines.push(typed.whole);
  // Spaces may line up the tags of a plain name.
  const mayBePlain = (text: string): boolean =>
    isPlainYaml(row.nameStyle === 'PLAIN' ? text.replace(/ +/g, ' ') : text);
  const name = typed.name ?? oneLine(row.name, row.nameStyle, mayBePlain);
  const rest = typed.rest ?? restOf(row, step);
  const isLong = rest.startsWith(':') && (name.length > LONGEST_KEY || typed.dash?.includes('?'));
  lines.push(isLong ? `${indent}- ? ${name}\n${indent}  ${rest}` : (typed.dash ?? `${indent}- `) + name + rest);
  for (const child of row.children ?? []) print(child, step, lines);
}

export function printEditableTree({ rows, before, after, step }: EditableTree): string {
  const lines = [...before];
  for (const row of rows) print(row, step, lines);
  if (rows.every(({ isGone }) => isGone)) lines.push('[]');
  return [...lines, ...after].join('\n');
}
