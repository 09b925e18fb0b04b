// Names the differences that the eye misses.
import { apparentEncoding, UTF8 } from '../text/encodings';

// Each comparison copies both texts, and nobody reads this much by eye.
const LONGEST_COMPARED = 1024 * 1024;

const trimEnds = (text: string): string => text.replace(/(?<![ \t])[ \t]+$/gm, '');

/** Why two texts that look alike are not equal, if that is the case. */
export function lookAlike(expected: string, actual: string): string | undefined {
  if (expected === actual || Math.max(expected.length, actual.length) > LONGEST_COMPARED) return undefined;
  if (expected.normalize() === actual.normalize()) {
    return `Unicode normal form (${formOf(actual)}, expected ${formOf(expected)})`;
  }
  if (trimEnds(expected) === trimEnds(actual)) return 'trailing space';
  if (expected.normalize().toLowerCase() === actual.normalize().toLowerCase()) return 'letter case';
  if (expected.replace(/\s+/g, ' ') === actual.replace(/\s+/g, ' ')) return 'white space';
  const straighten = (text: string): string => text.replace(/[“”]/g, '"').replace(/[‘’]/g, "'");
  return straighten(expected) === straighten(actual) ? 'typographic quotes' : undefined;
}

function formOf(text: string): string {
  return text === text.normalize('NFC') ? 'NFC' : text === text.normalize('NFD') ? 'NFD' : 'mixed';
}

function encodingName(bytes: Buffer): string {
  const encoding = apparentEncoding(bytes);
  return encoding === UTF8 ? 'UTF-8 with a byte-order mark (BOM)' : (encoding?.name ?? 'plain UTF-8');
}

export function encodingNotes(expected: Buffer, actual: Buffer): string[] {
  const [wanted, found] = [encodingName(expected), encodingName(actual)];
  return wanted === found ? [] : [`The file is ${found}; expected ${wanted}.`];
}

export function lineEndingNotes(expected: string, actual: string | Buffer): string[] {
  const [wanted, found] = [expected.includes('\r\n'), actual.includes('\r\n')];
  if (wanted === found || !actual.includes('\n')) return [];
  return [
    `The file has ${found ? 'CRLF line endings; expected LF' : 'LF line endings; expected CRLF'}. "Given I ignore line endings" allows that.`,
  ];
}

const EXTRA_NEWLINE = 'The file ends with a newline; the expected text does not.';
const NO_NEWLINE = 'The file has no final newline; the expected text has one.';

export function finalNewlineNotes(expected: string, actual: string): string[] {
  if (expected.endsWith('\n') === actual.endsWith('\n') || actual === '') return [];
  return [
    actual.endsWith('\n') ? `${EXTRA_NEWLINE} In a doc string, an empty last line is a final newline.` : NO_NEWLINE,
  ];
}

/** A line of a report, for expected content in quotes. */
export function withQuotedTextHint(line: string): string {
  return line.startsWith(EXTRA_NEWLINE) ? `${EXTRA_NEWLINE} In quotes, write \\n for it.` : line;
}

/** A line of a report, for expected content that is another file, and no doc string. */
export function withoutDocStringHint(line: string): string {
  return line.startsWith(EXTRA_NEWLINE) ? EXTRA_NEWLINE : line;
}

/** A line of a report, for content that is compared with what it was. */
export function asChangeNote(line: string): string {
  if (!line.startsWith('The file ')) return line;
  if (line.startsWith(EXTRA_NEWLINE)) return 'The file has gained a final newline.';
  return line === NO_NEWLINE ? 'The file has lost its final newline.' : line.replace('; expected ', '; before: ');
}

/** A line of a report, for expected content that is written in a tree. */
export function withTreeHint(line: string): string {
  const hint = (want: string, header: string): string =>
    `For ${want}, write "${header}" after the ":" and the content on the lines below.`;
  if (line.startsWith('The file ends with a newline')) return `${withoutDocStringHint(line)} ${hint('one', '|')}`;
  return line === NO_NEWLINE ? `${line} ${hint('none', '|-')}` : line;
}

export function rawByteNotes(actual: string): string[] {
  return actual.isWellFormed()
    ? []
    : ['The file is not valid UTF-8. A byte that is not is shown as \\udcXX, where XX is its value.'];
}
