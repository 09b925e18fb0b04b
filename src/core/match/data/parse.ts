import { FsAssertionError, FsUsageError } from '../../util/errors';
import { quote, shorten, suggest, visible } from '../../util/words';
import { apparentEncoding, decodeAs, UTF8 } from '../text/encodings';
import { foldLoneReturns, foldText } from '../text/line-endings';
import { CutOffText } from './yaml-comments';
import { positionOf, SyntaxProblem } from './yaml-source';
import { parseJson, parseJsonc, parseNdjson } from './json';
import type { Data } from './model';
import { parseToml } from './toml';
import { parseYaml } from './yaml';

export type DataFormat = 'JSON' | 'JSONC' | 'NDJSON' | 'TOML' | 'YAML';

interface Reader {
  foldLineEndings(text: string): string;
  parse(text: string): Data;
}

const asTheyAre = (text: string): string => text;

const READERS: Record<DataFormat, Reader> = {
  JSON: { foldLineEndings: asTheyAre, parse: parseJson },
  JSONC: { foldLineEndings: asTheyAre, parse: parseJsonc },
  NDJSON: { foldLineEndings: asTheyAre, parse: parseNdjson },
  // A string of several lines is the same string on every system.
  TOML: { foldLineEndings: foldText, parse: parseToml },
  // A lone CR ends a line in YAML, and is only white space in JSON.
  YAML: { foldLineEndings: foldLoneReturns, parse: parseYaml },
};

export function readerOf(format: DataFormat): Reader {
  if (Object.hasOwn(READERS, format)) return READERS[format];
  throw new FsUsageError(`${quote(String(format))} is not a format. ${suggest(String(format), Object.keys(READERS))}`);
}

function hintFor(problem: SyntaxProblem, rest: string): string {
  if (problem instanceof CutOffText) return ' For a value, put it in quotes.';
  if (/^[“”‘’]/.test(rest)) return ' Typographic quotes are not quotes here; use " instead.';
  if (rest.startsWith('\u00a0')) return ' This is a no-break space; use a plain one.';
  if (/^\r./s.test(rest)) return ' A CR alone does not end a line here; use LF or CRLF.';
  if (rest.startsWith('```')) return ' This is a Markdown fence, which is not part of the data.';
  return /^<(regexp:|absent)/.test(rest) ? ' A placeholder goes inside a quoted string.' : '';
}

/** The place, the fault, and the text around it. `restore` puts placeholders back. */
export function describeProblem(problem: SyntaxProblem, text: string, restore = asTheyAre): string {
  const { line, column, text: lineText } = positionOf(text, problem.offset);
  const before = restore(lineText.slice(0, column - 1));
  const rest = restore(lineText.slice(column - 1));
  return `line ${line}, column ${before.length + 1}: ${visible(shorten(restore(problem.message), 200))}.${hintFor(problem, rest)}\n\n  ${visible(before.slice(-60) + rest.slice(0, 60))}`;
}

export function parseDataFile(bytes: Buffer, format: DataFormat, name: string): Data {
  const reader = readerOf(format);
  const encoding = apparentEncoding(bytes) ?? UTF8;
  const text = reader.foldLineEndings(decodeAs(encoding, bytes));
  try {
    if (!text.isWellFormed()) throw new SyntaxProblem(`it is not valid ${encoding.name}`, text.search(/\p{Cs}/u));
    if (bytes.length % encoding.unit !== 0)
      throw new SyntaxProblem(`it ends inside a ${encoding.name} character`, text.length);
    return reader.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    throw new FsAssertionError(`${quote(name)} cannot be read as ${format}: ${describeProblem(error, text)}`);
  }
}
