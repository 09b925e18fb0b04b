import { yieldToEventLoop, isTimeToYield } from '../../../core/util/pacing';
import type { Bytes } from '../bytes';
import { TRUNCATED, damaged, unsupported, type Decoder, type Emit } from './codec';
import { wasmOf, type WithMemory } from './wasm';

interface Zstd extends WithMemory {
  malloc(size: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Negative for an error, and 0 at the end of a frame. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const withZstd = wasmOf<Zstd>('zstd', {
  env: { emscripten_notify_memory_growth() {} },
});

const BUFFER_SIZE = 256 * 1024;
/** ZSTD_inBuffer and ZSTD_outBuffer in a row: each is an address, a size and a position. */
const [IN_SIZE, IN_POSITION, OUT, OUT_POSITION, FIELDS] = [1, 2, 3, 5, 6];

/** By the numbers of zstd_errors.h. */
function errorOf(code: number): Error {
  if (code === 16) return unsupported('zstd', 'needs a window of more than 128 MiB, as --long=28 and above do');
  if (code === 32) return unsupported('zstd', 'needs the dictionary that it was packed with');
  if (code === 10) return damaged('zstd', 'there is something else where a frame should start');
  return damaged('zstd', code === 22 ? 'the checksum is wrong' : `error ${code}`);
}

async function decode(zstd: Zstd, packed: Bytes, emit: Emit): Promise<void> {
  const context = zstd.ZSTD_createDCtx();
  const [input, output, buffers] = [zstd.malloc(BUFFER_SIZE), zstd.malloc(BUFFER_SIZE), zstd.malloc(FIELDS * 4)];
  // Typed arrays are detached when WebAssembly memory grows, so they are made anew each time.
  const bytesAt = (address: number, length: number): Uint8Array => new Uint8Array(zstd.memory.buffer, address, length);
  const fields = (): Uint32Array => new Uint32Array(zstd.memory.buffer, buffers, FIELDS);

  try {
    let isInFrame = true;
    for (let position = 0; position < packed.size; position += BUFFER_SIZE) {
      fields().set([input, packed.read(bytesAt(input, BUFFER_SIZE), position), 0]);
      for (let hasMore = true; hasMore;) {
        fields().set([output, BUFFER_SIZE, 0], OUT);
        const result = zstd.ZSTD_decompressStream(context, buffers + OUT * 4, buffers);
        if (result < 0) throw errorOf(-result);
        const after = fields();
        isInFrame = result > 0;
        hasMore = after[IN_POSITION]! < after[IN_SIZE]! || (isInFrame && after[OUT_POSITION] === BUFFER_SIZE);
        emit(bytesAt(output, after[OUT_POSITION]!));
        if (isTimeToYield()) await yieldToEventLoop();
      }
    }
    if (isInFrame) throw damaged('zstd', TRUNCATED);
  } finally {
    zstd.ZSTD_freeDCtx(context);
    for (const address of [input, output, buffers]) zstd.free(address);
  }
}

export const unzstd: Decoder = (packed, emit) => withZstd((zstd) => decode(zstd, packed, emit));
