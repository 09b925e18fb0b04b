// Turns a new doc string or table into an edit of the lines of its feature file.
import { FsUsageError, type Accepted } from '../../core/util/errors';
import { sourceIndexes } from './align';
import type { Parameters, TableRow, StepNode } from './gherkin';
import { NOTHING, retype } from './scenario-outline';

/** Replaces `count` lines from the index `start`. Every line has its own line end, but a file's last may not. */
export interface Edit {
  start: number;
  count: number;
  lines: string[];
}

export const linesOf = (text: string): string[] => text.split(/(?<=\n)/);

export function applyEdits(lines: readonly string[], edits: readonly Edit[]): string {
  let [text, at] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    text += lines.slice(at, edit.start).join('') + edit.lines.join('');
    at = edit.start + edit.count;
  }
  return text + lines.slice(at).join('');
}

const indentOf = (line: string): string => /^\s*/.exec(line)![0];
const endOf = (line: string): string => /\r?\n$/.exec(line)?.[0] ?? '';
const escaped = (delimiter: string): string => delimiter.replace(/./g, '\\$&');

/** Gherkin ends a doc string at a line that starts with the delimiter, and unescapes only the first one in a line. */
function escapeLine(text: string, delimiter: string): string {
  const escape = escaped(delimiter);
  const [own, plain] = [text.indexOf(escape), text.indexOf(delimiter)];
  if (own < 0 && !text.trimStart().startsWith(delimiter)) return text;
  if (plain >= 0 && (own < 0 || plain < own)) return text.replace(delimiter, escape);
  let parted = text;
  while (parted.includes(escape)) parted = parted.replace(escape, escape.slice(0, 2) + NOTHING + escape.slice(2));
  return parted;
}

function docStringEdit(lines: string[], old: NonNullable<StepNode['docString']>, content: string): Edit {
  const start = old.location.line - 1;
  const opening = lines[start]!;
  const end = lines.findIndex((line, i) => i > start && line.trimStart().startsWith(old.delimiter));
  const oldTexts = end === start + 1 ? [] : old.content.split('\n');
  const texts = content === '' ? [] : content.split('\n');
  const sources = sourceIndexes(oldTexts, texts);
  const body = texts.map((text, i) =>
    sources[i] === undefined
      ? (text && indentOf(opening) + escapeLine(text, old.delimiter)) + endOf(opening)
      : lines[start + 1 + sources[i]]!,
  );
  return { start: start + 1, count: end - start - 1, lines: body };
}

/** Gherkin trims a cell, and leaves a backslash alone unless it starts one of three escapes. */
function escapeCell(text: string): string {
  return text
    .replace(/\\(?=[\\|n\n]|$)|\|/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replace(/^(?=[\s\u0085])|(?<=[\s\u0085])$/g, NOTHING);
}

const widthOf = (text: string): number => [...text].length;

function tableEdit(lines: string[], oldRows: TableRow[], rows: string[][]): Edit {
  if (rows.length === 0) throw new FsUsageError('it would have no rows, and a table needs one. Use another sentence.');
  const places = oldRows.map(({ location }) => location.line - 1);
  const start = places[0]!;
  const [first, last, lineEnd] = [lines[start]!, places.at(-1)!, endOf(lines[start - 1]!)];
  const sources = sourceIndexes(
    valuesOf(oldRows).map((row) => JSON.stringify(row)),
    rows.map((row) => JSON.stringify(row)),
  );
  const cells = rows.map((row) => row.map(escapeCell));
  const model = sources.find((source) => source !== undefined);
  // New rows line up with one that stays, or else with each other.
  const widths =
    model === undefined
      ? cells[0]!.map((_, i) => cells.reduce((most, row) => Math.max(most, widthOf(row[i] ?? '')), 0))
      : [...lines[places[model]!]!.matchAll(/(?<=\|)(?:\\.|[^\\|])*(?=\|)/g)].map(([cell]) => widthOf(cell) - 2);
  const padded = (cell: string, i: number): string => cell + ' '.repeat(Math.max(0, (widths[i] ?? 0) - widthOf(cell)));

  const body: string[] = [];
  const [rowLines, staying] = [new Set(places), new Set(sources)];
  let [at, next] = [start, 0];
  // Comments and blank lines between the rows stay where they are.
  const passRow = (): void => {
    for (; at < places[next]!; at++) if (!rowLines.has(at)) body.push(lines[at]!);
    next++;
  };
  sources.forEach((source, i) => {
    if (source !== undefined) while (next <= source) passRow();
    else if (next < places.length && !staying.has(next)) passRow();
    body.push(
      source === undefined ? `${indentOf(first)}| ${cells[i]!.map(padded).join(' | ')} |` : lines[places[source]!]!,
    );
  });
  while (next < places.length) passRow();

  const ended = body.map((line) => (endOf(line) ? line : line + lineEnd));
  if (!endOf(lines[last]!)) ended.push(ended.pop()!.replace(/\r?\n$/, ''));
  return { start, count: last - start + 1, lines: ended };
}

const valuesOf = (rows: TableRow[]): string[][] => rows.map(({ cells }) => cells.map(({ value }) => value));

// A table as one text, for `retype`. No path holds a NUL.
const [CELL_END, ROW_END] = ['\0,', '\0\0\n'];
const joinRows = (rows: string[][]): string => rows.map((row) => row.join(CELL_END)).join(ROW_END);
const splitRows = (text: string): string[][] => (text ? text.split(ROW_END).map((row) => row.split(CELL_END)) : []);

/** The edit that should give the step that block. Only the parser can tell whether it does. */
export function editFor(lines: string[], node: StepNode, wanted: Accepted, parameters: Parameters): Edit {
  const { docString, dataTable } = node;
  if ('docString' in wanted && docString)
    return docStringEdit(lines, docString, retype(docString.content, wanted.docString, parameters));
  if ('rows' in wanted && dataTable) {
    const typed = retype(joinRows(valuesOf(dataTable.rows)), joinRows(wanted.rows), parameters);
    return tableEdit(lines, dataTable.rows, splitRows(typed));
  }
  throw new FsUsageError(`it needs a ${'rows' in wanted ? 'table' : 'doc string'}, and has none.`);
}
