// A file with holes is stored as its pieces, with a map of where each belongs. bsdtar does that unasked.
import type { Chunks } from '../../core/filesystem/traversal/chunks';
import type { Bytes } from './bytes';
import { BLOCK, numberAt } from './tar-header';

const ZEROS = Buffer.alloc(256 * 1024);
const LONGEST_MAP = 4 * 1024 * 1024;

export interface SparseMap {
  /** The true size. */
  size: number;
  pieces: [offset: number, length: number][];
  /** How many bytes after the header the map takes. */
  length: number;
}

/** In pax 1.0, the data starts with lines of numbers: how many pieces, then each one's offset and length. */
export function paxMap(data: Bytes, size: number): SparseMap | undefined {
  for (let length = BLOCK; length <= LONGEST_MAP; length *= 2) {
    const lines = data.slice(0, length).toString('latin1').split('\n').slice(0, -1);
    const used = lines.slice(0, 1 + 2 * Number(lines[0]));
    if (used.length === 1 + 2 * Number(lines[0])) {
      const pieces = Array.from({ length: Number(used[0]) }, (_, i) => [used[2 * i + 1], used[2 * i + 2]].map(Number));
      return {
        size,
        pieces: pieces as SparseMap['pieces'],
        length: Math.ceil((used.join('\n').length + 1) / BLOCK) * BLOCK,
      };
    }
    if (length >= data.size) break;
  }
  return undefined;
}

/** In GNU's format, the header has four pieces, and each block after it 21 more. Undefined until those have all arrived. */
export function gnuMap(header: Buffer, rest: Bytes): SparseMap | undefined {
  const map: SparseMap = { size: numberAt(header, [483, 495]), pieces: [], length: 0 };
  for (let [block, start, end] = [header, 386, 482]; ; [start, end] = [0, 504]) {
    for (let at = start; at < end && block[at] !== 0; at += 24)
      map.pieces.push([numberAt(block, [at, at + 12]), numberAt(block, [at + 12, at + 24])]);
    if (block[end] === 0) return map;
    block = rest.slice(map.length, (map.length += BLOCK));
    if (block.length < BLOCK || map.length > LONGEST_MAP) return undefined;
  }
}

/** The pieces are in order, lie within the file, and are all that is stored. */
export function fitsData({ size, pieces }: SparseMap, stored: number): boolean {
  let [end, total] = [0, 0];
  for (const [offset, length] of pieces) {
    if (!(offset >= end && length >= 0 && Number.isInteger(offset + length))) return false;
    [end, total] = [offset + length, total + length];
  }
  return Number.isSafeInteger(size) && end <= size && total === stored;
}

export async function* withHoles({ size, pieces }: SparseMap, stored: Bytes): Chunks {
  let [position, read] = [0, 0];
  for (const [offset, length] of [...pieces, [size, 0] as const]) {
    for (; position < offset; position = Math.min(offset, position + ZEROS.length))
      yield ZEROS.subarray(0, offset - position);
    yield* stored.part(read, (read += length)).chunks();
    position += length;
  }
}
