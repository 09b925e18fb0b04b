// One mask's pass over a text. It may match millions of times, so what is masked is noted in a byte for each character.
import type { Span } from '../../core/match/text/matcher';
import { portableRest } from '../../core/match/text/separators';
import { Splicer } from '../../core/match/text/splicer';

// An unmasked character has 0, or lies past the end of the marks.
const [STARTS_MASK, STARTS_TEMPORARY_PATH, CONTINUES] = [1, 2, 3];

interface MaskedText {
  text: string;
  marks: Uint8Array;
}

export const unmasked = (text: string): MaskedText => ({ text, marks: new Uint8Array(0) });

/** What a pass replaces. A `directory` is a mask that ends in one. */
type MaskKind = 'temporary path' | 'directory' | 'text';

export class MaskPass {
  private readonly splicer: Splicer;
  private marks = new Uint8Array(0);
  /** The last match, where the rest of a path may follow it. */
  private directory?: Span;

  constructor(
    private readonly before: MaskedText,
    private readonly kind: MaskKind,
    name?: string,
  ) {
    this.splicer = new Splicer(before.text, name);
  }

  /** In order. A match may take in what was masked before, but only whole, and another mask's text only with more. */
  replace(start: number, end: number, mask: string): void {
    const { marks } = this.before;
    if (start < marks.length) {
      if (marks[start] === CONTINUES || marks[end] === CONTINUES) return;
      if (marks[start] === STARTS_MASK && marks[end - 1]) return;
    }
    this.keepUpTo(start);
    this.splicer.replace(start, end, mask);
    const first = this.kind === 'temporary path' ? STARTS_TEMPORARY_PATH : STARTS_MASK;
    const from = this.splicer.length - mask.length;
    for (let i = 0; i < mask.length; i++) this.mark(from + i, i === 0 ? first : CONTINUES);
    if (this.kind !== 'text') this.directory = { start, end };
  }

  finish(): MaskedText {
    if (this.splicer.position === 0) return this.before;
    this.keepUpTo(this.before.text.length);
    return { text: this.splicer.finish(), marks: this.marks };
  }

  /** For the text since the last match. The rest of a path gets `/` and no mark, so a later mask may match in it. */
  private keepUpTo(limit: number): void {
    const { splicer, directory } = this;
    const { text, marks } = this.before;
    const marked = Math.min(limit, marks.length);
    if (directory) {
      let next = directory.end;
      while (next < marked && !marks[next]) next++;
      const { end, rest } = portableRest(text.slice(0, next < marked ? next : limit), directory);
      splicer.replace(directory.end, end, rest);
    }
    const shift = splicer.length - splicer.position;
    for (let at = splicer.position; at < marked; at++) if (marks[at]) this.mark(at + shift, marks[at]!);
  }

  private mark(at: number, mark: number): void {
    if (at >= this.marks.length) {
      const grown = new Uint8Array(Math.max(at * 2, 64));
      grown.set(this.marks);
      this.marks = grown;
    }
    this.marks[at] = mark;
  }
}
