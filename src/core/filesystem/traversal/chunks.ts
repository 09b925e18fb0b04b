import { asBuffer } from '../../util/raw-text';
import type { Content } from '../filesystem';

export type Chunks = AsyncIterable<Uint8Array>;

export async function* chunksOf(content: Content): Chunks {
  if (content instanceof Uint8Array) yield content;
  else yield* content;
}

/** For consumers that hold on to chunks, which a filesystem may reuse. */
export async function* ownCopies(content: Content): AsyncIterable<Buffer> {
  for await (const chunk of chunksOf(content)) yield Buffer.from(chunk);
}

/** The content, or its first `most` bytes. */
export async function collect(content: Content, most = Infinity): Promise<Buffer> {
  if (content instanceof Uint8Array) return asBuffer(content.subarray(0, most));
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of content) {
    chunks.push(Buffer.from(chunk.subarray(0, most - size)));
    size += chunk.length;
    if (size >= most) break;
  }
  return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
}
