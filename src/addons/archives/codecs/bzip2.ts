// seek-bzip's own `decode` never yields to the event loop, and accepts a file that is truncated between two blocks.
// So its private methods are called block by block here, and its version is pinned.
import { lazy } from '../../../core/util/lazy';
import { loadLibrary } from '../../../core/util/libraries';
import { yieldToEventLoop, isTimeToYield } from '../../../core/util/pacing';
import type { Bytes } from '../bytes';
import { checkSize } from '../limits';
import { TRUNCATED, damaged, requirePadding, type Decoder } from './codec';

interface Bunzip {
  /** Reads a block, or gives false at the end of the stream. */
  _init_block(): boolean;
  /** Writes that block out, and checks it. */
  _read_bunzip(): void;
  reader: { read(bits: number): number };
  streamCRC: number;
  /** The block as a linked list: each element has a byte, and in the higher bits the index of the next. */
  dbuf: Uint32Array;
  writePos: number;
  writeCurrent: number;
  writeCount: number;
}

interface Output {
  writeByte(byte: number): void;
}

const library = lazy(() =>
  loadLibrary('seek-bzip', () => require('seek-bzip') as new (input: Input, output?: Output) => Bunzip),
);

const BUFFER_SIZE = 64 * 1024;
// 40 bytes can unpack to 45 MB. At such a ratio the size is computed first, which is far quicker than unpacking.
const [MEASURED_FROM, BOMB_RATIO] = [16 * 1024 * 1024, 1000];

class Input {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  private start = 0;
  private length = 0;
  private at = 0;

  constructor(readonly packed: Bytes) {}

  get position(): number {
    return this.start + this.at;
  }

  readByte(): number {
    if (this.at === this.length) {
      [this.start, this.at] = [this.position, 0];
      this.length = this.packed.read(this.buffer, this.start);
      if (this.length === 0) throw damaged('bzip2', TRUNCATED);
    }
    return this.buffer[this.at++]!;
  }

  read(into: Buffer, offset: number, length: number): number {
    for (let i = 0; i < length; i++) into[offset + i] = this.readByte();
    return length;
  }
}

function* blocksOf(input: Input, output?: Output): Iterable<Bunzip> {
  do {
    const stream = new (library())(input, output);
    while (stream._init_block()) yield stream;
    if (stream.reader.read(32) >>> 0 !== stream.streamCRC) throw damaged('bzip2', 'the checksum is wrong');
  } while (input.packed.hasAt(input.position, 'BZh'));
  requirePadding('bzip2', input.packed.part(input.position));
}

/** The unpacked size of a block. In bzip2's run-length encoding, a repeat count follows four equal bytes. */
function sizeOf({ dbuf, writePos, writeCurrent, writeCount }: Bunzip): number {
  let [size, run, last, place] = [0, 0, writeCurrent, writePos];
  for (let left = writeCount; left > 0; left--) {
    const byte = dbuf[place]! & 0xff;
    place = dbuf[place]! >> 8;
    size += run === 4 ? byte : 1;
    run = run === 4 ? 0 : byte === last ? run + 1 : 1;
    last = byte;
  }
  return size;
}

async function refuseBomb(packed: Bytes): Promise<void> {
  const input = new Input(packed);
  let size = 0;
  for (const block of blocksOf(input)) {
    checkSize((size += sizeOf(block)));
    if (size < input.position * BOMB_RATIO) return;
    if (isTimeToYield()) await yieldToEventLoop();
  }
}

export const bunzip2: Decoder = async (packed, emit) => {
  const buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  let [filled, size, isMeasured] = [0, 0, false];
  function writeByte(byte: number): void {
    buffer[filled++] = byte;
    if (filled < BUFFER_SIZE) return;
    emit(buffer);
    [filled, size] = [0, size + BUFFER_SIZE];
  }
  try {
    for (const block of blocksOf(new Input(packed), { writeByte })) {
      block._read_bunzip();
      if (!isMeasured && (isMeasured = size > MEASURED_FROM)) await refuseBomb(packed);
      if (isTimeToYield()) await yieldToEventLoop();
    }
  } catch (error) {
    const isDecoderError = 'errorCode' in (error as object);
    throw isDecoderError ? damaged('bzip2', (error as Error).message) : error;
  }
  emit(buffer.subarray(0, filled));
};
