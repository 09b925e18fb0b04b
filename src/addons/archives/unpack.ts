import type { Decompress } from '../../core/match/text/wrappings';
import { LibraryError, messageOf } from '../../core/util/errors';
import { EntryIndex } from './indexed-filesystem';
import { Bytes, isZero } from './bytes';
import { CodecError, type Decoder } from './codecs/codec';
import { unsupportedFormatOf } from './unsupported-formats';
import type { Spool } from './spool';
import { TarReader } from './tar';
import { BLOCK, looksLikeTar } from './tar-header';
import { readZip } from './zip';
import { findZip, startsAsZip, type ZipLayout } from './zip-layout';
import { bunzip2 } from './codecs/bzip2';
import { gunzip, unbrotli } from './codecs/node-zlib';
import { unxz, XZ_MAGIC } from './codecs/xz';
import { unzstd } from './codecs/zstd';

const PACKED_ENDING = /(?<=.)\.(gz|br|zstd?|xz|bz2)$/i;
const TAR_ENDING = /\.(tar(\.(gz|br|zstd?|xz|bz2))?|tgz|tzst|txz|tbz2?)$/i;

interface Codec {
  name: string;
  /** Matches the first bytes, read as Latin-1. */
  magic?: RegExp;
  decode: Decoder;
}

const BROTLI: Codec = { name: 'brotli', decode: unbrotli };
const CODECS_WITH_MAGIC: Codec[] = [
  { name: 'gzip', magic: /^\x1f\x8b/, decode: gunzip },
  // A normal frame, or a skippable one.
  { name: 'zstd', magic: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, decode: unzstd },
  { name: 'xz', magic: new RegExp(`^${XZ_MAGIC}`), decode: unxz },
  { name: 'bzip2', magic: /^BZh[1-9]/, decode: bunzip2 },
];

/** Brotli has no magic number, so it is recognised by the file's extension. */
function codecOf(bytes: Bytes, name = ''): Codec | undefined {
  const start = bytes.slice(0, 8).toString('latin1');
  return CODECS_WITH_MAGIC.find(({ magic }) => magic!.test(start)) ?? (/\.br$/i.test(name) ? BROTLI : undefined);
}

function unknownFormat(bytes: Bytes): Error {
  const read = 'a zip, a tar, or a gzip, zstd, xz, bzip2 or .br file';
  const format = bytes.size === 0 ? 'empty' : unsupportedFormatOf(bytes);
  return new Error(format ? `it is ${format}, not ${read}` : `it is not ${read}`);
}

/** An empty tar is all zeros, so it is recognised by the file's extension. */
function isTar(bytes: Bytes, name: string): boolean {
  const start = bytes.slice(0, BLOCK);
  return looksLikeTar(start) || (TAR_ENDING.test(name) && start.length > 0 && isZero(start));
}

function zipIn(bytes: Bytes): ZipLayout {
  let zip;
  try {
    zip = findZip(bytes);
  } catch (cause) {
    const format = !startsAsZip(bytes) && unsupportedFormatOf(bytes);
    throw format ? new Error(`${messageOf(cause)}; it is ${format}`, { cause }) : cause;
  }
  if (!zip) throw unknownFormat(bytes);
  return zip;
}

async function unpackWith(codec: Codec, packed: Bytes, name: string, into: Spool): Promise<EntryIndex> {
  let tar: TarReader | false | undefined;
  const choose = (): TarReader | false => (tar ??= isTar(into.bytes(), name) && new TarReader(into));
  try {
    await codec.decode(packed, (chunk) => {
      into.append(chunk);
      const reader = into.size >= BLOCK && choose();
      if (reader) reader.advance();
    });
  } catch (error) {
    // Brotli was only a guess, and a disk image may start with packed data.
    throw error instanceof CodecError && unsupportedFormatOf(packed) ? unknownFormat(packed) : error;
  }
  const [reader, content] = [choose(), into.bytes()];
  if (reader) return reader.finish();
  if (TAR_ENDING.test(name)) {
    const inner = codecOf(content)?.name;
    const format = startsAsZip(content) ? 'a zip' : inner ? `${inner} data` : unsupportedFormatOf(content);
    throw new Error(`it is named as a tar, but its ${codec.name} data holds ${format ?? 'none, or a damaged one'}`);
  }
  const index = new EntryIndex();
  index.add(name.replace(PACKED_ENDING, ''), { kind: 'file', size: content.size, content: () => content.chunks() });
  return index;
}

/** The index keeps open the spool that its entries read from. */
function holding(spool: Spool, index: EntryIndex): EntryIndex {
  spool.retain();
  index.release = () => spool.release();
  return index;
}

/** Reads and verifies the whole archive. `unpacked` starts empty, and receives all that is decompressed. */
export async function unpack(file: Spool, name: string, unpacked: Spool): Promise<EntryIndex> {
  const bytes = file.bytes();
  if (bytes.size === 0) throw unknownFormat(bytes);
  // An empty tar is known only by its extension, and a disk image starts with zeros too.
  if (looksLikeTar(bytes.slice(0, BLOCK)) || (isTar(bytes, name) && !unsupportedFormatOf(bytes)))
    return holding(file, await new TarReader(file).finish());
  // A zip may start with anything, so it is looked for last: the other kinds can hold one byte for byte.
  if (!startsAsZip(bytes)) {
    const codec = codecOf(bytes, name);
    if (codec) return holding(unpacked, await unpackWith(codec, bytes, name, unpacked));
    if (TAR_ENDING.test(name)) throw unknownFormat(bytes);
  }
  return holding(unpacked, await readZip(zipIn(bytes), unpacked));
}

/** For a search. What comes before any damage, or the limit, is still worth looking at. */
export const decompress: Decompress = async (packed, name, most) => {
  const store = { fill: (into: Uint8Array, at: number) => void packed.copy(into, 0, at), retain() {}, release() {} };
  const bytes = new Bytes(store, 0, packed.length);
  const codec = codecOf(bytes, name);
  const chunks: Buffer[] = [];
  let size = 0;
  const take = (chunk: Uint8Array): void => {
    chunks.push(Buffer.from(chunk));
    if ((size += chunk.length) >= most) throw new CodecError('enough');
  };
  await codec
    ?.decode(bytes, take)
    .catch((error: unknown) => (error instanceof LibraryError ? Promise.reject(error) : undefined));
  return codec && { format: codec.name, content: Buffer.concat(chunks, Math.min(size, most)) };
};
