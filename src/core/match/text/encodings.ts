import { isUtf8 } from 'node:buffer';
import { decodeRaw, encodeRaw } from '../../util/raw-text';

export interface Encoding {
  name: string;
  /** Bytes in a code unit. */
  unit: number;
  /** The byte-order mark; empty where there is none. */
  mark: Buffer;
  decode(bytes: Buffer): string;
  /** Undefined for text that the encoding cannot hold. */
  encode(text: string): Buffer | undefined;
}

export const UTF8: Encoding = {
  name: 'UTF-8',
  unit: 1,
  mark: Buffer.from('efbbbf', 'hex'),
  decode: decodeRaw,
  encode: encodeRaw,
};

function utf16(order: 'LE' | 'BE'): Encoding {
  const ordered = (bytes: Buffer): Buffer =>
    order === 'LE' ? bytes : Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16();
  const encode = (text: string): Buffer => ordered(Buffer.from(text, 'utf16le'));
  return {
    name: `UTF-16${order}`,
    unit: 2,
    mark: encode('\ufeff'),
    encode,
    decode: (bytes) => ordered(bytes).toString('utf16le'),
  };
}

function utf32(order: 'LE' | 'BE'): Encoding {
  const encode = (text: string): Buffer => {
    const bytes = Buffer.allocUnsafe(text.length * 4);
    const write = bytes[`writeUInt32${order}`].bind(bytes);
    let written = 0;
    for (const point of text) written = write(point.codePointAt(0)!, written);
    return bytes.subarray(0, written);
  };
  const decode = (bytes: Buffer): string => {
    const units = Buffer.allocUnsafe(bytes.length);
    let written = 0;
    for (let at = 0; at + 4 <= bytes.length; at += 4) {
      const point = bytes[`readUInt32${order}`](at);
      if (point > 0xffff && point <= 0x10ffff) written += units.write(String.fromCodePoint(point), written, 'utf16le');
      else written = units.writeUInt16LE(point > 0xffff ? 0xfffd : point, written);
    }
    return units.toString('utf16le', 0, written);
  };
  return { name: `UTF-32${order}`, unit: 4, mark: encode('\ufeff'), encode, decode };
}

const LATIN1: Encoding = {
  name: 'Latin-1',
  unit: 1,
  mark: Buffer.alloc(0),
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => (/[\u0100-\uffff]/.test(text) ? undefined : Buffer.from(text, 'latin1')),
};

// UTF-32LE's mark starts with UTF-16LE's, so it comes first.
const [UTF32LE, UTF32BE, UTF16LE, UTF16BE] = [utf32('LE'), utf32('BE'), utf16('LE'), utf16('BE')];
export const OTHER_ENCODINGS: readonly Encoding[] = [UTF32LE, UTF32BE, UTF16LE, UTF16BE, LATIN1];
/** In these, ASCII comes with a NUL. */
export const WIDE_ENCODINGS = OTHER_ENCODINGS.filter(({ unit }) => unit > 1);

/** The encoding that a byte-order mark declares. */
export function declaredEncoding(bytes: Buffer): Encoding | undefined {
  if (bytes[0]! < 0xef && bytes[0] !== 0) return undefined;
  return [UTF8, ...OTHER_ENCODINGS].find(({ mark }) => mark.length > 0 && bytes.subarray(0, mark.length).equals(mark));
}

/** The declared encoding, or UTF-16 where the start is ASCII with a NUL beside each character. */
export function apparentEncoding(bytes: Buffer): Encoding | undefined {
  const start = bytes.subarray(0, 16);
  const isAsciiIn = (encoding: Encoding): boolean => start.length >= 4 && /^[\t\n\r -~]+$/.test(encoding.decode(start));
  return declaredEncoding(bytes) ?? [UTF16LE, UTF16BE].find(isAsciiIn);
}

/** The text without its byte-order mark. */
export function decodeAs(encoding: Encoding, bytes: Buffer): string {
  return encoding.decode(bytes).replace(/^\ufeff/, '');
}

/** In the encoding that it declares, or as UTF-8. */
export const decodeDeclared = (bytes: Buffer): string => decodeAs(declaredEncoding(bytes) ?? UTF8, bytes);

/** Watches a stream for anything that is not plain UTF-8 text. */
export class PlainTextCheck {
  hasNul = false;
  private invalid = false;
  private unfinished: Buffer = Buffer.alloc(0);

  add(chunk: Buffer): void {
    this.hasNul ||= chunk.includes(0);
    if (this.invalid) return;
    const bytes = this.unfinished.length > 0 ? Buffer.concat([this.unfinished, chunk]) : chunk;
    // A chunk may end inside a character, which is at most three bytes too short.
    const cut = [0, 1, 2, 3].find((short) => short <= bytes.length && isUtf8(bytes.subarray(0, bytes.length - short)));
    this.invalid = cut === undefined;
    this.unfinished = Buffer.from(bytes.subarray(bytes.length - (cut ?? 0)));
  }

  get isUtf8(): boolean {
    return !this.invalid && this.unfinished.length === 0;
  }
}
