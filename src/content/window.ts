import { asBuffer } from '../base/raw-text';
import type { Chunks } from '../filesystems/streams';

export function countLineFeeds(text: Buffer | string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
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
