// Names and content need not be UTF-8. A byte that is not becomes the lone surrogate U+DC00 + byte,
// which no valid text holds, so nothing is lost and it never equals U+FFFD.
import { isUtf8 } from 'node:buffer';

const RAW_BYTE = /([\udc80-\udcff])/u;

export function decodeRaw(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  if (isUtf8(buffer)) return buffer.toString();
  const units = Buffer.allocUnsafe(buffer.length * 2);
  let written = 0;
  for (let at = 0; at < buffer.length;) {
    const byte = buffer[at]!;
    const length = byte < 0x80 ? 1 : sequenceLength(buffer, at);
    if (length > 1) written += units.write(buffer.toString('utf8', at, at + length), written, 'utf16le');
    else written = units.writeUInt16LE(length === 1 ? byte : 0xdc00 + byte, written);
    at += length || 1;
  }
  return units.toString('utf16le', 0, written);
}

/** The length of the valid multi-byte sequence that starts here, or 0. */
function sequenceLength(buffer: Buffer, at: number): number {
  const lead = buffer[at]!;
  if (lead < 0xc2 || ((buffer[at + 1] ?? 0) & 0xc0) !== 0x80) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  return isUtf8(buffer.subarray(at, at + length)) ? length : 0;
}

export function encodeRaw(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const pieces = text.split(RAW_BYTE);
  return Buffer.concat(
    pieces.map((piece, i) => (i % 2 ? Buffer.of(piece.charCodeAt(0) - 0xdc00) : Buffer.from(piece))),
  );
}

/** A path as `node:fs` takes it. */
export function rawPath(path: string): string | Buffer {
  return path.isWellFormed() ? path : encodeRaw(path);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
