import { zlib } from '../../../core/util/libraries';
import { yieldToEventLoop, isTimeToYield } from '../../../core/util/pacing';
import type { Bytes } from '../bytes';
import { checkSize } from '../limits';
import { CUT, damaged, followedBy, unsupported, type Decoder, type Emit } from './codec';
import { wasmOf, type WithMemory } from './wasm';

interface Xz extends WithMemory {
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

const withXz = wasmOf<Xz>('xz');

export const XZ_MARK = '\xfd7zXZ\0';
/** The fields of a context. */
const [ROOM, IN, IN_POSITION, IN_SIZE, OUT, OUT_POSITION, FIELDS] = [0, 1, 2, 3, 4, 5, 6];
/** The results of XZ Embedded. */
const [GOING, ENDED, PAST_MEMORY_LIMIT, UNKNOWN_OPTION, STUCK] = [0, 1, 4, 6, 8];
const [HEADER_SIZE, FOOTER_SIZE, LONGEST_INDEX] = [12, 12, 1 << 20];
const [CHECK_AT, SHA_256] = [7, '\x0a'];

function errorOf(result: number, stream: Bytes): Error {
  if (result === PAST_MEMORY_LIMIT) return unsupported('xz', 'needs a dictionary of more than 64 MiB');
  if (result !== UNKNOWN_OPTION) return damaged('xz', result === STUCK ? CUT : 'a checksum or the data is wrong');
  return stream.hasAt(CHECK_AT, SHA_256)
    ? unsupported('xz', 'has a SHA-256 check; only CRC32, CRC64 and none are read')
    : unsupported('xz', 'uses a filter such as BCJ (--x86, --arm64) or delta; only plain LZMA2 is read');
}

/** Seven bits to a byte, the lowest first. */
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

/** Each stream ends in a list of its blocks' sizes. This adds them up from the end, as far as they are sound. */
function statedSize(packed: Bytes): number {
  let size = 0;
  for (let end = packed.size; end > FOOTER_SIZE && packed.hasAt(end - 2, 'YZ');) {
    end -= FOOTER_SIZE;
    const length = (packed.slice(end + 4, end + 8).readUInt32LE() + 1) * 4;
    if (length > Math.min(end, LONGEST_INDEX)) break;
    const index = packed.slice(end - length, end - 4);
    if (zlib().crc32(index) !== packed.slice(end - 4, end).readUInt32LE()) break;
    // After a mark and a count, a packed and an unpacked size for each block.
    const [, , ...sizes] = numbersIn(index);
    sizes.forEach((value, i) => (i % 2 ? (size += value) : (end -= Math.ceil(value / 4) * 4)));
    end -= length + HEADER_SIZE;
  }
  return size;
}

/** Gives what follows the stream. */
async function decodeStream(xz: Xz, context: number, stream: Bytes, emit: Emit): Promise<Bytes> {
  // Views are lost when the memory grows.
  const fields = (): Uint32Array => new Uint32Array(xz.memory.buffer, context, FIELDS);
  const bytesAt = (address: number, size: number): Uint8Array =>
    new Uint8Array(xz.memory.buffer, fields()[address], fields()[size]);
  const unread = (): number => fields()[IN_SIZE]! - fields()[IN_POSITION]!;
  let given = 0;
  for (let result = GOING; result !== ENDED;) {
    if (given === 0 || unread() === 0) {
      xz.supply_input(context, stream.read(bytesAt(IN, ROOM), given));
      given += unread();
    }
    fields()[OUT_POSITION] = 0;
    result = xz.get_next_output(context);
    if (result !== GOING && result !== ENDED) throw errorOf(result, stream);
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
    } while (rest.hasAt(0, XZ_MARK));
    if (rest.size > 0) throw followedBy('xz', rest);
  });
