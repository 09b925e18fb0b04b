import { FsUsageError } from '../util/errors';
import type { Unexpanded } from '../util/variables';
import { mapLiterals } from '../match/text/placeholders';
import { parseMode, parseSize } from '../match/values';
import { readCrlf, readEscapes } from '../match/text/escapes';
import type { Workspace } from '../workspace/workspace';
import type { Fragment } from './sentence';

export const QUOTED = String.raw`"((?:\\"|[^"])*)"`;

const unquote = (text: string): string => (text.includes('\\') ? text.replaceAll('\\"', '"') : text);

export function fragment<T>(
  source: string,
  shown: string,
  read: (text: string, workspace: Workspace) => T,
): Fragment<T> {
  return { source, shown, read: (raw, workspace) => read(String(raw), workspace) };
}

export function mapped<A, B>(base: Fragment<A>, change: (value: A, workspace: Workspace) => B): Fragment<B> {
  return { ...base, read: (raw, workspace) => change(base.read(raw, workspace), workspace) };
}

export function optional<T>(before: string, base: Fragment<T>): Fragment<T | undefined> {
  return {
    source: `(?:${before}${base.source})?`,
    shown: `[${before}${base.shown}]`,
    read: (raw, workspace) => (raw === undefined ? undefined : base.read(raw, workspace)),
  };
}

export function choice<const Word extends string>(...words: Word[]): Fragment<Word> {
  return fragment(
    `(${words.join('|')})`,
    words.some((word) => word.includes(' ')) ? `(${words.join('|')})` : words.join('|'),
    (text) => text as Word,
  );
}

/** True where the words are there. */
export function flag(words: string): Fragment<boolean> {
  return { source: `(${words})?`, shown: `[${words}]`, read: (raw) => raw !== undefined };
}

/** For a path, pattern, tree or glob, which expands its variables after it is parsed. */
export function unexpanded(base: Fragment<string>, escapes?: Unexpanded['escapes']): Fragment<Unexpanded> {
  return mapped(base, (typed, { variables }) => ({ typed, variables, escapes }));
}

export function expanded(base: Fragment<string>): Fragment<string> {
  return mapped(base, (typed, workspace) => workspace.expand(typed));
}

/** For the content of a file. */
export function written(base: Fragment<string>): Fragment<string> {
  return mapped(base, (typed, { variables }) => variables.expandToWrite(typed));
}

export const typed = (name: string): Fragment<string> => fragment(QUOTED, `"${name}"`, unquote);
export const quoted = (name: string): Fragment<string> => expanded(typed(name));

export const path = unexpanded(typed('P'));
export const otherPath = unexpanded(typed('Q'));
export const directory = unexpanded(typed('D'));
export const glob = unexpanded(typed('GLOB'));
export const inDirectory = mapped(optional(' in ', directory), (given) => given ?? '.');

export const textInFile = unexpanded(typed('TEXT'), 'ambiguous');

/** Text to write. Its escapes are read first, so a Windows path in a variable keeps its backslashes. */
export const textToWrite = written(mapped(typed('TEXT'), (text) => readEscapes(readCrlf(text))));
export const patternWithEscapes = (name: string): Fragment<Unexpanded> =>
  unexpanded(
    mapped(typed(name), (text) => (readCrlf(text) === text ? text : mapLiterals(text, readCrlf))),
    'read',
  );

const FS_WORDS = '(?:fs|filesystem|file system)';
export const fsName = fragment(`${QUOTED} ${FS_WORDS}`, '"NAME" fs', (text, workspace) =>
  workspace.expand(unquote(text)),
);
export const inFs = { ...optional(' in ', fsName), shown: ' FS' };

export const kind = choice('file', 'directory');
export const not = flag(' not');
export const mode = fragment(String.raw`(\S+)`, 'MODE', parseMode);
export const size = fragment(String.raw`(-?\d[\d.,]* ?[A-Za-z]*)`, 'N UNIT', parseSize);
export const wholeNumber = fragment('([0-9]+)', 'N', Number);
export const seconds = fragment(String.raw`([0-9]+(?:\.[0-9]+)?) seconds?`, 'N seconds', Number);

export const typedDocString: Fragment<string> = {
  source: ':',
  shown: ':',
  block: 'doc string',
  read(raw) {
    if (typeof raw === 'string' || raw instanceof String) return String(raw);
    throw new FsUsageError('This step needs a doc string: text between two lines of """ below it.');
  },
};
export const docString = written(typedDocString);

export const unexpandedTable: Fragment<Unexpanded[][]> = {
  source: ':',
  shown: ':',
  block: 'table',
  read(raw, { variables }) {
    const rows = (raw as { raw?: () => string[][] } | undefined)?.raw?.();
    if (!rows) throw new FsUsageError('This step needs a table: rows such as | a | b | below it.');
    return rows.map((row) => row.map((cell) => ({ typed: cell, variables })));
  },
};
export const table = mapped(unexpandedTable, (rows, workspace) =>
  rows.map((row) => row.map((cell) => workspace.expand(cell.typed))),
);

function expandRule(rule: string, { variables }: Workspace): string {
  return variables.expand(rule, (value) => value.replace(/[\\*?[\]]|^[!#]| $/g, '\\$&'));
}

/** In `.gitignore` syntax, where a variable's value stays plain. */
export const rule = mapped(typed('GLOB'), expandRule);

/** One rule a line, from a doc string or a table. */
export const rules: Fragment<string[]> = {
  ...typedDocString,
  read(raw, workspace) {
    const lines =
      (raw as { raw?: () => string[][] } | undefined)?.raw?.().flat() ??
      typedDocString.read(raw, workspace).split('\n');
    return lines.map((line) => expandRule(line, workspace));
  },
};

/** A doc string, or a table with one line a row. */
export const lines: Fragment<Unexpanded> = unexpanded({
  ...typedDocString,
  read(raw, workspace) {
    const rows = (raw as { raw?: () => string[][] } | undefined)?.raw?.();
    if (rows?.some(({ length }) => length > 1))
      throw new FsUsageError('Each row of this table is one line, in one cell.');
    return rows?.join('\n') ?? typedDocString.read(raw, workspace);
  },
});
