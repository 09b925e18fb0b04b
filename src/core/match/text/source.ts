import { FsUsageError } from '../../util/errors';
import { lazy } from '../../util/lazy';
import { inMiB, limits } from '../../util/limits';
import { quote } from '../../util/words';
import type { Place } from '../../filesystem/filesystem';
import { chunksOf, collect, type Chunks } from '../../filesystem/traversal/chunks';

const HELD_BYTES = 4 * 1024 * 1024;

/** Content that can be read any number of times, so that a failure can be looked at again. */
export interface Source {
  readonly name: string;
  readonly size: number;
  read(): Chunks;
}

export function sourceOfBytes(bytes: Uint8Array, name = 'the expected content'): Source {
  return { name, size: bytes.length, read: () => chunksOf(bytes) };
}

export function sourceOfFile({ fs, path }: Place, size: number, name: string): Source {
  return { name, size, read: () => fs.read(path) };
}

/** Reads a small file once, so that a failure is explained from the very bytes that were checked. */
export function heldOnceRead(source: Source): Source {
  if (source.size > HELD_BYTES) return source;
  const held = lazy(() => collect(source.read(), HELD_BYTES + 1));
  return {
    ...source,
    async *read() {
      const bytes = await held();
      if (bytes.length <= HELD_BYTES) yield bytes;
      else yield* source.read();
    },
  };
}

export async function readWhole(source: Source): Promise<Buffer> {
  const most = limits.wholeFileBytes;
  const bytes = source.size > most ? undefined : await collect(source.read(), most + 1);
  if (bytes && bytes.length <= most) return bytes;
  throw new FsUsageError(
    `${quote(source.name)} is past the limit of ${inMiB(most)} for placeholders and data. Plain text, sizes and checksums have no limit.`,
  );
}
