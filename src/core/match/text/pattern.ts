import { unexpanded, type Text, type Variables } from '../../util/variables';
import type { Anchor, Matcher, Span } from './matcher';
import { isPath, showParts, splitPlaceholders, type Part } from './placeholders';
import { plainMatcher } from './plain-matcher';
import { checkParts, compileParts, escapeRegExp } from './regexp';
import { underTimeLimit } from './time-limit';
import { readyForValues } from './variables-in-expressions';

/** For names and paths. `expandText` is for text. */
export function expandParts(parts: readonly Part[], variables: Variables): Part[] {
  return parts.map((part) =>
    typeof part === 'string'
      ? variables.expand(part)
      : { ...part, expression: variables.expand(readyForValues(part.expression, variables), escapeRegExp, '\\$') },
  );
}

const isText = (part: Part | undefined): part is string => typeof part === 'string';
const textOrNothing = (part: Part | undefined): string => (isText(part) ? part : '');

/** Literal text with regular-expression placeholders. */
export class Pattern {
  /** As a person would type it. */
  readonly source: string;
  /** Set where the pattern matches exactly one text. */
  readonly literal: string | undefined;
  /** It has no placeholder, though a path in it may have several spellings. */
  readonly isPlain: boolean;
  readonly prefix: string;
  readonly suffix: string;
  private compiled?: Matcher;

  /** `written` keeps the parts from before variables were filled in, so that other readings can be derived later. */
  constructor(
    readonly parts: readonly Part[],
    readonly written?: { parts: readonly Part[]; variables: Variables },
  ) {
    this.literal = parts.every(isText) ? parts.join('') : undefined;
    this.source = this.literal ?? showParts(parts);
    this.isPlain = this.literal !== undefined || parts.every((part) => isText(part) || isPath(part));
    this.prefix = this.literal ?? textOrNothing(parts[0]);
    this.suffix = this.literal ?? textOrNothing(parts.at(-1));
    if (!this.isPlain) checkParts(parts);
  }

  get hasCaptures(): boolean {
    return this.literal === undefined && this.parts.some((part) => !isText(part) && part.capture !== undefined);
  }

  static parse(text: Text): Pattern {
    const { typed, variables } = unexpanded(text);
    return new Pattern(expandParts(splitPlaceholders(typed), variables));
  }

  mapLiterals(change: (text: string) => string): Pattern {
    return new Pattern(this.parts.map((part) => (typeof part === 'string' ? change(part) : part)));
  }

  /** For showing differences: each path as the text spells it, where the text has it. */
  spelledAsIn(text: string): string {
    let from = 0;
    const spell = ({ expression, path }: { expression: string; path: string }): string => {
      const finder = Object.assign(new RegExp(expression, 'g'), { lastIndex: from });
      const found = finder.exec(text);
      if (found) from = finder.lastIndex;
      return (found ?? finder.exec(text))?.[0] ?? path;
    };
    return showParts(this.parts.map((part) => (isPath(part) ? spell(part) : part)));
  }

  matchesWhole(text: string): boolean {
    if (this.literal !== undefined) return text === this.literal;
    return this.fitsEnds(text) && this.limited(text.length, () => this.matcher().test(text, 'whole'));
  }

  /** The positions of the texts that match whole, under one time limit for all. */
  indexesMatching(texts: readonly string[]): number[] {
    const candidates: number[] = [];
    let length = 0;
    texts.forEach((text, i) => {
      if (!this.fitsEnds(text)) return;
      candidates.push(i);
      length += text.length;
    });
    return length === 0
      ? candidates.filter(() => this.matchesWhole(''))
      : this.limited(length, () => candidates.filter((i) => this.matcher().test(texts[i]!, 'whole')));
  }

  locate(text: string, anchor: Exclude<Anchor, 'whole'> = 'anywhere'): Span | undefined {
    const start = anchor === 'start' ? (text.startsWith(this.prefix) ? 0 : -1) : text.indexOf(this.prefix);
    if (start < 0) return undefined;
    if (this.literal !== undefined) return { start, end: start + this.literal.length };
    return this.limited(text.length, () =>
      this.matcher().test(text, anchor) ? this.matcher().locate(text, anchor) : undefined,
    );
  }

  /** Whether the text has so many matches that are not empty and do not overlap. */
  occurs(text: string, times: number): boolean {
    // The literal start alone decides for plain text, and spares a placeholder's search most of the time.
    for (let [seen, from] = [0, 0]; seen < times; seen++) {
      const at = text.indexOf(this.prefix, from);
      if (at < 0) return false;
      from = at + this.prefix.length;
    }
    if (this.literal !== undefined) return true;
    return this.limited(text.length, () => {
      let seen = 0;
      for (const { start, end } of this.matcher().all(text)) if (end > start && ++seen === times) return true;
      return false;
    });
  }

  /** Visits every match in order, empty ones too. None overlaps another. A list of millions would exhaust the heap. */
  forEachMatch(text: string, visit: (start: number, end: number) => void): void {
    const { literal } = this;
    if (!text.includes(this.prefix) || !text.includes(this.suffix)) return;
    if (!literal) {
      return this.limited(text.length, () => {
        for (const { start, end } of this.matcher().all(text)) visit(start, end);
      });
    }
    for (let at = text.indexOf(literal); at >= 0; at = text.indexOf(literal, at + literal.length))
      visit(at, at + literal.length);
  }

  private matcher(): Matcher {
    return (this.compiled ??= (this.isPlain && this.literal === undefined ? plainMatcher : compileParts)(this.parts));
  }

  private fitsEnds(text: string): boolean {
    return text.startsWith(this.prefix) && text.endsWith(this.suffix);
  }

  private limited<T>(textLength: number, work: () => T): T {
    return this.matcher().isBriefOn(textLength) ? work() : underTimeLimit(this.source, textLength, work);
  }
}
