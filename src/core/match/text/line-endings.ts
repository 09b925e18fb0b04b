import { asBuffer } from '../../util/raw-text';
import type { Chunks } from '../../filesystem/traversal/chunks';

const [CR, LF] = [0x0d, 0x0a];
const BLOCK = 65_536;

/** In blocks, because one replacement of millions of line endings exhausts the heap. No block ends inside a CRLF. */
function changeInBlocks(text: string, change: (block: string) => string): string {
  if (!text.includes('\r')) return text;
  const blocks: string[] = [];
  for (let at = 0; at < text.length;) {
    const end = at + BLOCK + (text[at + BLOCK] === '\n' ? 1 : 0);
    blocks.push(change(text.slice(at, end)));
    at = end;
  }
  return blocks.join('');
}

export function foldText(text: string): string {
  return changeInBlocks(text, (block) => block.split('\r\n').join('\n'));
}

export function foldLoneReturns(text: string): string {
  return changeInBlocks(text, (block) => block.split(/\r(?!\n)/).join('\n'));
}

export function foldBytes(bytes: Buffer): Buffer {
  if (!bytes.includes(CR)) return bytes;
  const folded = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== CR || bytes[at + 1] !== LF) folded[length++] = bytes[at]!;
  return folded.subarray(0, length);
}

/** Turns CRLF into LF, one chunk at a time. */
export class LineFolder {
  /** A NUL went by: this is not text, and its bytes are not line endings. */
  sawBinary = false;
  private held = '';

  fold(chunk: Uint8Array): Buffer {
    const bytes = asBuffer(chunk);
    this.sawBinary ||= bytes.includes(0);
    if (this.held === '' && !bytes.includes(CR)) return bytes;
    const text = this.held + bytes.toString('latin1');
    this.held = text.endsWith('\r') ? '\r' : '';
    return Buffer.from(foldText(text.slice(0, text.length - this.held.length)), 'latin1');
  }

  finish(): Buffer {
    return Buffer.from(this.held, 'latin1');
  }

  async *foldAll(chunks: Chunks): Chunks {
    for await (const chunk of chunks) yield this.fold(chunk);
    yield this.finish();
  }
}

export function withoutFinalNewline(text: string): string {
  return text.replace(/\r?\n$/, '');
}
