import { levenshtein } from '../../util/libraries';
import { inMiB, limits } from '../../util/limits';
import { decodeRaw, encodeRaw } from '../../util/raw-text';
import { count } from '../../util/words';
import { foldText } from '../text/line-endings';
import { Pattern } from '../text/pattern';
import { showParts, type Part } from '../text/placeholders';
import { sourceOfBytes, type Source } from '../text/source';
import { countLineFeeds } from '../text/window';
import { collect } from '../../filesystem/traversal/chunks';
import { isFoundIn, matchesWhole } from '../text/match-text';
import { CHANGED_SINCE, describeBytes, isBinary, textOf } from './bytes';
import { indented, SHOWN_BYTES } from './failure';
import { encodingNotes, finalNewlineNotes, lineEndingNotes, lookAlike, rawByteNotes } from './invisible';
import { columnFor, showLine } from './line-diff';

const LINES_SHOWN = 20;
const SEARCHED_FOR_CLOSEST = 4 * SHOWN_BYTES;

/** The pattern's lines, each with its newline. */
function linesOf({ parts }: Pattern): Part[][] {
  const lines: Part[][] = [[]];
  for (const part of parts) {
    for (const piece of typeof part === 'string' ? part.split(/(?<=\n)/) : [part]) {
      lines.at(-1)!.push(piece);
      if (typeof piece === 'string' && piece.endsWith('\n')) lines.push([]);
    }
  }
  return lines;
}

/** How many of the pattern's lines match in a row, and where in the text they end. */
function longestMatch(lines: Part[][], text: string, whole: boolean): { lines: number; end: number } {
  let best = { lines: 0, end: 0 };
  for (let high = lines.length; best.lines < high;) {
    const middle = Math.ceil((best.lines + high) / 2);
    const span = new Pattern(lines.slice(0, middle).flat()).locate(text, whole ? 'start' : 'anywhere');
    if (span) best = { lines: middle, end: span.end };
    else high = middle - 1;
  }
  return best;
}

/** The line of the text that is most like the wanted one, and the piece of it that is. */
function closestLine(wanted: string, lines: string[]): { index: number; piece: string } | undefined {
  const fold = (text: string): string => text.normalize().toLowerCase();
  const goal = fold(wanted);
  for (const [index, line] of lines.entries()) {
    const at = fold(line).indexOf(goal);
    if (at < 0 || goal === '') continue;
    const pieces = [line, line.normalize('NFD'), line.normalize()].flatMap((form) =>
      [wanted, wanted.normalize('NFD'), goal].map(({ length }) => form.slice(at, at + length)),
    );
    return { index, piece: pieces.find((piece) => fold(piece) === goal && line.includes(piece)) ?? line };
  }
  const distances = lines
    .slice(0, 5000)
    .map((line) => levenshtein().distance(goal.slice(0, 200), fold(line.slice(0, 200))));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  const index = distances.indexOf(least);
  return least < Math.min(goal.length, 200) / 2 ? { index, piece: lines[index]! } : undefined;
}

function sideBySide(wanted: string, found: string | undefined, piece = found): string[] {
  if (found === undefined) return [`- ${showLine(wanted)}`, '+ (the file ends here)'];
  const from = columnFor(wanted, found);
  const alike = lookAlike(wanted, piece!);
  return [`- ${showLine(wanted, from)}`, `+ ${showLine(found, from)}${alike ? `   (differs in ${alike})` : ''}`];
}

export function preview(text: string): string[] {
  if (text === '') return ['The file is empty.'];
  const total = countLineFeeds(text, text.length - 1) + 1;
  const lines = text.split('\n', Math.min(total, LINES_SHOWN));
  const more = total > LINES_SHOWN ? [`… and ${count(total - LINES_SHOWN, 'more line')}`] : [];
  return ['The file holds:', ...indented([...lines.map((line) => showLine(line)), ...more])];
}

function lineAt(text: string, offset: number): string {
  const end = text.indexOf('\n', offset);
  return text.slice(offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1, end < 0 ? undefined : end);
}

function describeStop(pattern: Pattern, text: string, whole: boolean, isCut: boolean): string[] {
  const patternLines = linesOf(pattern);
  const { lines, end } = longestMatch(patternLines, text, whole);
  const index = countLineFeeds(text, end);
  const wanted = showParts(patternLines[lines] ?? []).replace(/\n$/, '');
  if (lines === patternLines.length) {
    if (!whole || /^\n?$/.test(text.slice(end, end + 2))) return [];
    return [
      `The pattern ends at line ${index + 1} of the file, which goes on:`,
      `+ ${showLine(text.slice(end).replace(/^\n/, '').split('\n', 1)[0]!)}`,
    ];
  }
  if (lines > 0 || whole) {
    return [
      `It stops matching at line ${lines + 1} of the pattern, line ${index + 1} of the file:`,
      ...sideBySide(wanted, end < text.length ? lineAt(text, end) : undefined),
    ];
  }
  const notFound = `Line 1 of the pattern is not found${isCut ? ' in that part' : ''}`;
  const textLines = text.slice(0, SEARCHED_FOR_CLOSEST).split('\n');
  const closest = closestLine(wanted, textLines);
  if (!closest) return [`${notFound}:`, `- ${showLine(wanted)}`, ...preview(text)];
  return [
    `${notFound}. ${text.length > SEARCHED_FOR_CLOSEST ? 'A close one' : 'The closest'} is line ${closest.index + 1}:`,
    ...sideBySide(wanted, textLines[closest.index], closest.piece),
  ];
}

/** Where a pattern stops matching, and what cannot be seen. */
export async function describePattern(
  pattern: Pattern,
  actual: Source,
  whole: boolean,
  foldLineEndings: boolean,
): Promise<string[]> {
  if (whole && pattern.isPlain) {
    const spelled = pattern.spelledAsIn(decodeRaw(await collect(actual.read(), SHOWN_BYTES)));
    return describeBytes(sourceOfBytes(encodeRaw(spelled)), actual, foldLineEndings);
  }
  if (isBinary(await collect(actual.read(), SHOWN_BYTES)))
    return [`The file is binary (${count(actual.size, 'byte')}). The pattern is:`, `- ${showLine(pattern.source)}`];
  const bytes = await collect(actual.read(), limits.wholeFileBytes);
  const isCut = bytes.length === limits.wholeFileBytes && bytes.length < actual.size;
  const text = textOf(bytes);
  const endings =
    foldLineEndings || (!whole && !pattern.source.includes('\n')) ? [] : lineEndingNotes(pattern.source, text);
  const folds = foldLineEndings || endings.length > 0;
  const stop = describeStop(
    folds ? pattern.mapLiterals(foldText) : pattern,
    folds ? foldText(text) : text,
    whole,
    isCut,
  );
  // Where nothing stops it, either something unseen differs, or these are not the bytes that were checked.
  if (stop.length === 0 && (await (whole ? matchesWhole : isFoundIn)(sourceOfBytes(bytes), pattern, foldLineEndings)))
    return [CHANGED_SINCE];
  return [
    ...encodingNotes(Buffer.from(pattern.prefix), bytes),
    ...(isCut ? [`Only the first ${inMiB(bytes.length)} are looked at here.`] : rawByteNotes(text)),
    ...endings,
    ...(whole && pattern.suffix !== ''
      ? finalNewlineNotes(pattern.source, text)
      : whole && text.endsWith('\n')
        ? ['The file ends with a newline.']
        : []),
    ...stop,
  ];
}
