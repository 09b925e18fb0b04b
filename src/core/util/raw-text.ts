// Names and content need not be UTF-8. A byte that is not becomes the lone surrogate U+DC00 + byte,
// which no valid text holds, so nothing is lost and it never equals U+FFFD.
import { isUtf8 } from 'node:buffer';

const RAW = 0xdc00;
/** By the length of a sequence: the lowest code point that needs it, and the marks of its first byte. */
const LOWEST = [0, 0, 0x80, 0x800, 0x10000];
const LEAD = [0, 0, 0xc0, 0xe0, 0xf0];

// Both directions work a character at a time: a call into Node, or a piece, for each of millions is too much.

export function decodeRaw(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  if (isUtf8(buffer)) return buffer.toString();
  const units = Buffer.allocUnsafe(buffer.length * 2);
  let written = 0;
  const put = (unit: number): void => {
    units[written++] = unit & 0xff;
    units[written++] = unit >> 8;
  };
  for (let at = 0; at < buffer.length;) {
    const point = pointAt(buffer, at);
    if (point > 0xffff) {
      put(0xd800 + ((point - 0x10000) >> 10));
      put(0xdc00 + (point & 0x3ff));
    } else put(point);
    at += isRawByte(point) ? 1 : encodedLength(point);
  }
  return units.toString('utf16le', 0, written);
}

const isRawByte = (point: number): boolean => point >= RAW + 0x80 && point <= RAW + 0xff;
const isSurrogate = (point: number): boolean => point >= 0xd800 && point <= 0xdfff;
const encodedLength = (point: number): number => (point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4);

/** The character that starts here, or the raw byte. */
function pointAt(buffer: Buffer, at: number): number {
  const lead = buffer[at]!;
  if (lead < 0x80) return lead;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || at + length > buffer.length) return RAW + lead;
  let point = lead - LEAD[length]!;
  for (let i = 1; i < length; i++) {
    if ((buffer[at + i]! & 0xc0) !== 0x80) return RAW + lead;
    point = (point << 6) | (buffer[at + i]! & 0x3f);
  }
  return point < LOWEST[length]! || point > 0x10ffff || isSurrogate(point) ? RAW + lead : point;
}

export function encodeRaw(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let written = 0;
  for (let at = 0; at < text.length; at++) {
    const given = text.codePointAt(at)!;
    if (given < 0x80 || isRawByte(given)) {
      bytes[written++] = given & 0xff;
      continue;
    }
    const point = isSurrogate(given) ? 0xfffd : given;
    const length = encodedLength(point);
    bytes[written++] = LEAD[length]! | (point >> (6 * (length - 1)));
    for (let i = length - 2; i >= 0; i--) bytes[written++] = 0x80 | ((point >> (6 * i)) & 0x3f);
    if (length === 4) at++;
  }
  return Buffer.from(bytes.subarray(0, written));
}

/** A path as `node:fs` takes it. */
export function rawPath(path: string): string | Buffer {
  return path.isWellFormed() ? path : encodeRaw(path);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
