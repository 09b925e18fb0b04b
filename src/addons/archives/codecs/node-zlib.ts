import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import { zlib } from '../../../core/util/libraries';
import type { Bytes } from '../bytes';
import { damaged, followedBy, requirePadding, type Decoder, type Emit } from './codec';

const OPTIONS = { chunkSize: 512 * 1024 };

/** Returns the bytes after the compressed data, which Node would silently ignore. */
async function drive(format: string, stream: Transform & Zlib, packed: Bytes, emit: Emit): Promise<Bytes> {
  const ended = new Promise((resolve, reject) => {
    stream.on('end', resolve).on('error', ({ message }) => reject(damaged(format, message)));
    stream.on('data', (chunk: Buffer) => {
      try {
        emit(chunk);
      } catch (error) {
        reject(error as Error);
        stream.destroy();
      }
    });
  });
  try {
    let given = 0;
    for await (const chunk of packed.chunks()) {
      await Promise.race([ended, new Promise((taken) => stream.write(chunk, taken))]);
      if (stream.bytesWritten < (given += chunk.length)) break;
    }
    stream.end();
    await ended;
    return packed.part(stream.bytesWritten);
  } finally {
    stream.destroy();
  }
}

export const gunzip: Decoder = async (packed, emit) =>
  requirePadding('gzip', await drive('gzip', zlib().createGunzip(OPTIONS), packed, emit));

export const unbrotli: Decoder = async (packed, emit) => {
  const rest = await drive('brotli', zlib().createBrotliDecompress(OPTIONS), packed, emit);
  if (rest.size > 0) throw followedBy('brotli', rest);
};

/** For an entry of a zip, which has a size and a checksum of its own. */
export const inflate: Decoder = async (packed, emit) =>
  void (await drive('deflate', zlib().createInflateRaw(OPTIONS), packed, emit));
