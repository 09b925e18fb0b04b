// Searches content for a pattern, in each encoding and Unicode normal form that it may have.
import { limits } from '../../util/limits';
import { asBuffer, encodeRaw } from '../../util/raw-text';
import { collect, type Chunks } from '../../filesystem/traversal/chunks';
import { requiredLiteralsOf, escapesPastAscii, isAscii, mayHold } from './prefilter';
import { declaredEncoding, OTHER_ENCODINGS, PlainTextCheck, UTF8, WIDE_ENCODINGS, type Encoding } from './encodings';
import { foldText, LineFolder } from './line-endings';
import type { Pattern } from './pattern';
import { readWhole, type Source } from './source';
import { countLineFeeds, windowOf } from './window';

interface SearchOptions {
  foldLineEndings: boolean;
  /** To show that text is absent: also try encodings that the file does not declare, and other normal forms. */
  thorough: boolean;
}

/** `undecidable`: the file is in a code page that cannot be told from its bytes, and the text is not ASCII. */
export type Finding =
  { result: 'absent' | 'undecidable' } | { result: 'found'; encoding: string; line?: number; excerpt?: string };

interface EncodedNeedle {
  bytes: Buffer;
  encoding: Encoding;
  /** It may start at any byte, not only at a multiple of the encoding's unit. */
  atAnyOffset?: boolean;
}

const EXCERPT_MARGIN = 60;

const normalForms = (text: string, thorough: boolean): string[] => [
  ...new Set(thorough ? [text, text.normalize('NFC'), text.normalize('NFD')] : [text]),
];

/** A NUL ends it as a line's end does: an archive pads its files with them. */
function excerptOf(text: string, start: number, end: number): string {
  const before = text.slice(Math.max(0, start - EXCERPT_MARGIN), start);
  const after = text.slice(end, end + EXCERPT_MARGIN);
  return before.split(/[\n\0]/).at(-1)! + text.slice(start, end) + after.split(/\r?\n|\0/, 1)[0]!;
}

/** A needle that the stream holds, and where. */
async function scan(
  chunks: Chunks,
  needles: EncodedNeedle[],
  see?: (chunk: Buffer) => void,
): Promise<{ needle: EncodedNeedle; offset: number } | undefined> {
  const overlap = Math.max(...needles.map(({ bytes }) => bytes.length)) - 1;
  let tail: Buffer = Buffer.alloc(0);
  let position = 0;
  for await (const piece of chunks) {
    const chunk = asBuffer(piece);
    see?.(chunk);
    const seam = Buffer.concat([tail, chunk.subarray(0, overlap)]);
    for (const needle of needles) {
      for (const [bytes, start] of [
        [seam, position - tail.length],
        [chunk, position],
      ] as const) {
        let at = bytes.indexOf(needle.bytes);
        const unit = needle.atAnyOffset ? 1 : needle.encoding.unit;
        while (at >= 0 && (start + at) % unit !== 0) at = bytes.indexOf(needle.bytes, at + 1);
        if (at >= 0) return { needle, offset: start + at };
      }
    }
    const joined = chunk.length >= overlap ? chunk : seam;
    tail = Buffer.from(joined.subarray(Math.max(0, joined.length - overlap)));
    position += chunk.length;
  }
  return undefined;
}

/** The line number and surroundings of an offset. */
async function describeOffset(
  chunks: Chunks,
  offset: number,
  needle: Buffer,
): Promise<{ line: number; excerpt: string }> {
  const { length } = needle;
  const [from, to] = [Math.max(0, offset - EXCERPT_MARGIN), offset + length + EXCERPT_MARGIN];
  const { bytes, line } = await windowOf(chunks, from, to - from, offset);
  if (!bytes.subarray(offset - from, offset - from + length).equals(needle))
    return { line, excerpt: `${UTF8.decode(needle)} (the file has changed since)` };
  const excerpt = excerptOf(bytes.toString('latin1'), offset - from, offset - from + length);
  return { line, excerpt: UTF8.decode(Buffer.from(excerpt, 'latin1')) };
}

function otherEncodings(start: Buffer, plain: PlainTextCheck, thorough: boolean): readonly Encoding[] {
  const declared = declaredEncoding(start);
  if (declared && declared !== UTF8) return [declared];
  return thorough && (plain.hasNul || !plain.isUtf8) ? OTHER_ENCODINGS : [];
}

