import { asBuffer } from '../../util/raw-text';
import type { Chunks } from '../../filesystem/traversal/chunks';
import { LineFolder } from './line-endings';
import type { Pattern } from './pattern';
import type { Source } from './source';

/** Content that is not as expected. It holds sources, not bytes: only what a report shows is read again. */
export type ContentMismatch = { actual: Source; foldLineEndings: boolean } & (
  { expected: Source } | { pattern: Pattern; whole: boolean }
);

/** Hands out a stream's bytes in pieces of the caller's choosing. */
class Cursor {
  available: Buffer = Buffer.alloc(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Leaves nothing available only at the end. */
  async refill(): Promise<void> {
    while (this.available.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return;
      this.available = asBuffer(next.value);
    }
  }

  take(length: number): Buffer {
    const taken = this.available.subarray(0, length);
    this.available = this.available.subarray(length);
    return taken;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

/** The offset of the first byte that differs, or undefined for equal streams. */
export async function firstDifference(a: Chunks, b: Chunks): Promise<number | undefined> {
  const [left, right] = [new Cursor(a), new Cursor(b)];
  try {
    for (let offset = 0; ;) {
      await left.refill();
      await right.refill();
      const length = Math.min(left.available.length, right.available.length);
      if (length === 0) return left.available.length === right.available.length ? undefined : offset;
      const [x, y] = [left.take(length), right.take(length)];
      if (!x.equals(y)) return offset + x.findIndex((byte, i) => byte !== y[i]);
      offset += length;
    }
  } finally {
    await left.close();
    await right.close();
  }
}

export async function compareContent(
  expected: Source,
  actual: Source,
  foldLineEndings: boolean,
): Promise<ContentMismatch | undefined> {
  if ((await firstDifference(expected.read(), actual.read())) === undefined) return undefined;
  if (foldLineEndings) {
    const [left, right] = [new LineFolder(), new LineFolder()];
    const difference = await firstDifference(left.foldAll(expected.read()), right.foldAll(actual.read()));
    if (difference === undefined && !left.sawBinary) return undefined;
  }
  return { expected, actual, foldLineEndings };
}
