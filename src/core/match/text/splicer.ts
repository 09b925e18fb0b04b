import { FsUsageError } from '../../util/errors';
import { limits } from '../../util/limits';
import { count } from '../../util/words';

const BLOCK = 8192;

/**
 * Makes replacements in a text, from its start to its end. A string that is built from pieces holds on to each of them,
 * so a long result is gathered as bytes. Those lie outside the heap, as does a long string that Node makes from UTF-16.
 */
export class Splicer {
  /** How far into the text the replacements have come. */
  position = 0;
  /** The length of the result up to `position`. */
  length = 0;
  private readonly blocks: Buffer[] = [];
  private pending = '';

  /** `name` is what a refusal calls the text. */
  constructor(
    private readonly text: string,
    private readonly name = 'The text',
  ) {}

  replace(start: number, end: number, replacement: string): void {
    if (start > this.position) this.add(this.text.slice(this.position, start));
    this.add(replacement);
    this.position = end;
  }

  finish(): string {
    if (this.position === 0 && this.length === 0) return this.text;
    this.add(this.text.slice(this.position));
    if (this.blocks.length === 0) return this.pending;
    return Buffer.concat([...this.blocks.splice(0), Buffer.from(this.pending, 'utf16le')]).toString('utf16le');
  }

  private add(piece: string): void {
    this.length += piece.length;
    if (this.length > limits.replacedCharacters) {
      throw new FsUsageError(
        `${this.name} would grow past the limit of ${count(limits.replacedCharacters, 'character')} for replacements and masks.`,
      );
    }
    if (this.pending.length + piece.length <= BLOCK) this.pending += piece;
    else {
      this.blocks.push(Buffer.from(this.pending, 'utf16le'), Buffer.from(piece, 'utf16le'));
      this.pending = '';
    }
  }
}
