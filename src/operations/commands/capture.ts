import { stripVTControlCharacters } from 'node:util';
import { limits } from '../../base/limits';
import { now } from '../../base/pacing';
import { decodeRaw, encodeRaw } from '../../base/raw-text';

const [ESC, BACKSLASH] = [0x1b, 0x5c];
// In UTF-8, the one-character forms of ESC [ and of ESC \.
const [CSI, ST] = [Buffer.from('\x9b'), Buffer.from('\x9c')];
// Node's expression overflows the stack on a sequence that never ends, so it gets the output in blocks.
const BLOCK_BYTES = 8192;

function startsSequence(bytes: Buffer, at: number): boolean {
  return bytes[at] === ESC ? bytes[at + 1] !== BACKSLASH : bytes[at] === CSI[0] && bytes[at + 1] === CSI[1];
}

/** Before a sequence, so that none is split that fits in a block. */
function endOfBlock(bytes: Buffer, start: number): number {
  const most = start + BLOCK_BYTES;
  if (most >= bytes.length) return bytes.length;
  for (let at = most; at > start; at--) if (startsSequence(bytes, at)) return at;
  return most;
}

function stripBlock(block: Buffer): Buffer {
  // Without these two bytes every sequence is ASCII, and Latin-1 is the quickest way there and back.
  return block.includes(CSI[1]!) || block.includes(ST[1]!)
    ? encodeRaw(stripVTControlCharacters(decodeRaw(block)))
    : Buffer.from(stripVTControlCharacters(block.toString('latin1')), 'latin1');
}

function withoutColours(bytes: Buffer): Buffer {
  if (!bytes.includes(ESC) && !bytes.includes(CSI)) return bytes;
  const blocks: Buffer[] = [];
  for (let at = 0; at < bytes.length;) blocks.push(stripBlock(bytes.subarray(at, (at = endOfBlock(bytes, at)))));
  return Buffer.concat(blocks);
}

/** What a command wrote to one stream. It stays bytes, which lie outside the heap and its limit. */
export class Capture {
  isCut = false;
  lastHeard = now();
  private chunks: Buffer[] = [];
  private size = 0;
  private plain?: Buffer;

  add(chunk: Buffer): void {
    const room = limits.commandOutputBytes - this.size;
    this.lastHeard = now();
    this.isCut ||= chunk.length > room;
    if (room === 0) return;
    this.chunks.push(chunk.subarray(0, room));
    this.size += Math.min(room, chunk.length);
    this.plain = undefined;
  }

  /** Without colour codes. */
  bytes(): Buffer {
    if (!this.plain) {
      this.chunks = [Buffer.concat(this.chunks)];
      this.plain = withoutColours(this.chunks[0]!);
    }
    return this.plain;
  }
}
