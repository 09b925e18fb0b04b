import { yieldToEventLoop, isTimeToYield } from '../../core/util/pacing';
import type { Chunks } from '../../core/filesystem/traversal/chunks';

const CHUNK = 256 * 1024;

interface Store {
  fill(into: Uint8Array, position: number): void;
  retain(): void;
  release(): void;
}

export function isZero(chunk: Uint8Array): boolean {
  // Each byte equals the next, which Node compares far faster than a loop could.
  return chunk.length === 0 || (chunk[0] === 0 && Buffer.compare(chunk.subarray(1), chunk.subarray(0, -1)) === 0);
}

/** A byte range that may be too large for memory. Positions are relative to it, and clamped to its ends. */
export class Bytes {
  constructor(
    private readonly store: Store,
    private readonly offset: number,
    readonly size: number,
  ) {}

  part(start: number, end = this.size): Bytes {
    const [from, to] = [start, end].map((position) => Math.min(Math.max(position, 0), this.size)) as [number, number];
    return new Bytes(this.store, this.offset + from, Math.max(to - from, 0));
  }

  /** Returns the number of bytes read. */
  read(into: Uint8Array, position: number): number {
    const length = Math.max(Math.min(into.length, this.size - position), 0);
    if (length > 0) this.store.fill(into.subarray(0, length), this.offset + position);
    return length;
  }

  slice(start: number, end = this.size): Buffer {
    const part = this.part(start, end);
    const bytes = Buffer.allocUnsafe(part.size);
    part.read(bytes, 0);
    return bytes;
  }

  /** `magic` is in Latin-1. */
  hasAt(position: number, magic: string): boolean {
    return position >= 0 && this.slice(position, position + magic.length).toString('latin1') === magic;
  }

  /** A chunk is valid until the next one is asked for. */
  async *chunks(): Chunks {
    const buffer = Buffer.allocUnsafe(Math.min(this.size, CHUNK));
    this.store.retain();
    try {
      for (let position = 0; position < this.size; position += CHUNK) {
        yield buffer.subarray(0, this.read(buffer, position));
        if (isTimeToYield()) await yieldToEventLoop();
      }
    } finally {
      this.store.release();
    }
  }

  /** The count of zero bytes at its start. */
  leadingZeros(): number {
    if (!this.hasAt(0, '\0')) return 0;
    const buffer = Buffer.allocUnsafe(Math.min(this.size, CHUNK));
    for (let position = 0; position < this.size; position += CHUNK) {
      const chunk = buffer.subarray(0, this.read(buffer, position));
      if (!isZero(chunk)) return position + chunk.findIndex(Boolean);
    }
    return this.size;
  }
}
