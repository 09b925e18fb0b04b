// Aruba changes both sides of a check before it compares them: it reads escapes, and drops colour codes.
import type { Dialect } from '../../core/match/text/expected-text';
import { asBuffer } from '../../core/util/raw-text';
import { foldText } from '../../core/match/text/line-endings';
import type { Source } from '../../core/match/text/source';

export interface ArubaOptions {
  keepsColours: boolean;
}

interface Change {
  /** Text without any of these characters stays as it is. */
  triggers: string[];
  apply(text: string): string;
  /** Matches an incomplete sequence at the end of a block, which is held back for the next. */
  unfinished?: RegExp;
}

// One replacement in millions of places exhausts the heap.
const BLOCK_BYTES = 65_536;
const LONGEST_UNFINISHED = 256;
const ESCAPES = { n: '\n', t: '\t', '"': '"', e: '\x1b', '033': '\x1b', '016': '\x0e', '017': '\x0f' };

export function readArubaEscapes(text: string): string {
  return Object.entries(ESCAPES).reduce((read, [name, meant]) => read.replaceAll(`\\${name}`, meant), text);
}

/** For file content. Any other `\e` is more likely part of a path or of source code. */
export function readColourEscapes(text: string): string {
  return text.replace(/(?<!\\)\\(?:e|033)(?=\[)/g, '\x1b');
}

const dropping = (found: RegExp, triggers: string[], unfinished?: RegExp): Change => ({
  triggers,
  unfinished,
  apply: (text) => text.replace(found, ''),
});

const FOLD: Change = { triggers: ['\r'], apply: foldText, unfinished: /\r$/ };
const UNESCAPE: Change = { triggers: ['\\'], apply: readArubaEscapes, unfinished: /\\(?:0[13]?)?$/ };
const UNCOLOUR = [
  dropping(/\x1b\[\d+(?:;\d+)*m/g, ['\x1b'], /\x1b(?:\[[\d;]*)?$/),
  // What marks colour codes in a shell's prompt.
  dropping(/\\[[\]]/g, ['\\'], /\\$/),
  dropping(/[\x07\x0e\x0f]+/g, ['\x07', '\x0e', '\x0f']),
];

const changesOfText = ({ keepsColours }: ArubaOptions): Change[] => [UNESCAPE, ...(keepsColours ? [] : UNCOLOUR)];
const changesOfBytes = (options: ArubaOptions): Change[] => [FOLD, ...changesOfText(options)];

const mayChange = (bytes: Buffer, changes: Change[]): boolean =>
  changes.some(({ triggers }) => triggers.some((trigger) => bytes.includes(trigger)));

/** Expected text as Aruba reads it, but for its final newline. */
export function arubaReading(text: string, options: ArubaOptions): string {
  return changesOfText(options).reduce((changed, change) => change.apply(changed), text);
}

/** Compare text in this dialect with the content, and with `arubaView` of it. */
export function arubaDialect(options: ArubaOptions): Dialect {
  return { alternative: { read: (text) => arubaReading(text, options), readAs: "with Aruba's escapes" } };
}

/** Changes content one chunk at a time. Every change is in ASCII, so Latin-1 keeps the other bytes. */
class StreamNormalizer {
  private readonly pending: string[];

  constructor(private readonly changes: Change[]) {
    this.pending = changes.map(() => '');
  }

  *push(chunk: Buffer): Generator<Buffer> {
    for (let at = 0; at < chunk.length; at += BLOCK_BYTES) {
      const block = chunk.subarray(at, at + BLOCK_BYTES);
      yield this.pending.some(Boolean) || mayChange(block, this.changes) ? this.pass(block.toString('latin1')) : block;
    }
  }

  finish(): Buffer {
    return this.pass('', true);
  }

  private pass(block: string, isLast = false): Buffer {
    const changed = this.changes.reduce((given, change, i) => {
      const text = this.pending[i]! + given;
      const pending = (this.pending[i] = isLast
        ? ''
        : (change.unfinished?.exec(text.slice(-LONGEST_UNFINISHED))?.[0] ?? ''));
      return change.apply(text.slice(0, text.length - pending.length));
    }, block);
    return Buffer.from(changed, 'latin1');
  }
}

/** As `arubaView`, for what is in memory. It gives the very same buffer where Aruba sees nothing else. */
export function arubaBytes(bytes: Buffer, options: ArubaOptions): Buffer {
  const changes = changesOfBytes(options);
  if (!mayChange(bytes, changes)) return bytes;
  const normalizer = new StreamNormalizer(changes);
  const seen = Buffer.concat([...normalizer.push(bytes), normalizer.finish()]);
  return seen.length === bytes.length ? bytes : seen;
}

/**
 * The content as Aruba sees it: CRLF folded, escapes read, and colour codes dropped unless they are kept. Its final newline
 * stays. It is streamed, and is the very same source where Aruba sees nothing else.
 */
export async function arubaView(source: Source, options: ArubaOptions): Promise<Source> {
  async function* read(): AsyncGenerator<Buffer> {
    const normalizer = new StreamNormalizer(changesOfBytes(options));
    for await (const chunk of source.read()) yield* normalizer.push(asBuffer(chunk));
    yield normalizer.finish();
  }
  let size = 0;
  for await (const { length } of read()) size += length;
  // Every change shortens the content, so an equal size means that nothing changed.
  return size === source.size ? source : { name: source.name, size, read };
}
