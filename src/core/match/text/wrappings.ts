// What content may be wrapped in, from the outside in: a compressed file, a base64 `data:` URL, JSON's escapes.
import { limits } from '../../util/limits';
import { decodeRaw, encodeRaw } from '../../util/raw-text';

/** Gives as much as can be unpacked, up to `most` bytes. Undefined for a format that it does not know. */
export type Decompress = (
  bytes: Buffer,
  name: string,
  most: number,
) => Promise<{ format: string; content: Buffer } | undefined>;

export interface Unwrapped {
  content: Buffer;
  /** Each completes "the text is there …". */
  wrappings: string[];
}

/** How gzip, zstd, xz and bzip2 start. Brotli has only the ending of its name. */
export const COMPRESSED_STARTS = ['1f8b', '28b52ffd', 'fd377a585a', '425a68'].map((hex) => Buffer.from(hex, 'hex'));
export const BROTLI_NAME = /\.br$/i;
export const IN_JSON = "with JSON's escapes";

const DATA_URL = /\bdata:[^,\s"']{0,200};base64,([A-Za-z0-9+/]+)/g;
const JSON_ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/g;
// One replacement in millions of places exhausts the heap.
const BLOCKS = /[^]{1,65536}(?:[^\n"]{0,65536}[\n"])?/g;

async function decompressed(bytes: Buffer, name: string, decompress: Decompress): Promise<Unwrapped[]> {
  const isCompressed =
    BROTLI_NAME.test(name) || COMPRESSED_STARTS.some((start) => start.equals(bytes.subarray(0, start.length)));
  const found = isCompressed ? await decompress(bytes, name, limits.wholeFileBytes) : undefined;
  return found ? [{ content: found.content, wrappings: [`compressed with ${found.format}`] }] : [];
}

function inDataUrls({ content, wrappings }: Unwrapped): Unwrapped[] {
  if (!content.includes(';base64,')) return [];
  return [...content.toString('latin1').matchAll(DATA_URL)].map(([, data]) => ({
    content: Buffer.from(data!, 'base64'),
    wrappings: [...wrappings, 'in a base64 data: URL'],
  }));
}

function unescaped({ content, wrappings }: Unwrapped): Unwrapped[] {
  if (!content.includes('\\')) return [];
  const read = (block: string): string => block.replace(JSON_ESCAPE, (escape) => JSON.parse(`"${escape}"`) as string);
  const text = decodeRaw(content).replace(BLOCKS, read);
  return [{ content: encodeRaw(text), wrappings: [...wrappings, IN_JSON] }];
}

/** The content under each combination of wrappings that it has. */
export async function unwrap(bytes: Buffer, name: string, decompress: Decompress): Promise<Unwrapped[]> {
  let all = [{ content: bytes, wrappings: [] }, ...(await decompressed(bytes, name, decompress))];
  for (const open of [inDataUrls, unescaped]) all = all.flatMap((outer) => [outer, ...open(outer)]);
  return all.slice(1).sort((a, b) => a.wrappings.length - b.wrappings.length);
}

/** What base64 has for these bytes wherever they start: three texts, without the characters that they share with neighbours. */
export function inBase64(bytes: Uint8Array): Buffer[] {
  return [0, 1, 2].map((shift) => {
    const encoded = Buffer.concat([Buffer.alloc(shift), bytes]).toString('base64');
    return Buffer.from(encoded.slice(Math.ceil((shift * 8) / 6), Math.floor(((shift + bytes.length) * 8) / 6)));
  });
}
