import { zlib } from '../../core/util/libraries';
import { quote } from '../../core/util/words';
import type { Bytes } from './bytes';
import { bunzip2 } from './codecs/bzip2';
import { CodecError, type Decoder, type Emit } from './codecs/codec';
import { inflate } from './codecs/node-zlib';
import { unxz } from './codecs/xz';
import { unzstd } from './codecs/zstd';
import type { Spool } from './spool';

export interface Packed {
  name: string;
  method: number;
  packed: Bytes;
  size: number;
  crc32: number;
}

const copy: Decoder = async (packed, emit) => {
  for await (const chunk of packed.chunks()) emit(chunk);
};

const [STORED, DEFLATED] = [0, 8];
const DECODERS: Record<number, Decoder | undefined> = {
  [STORED]: copy,
  [DEFLATED]: inflate,
  12: bunzip2,
  20: unzstd,
  93: unzstd,
  95: unxz,
};
const UNSUPPORTED_METHODS: Record<number, string | undefined> = {
  1: 'shrink',
  6: 'implode',
  9: 'Deflate64',
  14: 'LZMA',
  98: 'PPMd',
};
const SMALL = 1024 * 1024;

export function requireKnownMethod(name: string, method: number): void {
  if (DECODERS[method]) return;
  const known = UNSUPPORTED_METHODS[method] ? ` (${UNSUPPORTED_METHODS[method]})` : '';
  throw new Error(
    `the entry ${quote(name)} uses compression method ${method}${known}; only stored, deflate, bzip2, zstd and xz are read`,
  );
}

function corrupt(name: string): Error {
  return new Error(`the entry ${quote(name)} is corrupt: its size or checksum is wrong`);
}

/** For small entries, this is many times faster than a stream. */
function inflateSmall({ name, packed, size }: Packed): Buffer {
  try {
    return zlib().inflateRawSync(packed.slice(0), { maxOutputLength: size + 1, chunkSize: Math.max(64, size + 1) });
  } catch {
    throw corrupt(name);
  }
}

/** Unpacks the entry onto the end of the spool, and checks it. */
export async function unpackEntry(entry: Packed, spool: Spool): Promise<Bytes> {
  const { name, packed, size } = entry;
  const method = packed.size === 0 ? STORED : entry.method;
  const start = spool.size;
  let crc32 = 0;
  const emit: Emit = (chunk) => {
    // For some empty buffers, `zlib.crc32` returns 0 in place of the running value.
    if (chunk.length === 0) return;
    if (spool.size - start + chunk.length > size) throw corrupt(name);
    crc32 = zlib().crc32(chunk, crc32);
    spool.append(chunk);
  };
  const isSmall = Math.max(packed.size, size) <= SMALL;
  try {
    if (isSmall && method === STORED) emit(packed.slice(0));
    else if (isSmall && method === DEFLATED) emit(inflateSmall(entry));
    else await DECODERS[method]!(packed, emit);
  } catch (cause) {
    throw cause instanceof CodecError ? new Error(`in the entry ${quote(name)}, ${cause.message}`, { cause }) : cause;
  }
  if (spool.size - start !== size || crc32 !== entry.crc32) throw corrupt(name);
  return spool.bytes().part(start);
}
