export type Anchor = 'anywhere' | 'start' | 'whole';

export interface Span {
  start: number;
  end: number;
}

export interface Matcher {
  /** Any search of so long a text is over before a time limit could matter. */
  isBriefOn(textLength: number): boolean;
  test(text: string, anchor: Anchor): boolean;
  locate(text: string, anchor: Anchor): Span | undefined;
  /** Every match, of which none overlaps another. */
  all(text: string): Iterable<Span>;
}

/** Below this much text times pattern, a linear match is over before a time limit could be set up. */
export const TRIVIAL_WORK = 200_000;

/** On JavaScript's own engine, which backtracks. */
export function v8Matcher(source: string): Matcher {
  const regexps = {
    anywhere: new RegExp(source, 'u'),
    start: new RegExp(`^${source}`, 'u'),
    whole: new RegExp(`^${source}$`, 'u'),
  };
  return {
    isBriefOn: () => false,
    test: (text, anchor) => regexps[anchor].test(text),
    locate(text, anchor) {
      const match = regexps[anchor].exec(text);
      return match ? { start: match.index, end: match.index + match[0].length } : undefined;
    },
    *all(text) {
      for (const match of text.matchAll(new RegExp(source, 'gu')))
        yield { start: match.index, end: match.index + match[0].length };
    },
  };
}
