import { FsUsageError } from '../base/errors';
import { inMiB, limits } from '../base/limits';
import { quote } from '../base/words';
import type { Place } from '../filesystems/filesystem';
import { chunksOf, collect, type Chunks } from '../filesystems/streams';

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

export async function readWhole(source: Source): Promise<Buffer> {
  const most = limits.wholeFileBytes;
  const bytes = source.size > most ? undefined : await collect(source.read(), most + 1);
  if (bytes && bytes.length <= most) return bytes;
  throw new FsUsageError(
    `${quote(source.name)} is past the limit of ${inMiB(most)} for placeholders and data. Plain text, sizes and checksums have no limit.`,
  );
}
