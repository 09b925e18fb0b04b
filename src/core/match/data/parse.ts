import { FsAssertionError } from '../../util/errors';
import { quote, shorten, visible } from '../../util/words';
import { apparentEncoding, decodeAs, UTF8 } from '../text/encodings';
import { positionOf, SyntaxProblem } from './syntax-problem';
import type { Data } from './model';
import { readerOf, type DataFormat } from './formats';

export type { DataFormat };

function hintFor(problem: SyntaxProblem, rest: string): string {
  if (problem.hint) return ` ${problem.hint}`;
  if (/^[“”‘’]/.test(rest)) return ' Typographic quotes are not quotes here; use " instead.';
  if (rest.startsWith('\u00a0')) return ' This is a no-break space; use a plain one.';
  if (/^\r./s.test(rest)) return ' A CR alone does not end a line here; use LF or CRLF.';
  if (rest.startsWith('```')) return ' This is a Markdown fence, which is not part of the data.';
  return /^<(regexp:|capture:|absent|any\/|number)/.test(rest) ? ' A placeholder goes inside a quoted string.' : '';
}

/** The line and column, the message, and the text around the error. `restore` puts placeholders back. */
export function describeProblem(problem: SyntaxProblem, text: string, restore = (piece: string) => piece): string {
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
    const isEmpty = error.message === 'value expected' && text.trim() === '';
    const problem = isEmpty ? 'it is empty.' : describeProblem(error, text);
    throw new FsAssertionError(`${quote(name)} cannot be read as ${format}: ${problem}`);
  }
}
