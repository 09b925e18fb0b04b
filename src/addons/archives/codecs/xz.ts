import { zlib } from '../../../core/util/libraries';
import { yieldToEventLoop, isTimeToYield } from '../../../core/util/pacing';
import type { Bytes } from '../bytes';
import { checkSize } from '../limits';
import { TRUNCATED, damaged, followedBy, unsupported, type Decoder, type Emit } from './codec';
import { wasmOf, type WithMemory } from './wasm';

interface Xz extends WithMemory {
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

const withXz = wasmOf<Xz>('xz');

export const XZ_MAGIC = '\xfd7zXZ\0';
/** The indices of the 32-bit fields in the C decoder's context struct. */
const [BUFFER_SIZE, IN, IN_POSITION, IN_SIZE, OUT, OUT_POSITION, FIELDS] = [0, 1, 2, 3, 4, 5, 6];
/** XZ Embedded's `xz_ret` codes. */
const [OK, STREAM_END, MEMLIMIT_ERROR, OPTIONS_ERROR, BUF_ERROR] = [0, 1, 4, 6, 8];
const [HEADER_SIZE, FOOTER_SIZE, LONGEST_INDEX] = [12, 12, 1 << 20];
const [CHECK_AT, SHA_256] = [7, '\x0a'];

function errorOf(result: number, stream: Bytes): Error {
  if (result === MEMLIMIT_ERROR) return unsupported('xz', 'needs a dictionary of more than 64 MiB');
  if (result !== OPTIONS_ERROR)
    return damaged('xz', result === BUF_ERROR ? TRUNCATED : 'a checksum or the data is wrong');
  return stream.hasAt(CHECK_AT, SHA_256)
    ? unsupported('xz', 'has a SHA-256 check; only CRC32, CRC64 and none are read')
    : unsupported('xz', 'uses a filter such as BCJ (--x86, --arm64) or delta; only plain LZMA2 is read');
}

/** Decodes variable-length integers: seven bits to a byte, the lowest first. */
function numbersIn(bytes: Buffer): number[] {
  const numbers = [];
  let [value, scale] = [0, 1];
  for (const byte of bytes) {
    value += (byte & 0x7f) * scale;
    scale *= 0x80;
    if (byte < 0x80) {
      numbers.push(value);
      [value, scale] = [0, 1];
    }
  }
  return numbers;
}

/** The unpacked size, from the index at the end of each stream. It stops at the first corrupt index. */
function statedSize(packed: Bytes): number {
  let size = 0;
  for (let end = packed.size; end > FOOTER_SIZE && packed.hasAt(end - 2, 'YZ');) {
    end -= FOOTER_SIZE;
    const length = (packed.slice(end + 4, end + 8).readUInt32LE() + 1) * 4;
    if (length > Math.min(end, LONGEST_INDEX)) break;
    const index = packed.slice(end - length, end - 4);
    if (zlib().crc32(index) !== packed.slice(end - 4, end).readUInt32LE()) break;
    // An indicator byte and a count, then a packed and an unpacked size for each block.
    const [, , ...sizes] = numbersIn(index);
    sizes.forEach((value, i) => (i % 2 ? (size += value) : (end -= Math.ceil(value / 4) * 4)));
    end -= length + HEADER_SIZE;
  }
  return size;
}

/** Returns the bytes after the stream. */
async function decodeStream(xz: Xz, context: number, stream: Bytes, emit: Emit): Promise<Bytes> {
  // Typed arrays are detached when WebAssembly memory grows, so they are made anew each time.
  const fields = (): Uint32Array => new Uint32Array(xz.memory.buffer, context, FIELDS);
  const bytesAt = (address: number, size: number): Uint8Array =>
    new Uint8Array(xz.memory.buffer, fields()[address], fields()[size]);
  const unread = (): number => fields()[IN_SIZE]! - fields()[IN_POSITION]!;
  let given = 0;
  for (let result = OK; result !== STREAM_END;) {
    if (given === 0 || unread() === 0) {
      xz.supply_input(context, stream.read(bytesAt(IN, BUFFER_SIZE), given));
      given += unread();
    }
    fields()[OUT_POSITION] = 0;
    result = xz.get_next_output(context);
    if (result !== OK && result !== STREAM_END) throw errorOf(result, stream);
    emit(bytesAt(OUT, OUT_POSITION));
    if (isTimeToYield()) await yieldToEventLoop();
  }
  return stream.part(given - unread());
}

export const unxz: Decoder = (packed, emit) =>
  withXz(async (xz) => {
    checkSize(statedSize(packed));
    let rest = packed;
    do {
      const context = xz.create_context();
      rest = await decodeStream(xz, context, rest, emit).finally(() => xz.destroy_context(context));
      // The format allows zeros after a stream, in fours.
      rest = rest.part(Math.floor(rest.leadingZeros() / 4) * 4);
    } while (rest.hasAt(0, XZ_MAGIC));
    if (rest.size > 0) throw followedBy('xz', rest);
  });
