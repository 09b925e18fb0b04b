import { decodeRaw } from '../../util/raw-text';
import { count } from '../../util/words';
import { apparentEncoding, decodeAs, UTF8 } from '../text/encodings';
import { compareContent, firstDifference } from '../text/equality';
import { foldText, LineFolder } from '../text/line-endings';
import { sourceOfBytes, type Source } from '../text/source';
import { windowOf } from '../text/window';
import { collect, type Chunks } from '../../filesystem/traversal/chunks';
import { encodingNotes, finalNewlineNotes, lineEndingNotes, rawByteNotes } from './invisible';
import { lineDiff } from './line-diff';
import { SHOWN_BYTES } from './failure';

const WINDOW_BYTES = 16 * 1024;

export const CHANGED_SINCE = 'The file has changed since it was checked, and is as expected now.';

export function isBinary(bytes: Buffer): boolean {
  if (apparentEncoding(bytes)) return false;
  const start = decodeRaw(bytes.subarray(0, 4096));
  return (
    start.includes('\0') ||
    (start.match(/[\p{Cs}\p{Cc}]/gu) ?? []).filter((character) => !'\t\n\r\x1b'.includes(character)).length * 3 >
      start.length
  );
}

export function textOf(bytes: Buffer): string {
  return decodeAs(apparentEncoding(bytes) ?? UTF8, bytes);
}

function hex(bytes: Buffer): string {
  return bytes.length === 0 ? '(end of file)' : bytes.toString('hex').replace(/..(?!$)/g, '$& ');
}

function describeTexts(expected: Buffer, actual: Buffer, foldLineEndings: boolean): string[] {
  const [wanted, found] = [textOf(expected), textOf(actual)];
  const endings = foldLineEndings ? [] : lineEndingNotes(wanted, found);
  const newline = finalNewlineNotes(wanted, found);
  // What a note has named is left out of the diff, where it would mark every line.
  const plain = (text: string): string => {
    const folded = foldLineEndings || endings.length > 0 ? foldText(text) : text;
    return folded === '' || folded.endsWith('\n') ? folded : `${folded}\n`;
  };
  const empty = actual.length === 0 ? ['The file is empty.'] : [];
  return [
    ...empty,
    ...encodingNotes(expected, actual),
    ...rawByteNotes(found),
    ...endings,
    ...newline,
    ...lineDiff(plain(wanted), plain(found)),
  ];
}

/** A line diff for text; the first offset and the sizes for anything else. */
export async function describeBytes(
  expected: Source,
  actual: Source,
  foldLineEndings: boolean,
  asBinary = false,
): Promise<string[]> {
  const [wanted, found] = [await collect(expected.read(), SHOWN_BYTES), await collect(actual.read(), SHOWN_BYTES)];
  const binary = asBinary || isBinary(wanted) || isBinary(found);
  if (!binary && Math.max(wanted.length, found.length) < SHOWN_BYTES) {
    const differs = await compareContent(sourceOfBytes(wanted), sourceOfBytes(found), foldLineEndings);
    return differs ? describeTexts(wanted, found, foldLineEndings) : [CHANGED_SINCE];
  }

  const read = (source: Source): Chunks =>
    foldLineEndings && !binary ? new LineFolder().foldAll(source.read()) : source.read();
  const offset = await firstDifference(read(expected), read(actual));
  if (offset === undefined) return [CHANGED_SINCE];
  const summary = `The first difference is at byte offset ${offset}. The size is ${count(actual.size, 'byte')}; expected ${count(expected.size, 'byte')}.`;
  const [from, length] = binary ? [offset, 16] : [Math.max(0, offset - 200), WINDOW_BYTES];
  const [left, right] = [await windowOf(read(expected), from, length), await windowOf(read(actual), from, length)];
  const notes = [summary, ...encodingNotes(wanted, found)];
  if (binary) return [...notes, `- ${hex(left.bytes)}`, `+ ${hex(right.bytes)}`];
  const [a, b] = [decodeRaw(left.bytes), decodeRaw(right.bytes)];
  const lines = lineDiff(a, b, left.line);
  // Only the first hunk is real: the last may come from where the windows end.
  const second = lines.findIndex((line, i) => i > 0 && line.startsWith('@@'));
  return [...notes, ...lineEndingNotes(a, b), ...lines.slice(0, second < 0 ? undefined : second)];
}
