// The doc string with which an exact check of text, base64 or hex content would pass.
import type { TextCheck } from '../../../core/steps/accepting';
import { isUtf8 } from 'node:buffer';
import type { Accepted } from '../../../core/util/errors';
import { inMiB } from '../../../core/util/limits';
import { quote } from '../../../core/util/words';
import { expandText } from '../../../core/match/text/expected-paths';
import { foldText, withoutFinalNewline } from '../../../core/match/text/line-endings';
import { Pattern } from '../../../core/match/text/pattern';
import { splitPlaceholders, type Part } from '../../../core/match/text/placeholders';
import type { Source } from '../../../core/match/text/source';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { readColourEscapes, withEscapeInPlaceholders } from '../../commands/colours';
import { BACKSLASH, cannotHold, LARGEST_BLOCK, swap, typedText, type Escaping } from './escaping';
import { reviseText } from './text';
import type { Notation } from '../../../core/match/values';

export const USE_A_SNAPSHOT = 'Use "should match the snapshot" instead.';

export async function textOf(source: Source, subject: string): Promise<string> {
  const bytes = await collect(source.read(), LARGEST_BLOCK + 1);
  if (bytes.length > LARGEST_BLOCK)
    throw cannotHold(subject, `it is larger than ${inMiB(LARGEST_BLOCK)}`, USE_A_SNAPSHOT);
  if (!isUtf8(bytes) || bytes.includes(0)) throw cannotHold(subject, 'it is binary, or not UTF-8', USE_A_SNAPSHOT);
  return bytes.toString();
}

function refuseControls(docString: string, subject: string): void {
  const at = docString.search(/[^\P{Cc}\n\t]/u);
  if (at < 0) return;
  const line = docString.slice(0, at).split('\n').length;
  if (docString.startsWith('\r\n', at) || docString.slice(at) === '\r')
    throw cannotHold(subject, `line ${line} ends in CR`, `First say "I ignore line endings". Or: ${USE_A_SNAPSHOT}`);
  throw cannotHold(subject, `line ${line} has the control character ${quote(docString[at]!)}`, USE_A_SNAPSHOT);
}

export async function acceptText(
  typed: string,
  actual: Source,
  escaping: Escaping,
  check: TextCheck,
): Promise<Accepted> {
  const { subject, foldLineEndings, dropsFinalNewline, dropsTrailingSpaces, colours } = check;
  const whole = await textOf(actual, subject);
  const text = foldLineEndings ? foldText(whole) : whole;
  const body = dropsFinalNewline ? withoutFinalNewline(typed) : typed;

  const readPart = (part: Part, isLast: boolean): Part => {
    if (typeof part !== 'string')
      return colours ? splitPlaceholders(withEscapeInPlaceholders(typedText([part])))[1]! : part;
    return dropsTrailingSpaces ? part.replace(isLast ? / +$/gm : / +(?=\n)/g, '') : part;
  };
  const read = (parts: readonly Part[]): Pattern =>
    new Pattern(
      expandText(
        parts.map((part, i) => readPart(part, i === parts.length - 1)),
        escaping.variables,
      ),
    );
  const given = splitPlaceholders(body).map((part) =>
    colours === 'kept' && typeof part === 'string' ? readColourEscapes(part) : part,
  );
  let parts = reviseText(given, text, escaping, read);
  if (colours === 'kept')
    parts = swap(
      swap(parts, /\\(?=e)/, () => BACKSLASH),
      /\x1b/,
      () => '\\e',
    );

  const revised = typedText(parts);
  const docString = dropsFinalNewline && (body !== typed || revised.endsWith('\n')) ? `${revised}\n` : revised;
  refuseControls(docString, subject);
  return { docString };
}

export async function acceptBinary(actual: Source, notation: Notation, subject: string): Promise<Accepted> {
  const bytes = await collect(actual.read(), LARGEST_BLOCK + 1);
  if (bytes.length > LARGEST_BLOCK)
    throw cannotHold(subject, `it is larger than ${inMiB(LARGEST_BLOCK)}`, USE_A_SNAPSHOT);
  const pieces = notation === 'hex' ? /.{1,32}/g : /.{1,76}/g;
  const lines = bytes.toString(notation).match(pieces) ?? [];
  return { docString: lines.map((line) => (notation === 'hex' ? line.replace(/..(?!$)/g, '$& ') : line)).join('\n') };
}
