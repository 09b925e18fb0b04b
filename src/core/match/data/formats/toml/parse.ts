import { toml } from '../../../../util/libraries';
import { limits } from '../../../../util/limits';
import { SyntaxProblem, tooDeep } from '../../syntax-problem';
import { checkLength, checkMarks } from '../size-limits';
import type { Data } from '../../model';
import { tomlLiteral } from './literals';
import { bareValuesOf } from './scan';
import type { Span } from '../../../text/matcher';

/** Replaces each unquoted value with its index in `spans`, because the library would round it. */
function numbered(text: string, spans: Span[]): string {
  const pieces = spans.map(({ start }, i) => text.slice(spans[i - 1]?.end ?? 0, start) + i);
  return pieces.join('') + text.slice(spans.at(-1)?.end ?? 0);
}

/** Maps a line and column in the result of `numbered` to an offset in the original text. */
function offsetOf(text: string, spans: Span[], line: number, column: number): number {
  let lineStart = 0;
  for (let passed = 1; passed < line; passed++) lineStart = text.indexOf('\n', lineStart) + 1;
  return spans.reduce(
    (offset, { start, end }, i) =>
      start >= lineStart && start < offset ? offset + end - start - String(i).length : offset,
    lineStart + column - 1,
  );
}

function parseNumbered(text: string, spans: Span[]): unknown {
  try {
    return toml().parse(numbered(text, spans));
  } catch (error) {
    if (!(error instanceof toml().TomlError)) throw error;
    const offset = offsetOf(text, spans, error.line, error.column);
    // A fault in this value or an earlier one is the likelier cause, as in: name = two words
    for (const { start, end } of spans) if (start <= offset) tomlLiteral(text.slice(start, end), start);
    const reason = error.message.split('\n', 1)[0]!.replace('Invalid TOML document: ', '');
    throw new SyntaxProblem(reason.includes('redefine') ? 'this key or table is there twice' : reason, offset);
  }
}

export function parseToml(text: string): Data {
  checkLength(text);
  checkMarks(text, /\n/, 'line break');
  checkMarks(text, /[\\_]/, 'TOML mark');
  const spans = bareValuesOf(text);

  function read(value: unknown, depth: number): Data {
    if (depth > limits.depth) throw tooDeep(0);
    if (typeof value === 'string') return { type: 'string', value };
    if (typeof value === 'number') {
      const { start, end } = spans[value]!;
      return tomlLiteral(text.slice(start, end), start);
    }
    if (Array.isArray(value)) return { type: 'list', items: value.map((item) => read(item, depth + 1)) };
    const entries = Object.entries(value as object).map(([key, item]): [string, Data] => [key, read(item, depth + 1)]);
    return { type: 'map', entries: new Map(entries) };
  }
  return read(parseNumbered(text, spans), 1);
}
