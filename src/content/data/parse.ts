import { FsAssertionError, FsUsageError } from '../../base/errors';
import { remembered } from '../../base/lazy';
import { unexpanded, type Text } from '../../base/variables';
import { quote, shorten, visible } from '../../base/words';
import { apparentEncoding, decodeAs, UTF8 } from '../encodings';
import { foldLoneReturns } from '../line-endings';
import { expandParts, Pattern } from '../pattern';
import { LiftedText, unclosedError } from '../placeholders';
import { positionOf, SyntaxProblem } from '../yaml-source';
import { parseJson, parseNdjson } from './json';
import type { Data } from './model';
import { parseYaml } from './yaml';

const PARSERS = { JSON: parseJson, NDJSON: parseNdjson, YAML: parseYaml };

export type DataFormat = keyof typeof PARSERS;

/** Data whose strings and keys are patterns. */
export interface ExpectedData {
  data: Data;
  patternOf(text: string): Pattern;
}

function describe(
  { message, offset }: SyntaxProblem,
  text: string,
  restore = (piece: string): string => piece,
): string {
  const { line, column, text: lineText } = positionOf(text, offset);
  const before = restore(lineText.slice(0, column - 1));
  const rest = restore(lineText.slice(column - 1));
  const hint = /^[“”‘’]/.test(rest)
    ? ' Typographic quotes are not quotes here; use " instead.'
    : rest.startsWith('<regexp:')
      ? ' A placeholder goes inside a quoted string.'
      : '';
  return `line ${line}, column ${before.length + 1}: ${visible(shorten(restore(message), 200))}.${hint}\n\n  ${visible(before.slice(-60) + rest.slice(0, 60))}`;
}

function eachString(data: Data, visit: (text: string) => void): void {
  if (data.type === 'string') visit(data.value);
  if (data.type === 'list') for (const item of data.items) eachString(item, visit);
  if (data.type !== 'map') return;
  for (const [key, value] of data.entries) {
    visit(key);
    eachString(value, visit);
  }
}

export function parseExpectedData(text: Text, format: DataFormat): ExpectedData {
  const { typed, variables } = unexpanded(text);
  const lifted = new LiftedText(`${typed.replace(/^\ufeff/, '')}\n`);
  if (lifted.unclosed) throw unclosedError(lifted.unclosed.rest);
  const patterns = new Map<string, Pattern>();
  const patternOf = (value: string): Pattern =>
    remembered(patterns, value, () => new Pattern(expandParts(lifted.partsOf(value), variables)));
  try {
    const data = PARSERS[format](lifted.text);
    eachString(data, patternOf);
    return { data, patternOf };
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    throw new FsUsageError(
      `The expected ${format} cannot be read: ${describe(error, lifted.text, (piece) => lifted.restore(piece))}`,
    );
  }
}

export function parseDataFile(bytes: Buffer, format: DataFormat, name: string): Data {
  const encoding = apparentEncoding(bytes) ?? UTF8;
  const decoded = decodeAs(encoding, bytes);
  // A lone CR ends a line in YAML, and is only white space in JSON.
  const text = format === 'YAML' ? foldLoneReturns(decoded) : decoded;
  try {
    if (!text.isWellFormed()) throw new SyntaxProblem(`it is not valid ${encoding.name}`, text.search(/\p{Cs}/u));
    if (bytes.length % encoding.unit !== 0)
      throw new SyntaxProblem(`it ends inside a ${encoding.name} character`, text.length);
    return PARSERS[format](text);
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    throw new FsAssertionError(`${quote(name)} cannot be read as ${format}: ${describe(error, text)}`);
  }
}
