import { asBuffer } from '../base/raw-text';
import type { Chunks } from '../filesystems/streams';

const CR = 0x0d;

export function foldText(text: string): string {
  return text.replaceAll('\r\n', '\n');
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
