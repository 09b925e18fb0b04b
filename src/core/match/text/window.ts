import { asBuffer } from '../../util/raw-text';
import type { Chunks } from '../../filesystem/traversal/chunks';

const LF = 0x0a;
const SCANNED_AFTER_A_HIT = 128;

export function countLineFeeds(text: Buffer | string, end: number): number {
  const isText = typeof text === 'string';
  const stop = Math.min(end, text.length);
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < stop; at = text.indexOf('\n', at)) {
    // A search for each one is slow where they are dense.
    for (const near = Math.min(stop, at + SCANNED_AFTER_A_HIT); at < near; at++)
      if ((isText ? text.charCodeAt(at) : text[at]) === LF) count++;
  }
  return count;
}

/** Some bytes from an offset on, and the number of the line that the byte at `lineAt` is in. */
export async function windowOf(
  chunks: Chunks,
  from: number,
  length: number,
  lineAt = from,
): Promise<{ bytes: Buffer; line: number }> {
  const pieces: Buffer[] = [];
  let [position, line] = [0, 1];
  for await (const piece of chunks) {
    const chunk = asBuffer(piece);
    line += countLineFeeds(chunk, lineAt - position);
    pieces.push(Buffer.from(chunk.subarray(Math.max(0, from - position), from + length - position)));
    if ((position += chunk.length) >= from + length) break;
  }
  return { bytes: Buffer.concat(pieces), line };
}