async function searchLiteral(
  source: Source,
  text: string,
  plain: PlainTextCheck,
  options: SearchOptions,
): Promise<Finding | undefined> {
  const read = (): Chunks => (options.foldLineEndings ? new LineFolder().foldAll(source.read()) : source.read());
  const forms = normalForms(text, options.thorough);
  const hit = await scan(
    read(),
    forms.map((form) => ({ bytes: encodeRaw(form), encoding: UTF8 })),
    (chunk) => plain.add(chunk),
  );
  if (hit)
    return {
      result: 'found',
      encoding: UTF8.name,
      ...(options.thorough && (await describeOffset(read(), hit.offset, hit.needle.bytes))),
    };

  const spellings = options.foldLineEndings ? forms.flatMap((form) => [form, form.replaceAll('\n', '\r\n')]) : forms;
  const needlesIn = (encodings: readonly Encoding[], atAnyOffset = false): EncodedNeedle[] =>
    encodings.flatMap((encoding) =>
      spellings.flatMap((form) => encoding.encode(form) ?? []).map((bytes) => ({ bytes, encoding, atAnyOffset })),
    );
  // Wide text may have been appended to other text. The bytes of one character turn up by chance.
  const mayBeAppended = options.thorough && plain.hasNul && [...text].length > 1;
  const needles = [
    ...needlesIn(otherEncodings(await collect(source.read(), 4), plain, options.thorough)),
    ...needlesIn(mayBeAppended ? WIDE_ENCODINGS : [], true),
  ];
  const other = needles.length > 0 ? await scan(source.read(), needles) : undefined;
  return other && { result: 'found', encoding: other.needle.encoding.name };
}

/** The ways to decode the content in which the pattern may be. */
function* decodings(
  bytes: Buffer,
  pattern: Pattern,
  plain: PlainTextCheck,
  thorough: boolean,
): Iterable<[Encoding, string]> {
  const encodings = [UTF8, ...otherEncodings(bytes, plain, thorough)].filter((one) => mayHold(bytes, one, pattern));
  for (const encoding of encodings) {
    const text = encoding.decode(bytes);
    yield [encoding, text];
    if (text.startsWith('\ufeff')) yield [encoding, text.slice(1)];
  }
  // Wide text may have been appended to other text. Without a required literal to confirm that, garbage would be searched.
  if (!thorough || (declaredEncoding(bytes) ?? UTF8) !== UTF8 || !requiredLiteralsOf(pattern)) return;
  for (const encoding of encodings)
    for (let shift = 1; shift < encoding.unit; shift++) yield [encoding, encoding.decode(bytes.subarray(shift))];
}

async function searchPlaceholders(
  source: Source,
  pattern: Pattern,
  plain: PlainTextCheck,
  options: SearchOptions,
): Promise<Finding | undefined> {
  const bytes = await readWhole(source);
  plain.add(bytes);
  for (const [encoding, decoded] of decodings(bytes, pattern, plain, options.thorough)) {
    for (const text of normalForms(options.foldLineEndings ? foldText(decoded) : decoded, options.thorough)) {
      const span = pattern.locate(text);
      // No line starts after the last line's end.
      if (span && !(options.thorough && span.start === text.length && text.endsWith('\n')))
        return {
          result: 'found',
          encoding: encoding.name,
          line: countLineFeeds(text, span.start) + 1,
          excerpt: excerptOf(text, span.start, span.end),
        };
    }
  }
  return undefined;
}

/** Text with a path needs the whole file in memory. A huge file is first streamed for a literal piece, to rule it out. */
async function searchPaths(
  source: Source,
  pattern: Pattern,
  plain: PlainTextCheck,
  options: SearchOptions,
): Promise<Finding | undefined> {
  if (source.size > limits.wholeFileBytes) {
    const [longest] = pattern.source.split(/[a-z]:|[^\w.-]/i).sort((a, b) => b.length - a.length);
    if (longest && !(await searchLiteral(source, longest, plain, options))) return undefined;
  }
  return searchPlaceholders(source, pattern, plain, options);
}

/** Looks for the pattern in the content, read as UTF-8 and as its byte-order mark declares. Plain text is streamed. */
export async function search(source: Source, typed: Pattern, options: SearchOptions): Promise<Finding> {
  const pattern = options.foldLineEndings ? typed.mapLiterals(foldText) : typed;
  const plain = new PlainTextCheck();
  const found =
    pattern.literal === undefined
      ? await (pattern.isPlain ? searchPaths : searchPlaceholders)(source, pattern, plain, options)
      : await searchLiteral(source, pattern.literal, plain, options);
  if (found) return found;
  const inCodePage =
    options.thorough && !plain.isUtf8 && !plain.hasNul && !declaredEncoding(await collect(source.read(), 4));
  if (!inCodePage) return { result: 'absent' };
  const isOpen =
    !isAscii(pattern.source) || (escapesPastAscii(pattern) && mayHold(await readWhole(source), UTF8, pattern));
  return { result: isOpen ? 'undecidable' : 'absent' };
}
