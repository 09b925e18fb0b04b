// One notation gives a step's regular expression, its typed arguments, and its line in the reference.
import type { Workspace } from '../workspace/workspace';

export type Block = 'doc string' | 'table';

/** A place in a sentence that gives a value. */
export interface Fragment<T> {
  /** With exactly one capturing group, unless the value comes from the block below the step. */
  source: string;
  shown: string;
  block?: Block;
  read(raw: unknown, workspace: Workspace): T;
}

export interface Sentence<Values extends unknown[]> {
  pattern: RegExp;
  shown: string;
  block?: Block;
  fits(text: string): boolean;
  /** For a text that fits the pattern. */
  read(text: string, block: unknown, workspace: Workspace): Values;
}

const SUBJECT = "(?:(?!(?:should|not|never) )[A-Za-z][A-Za-z'-]* ){0,3}";
const SYNTAX: Record<string, string> = { '[': '(?:', ']': ')?', '(': '(?:', '… ': SUBJECT };

/** `[x]` is optional, `a|b` a choice of words, `(a b|c)` a choice of phrases, and `… ` a subject. */
function toSource(notation: string): string {
  return notation.replace(
    /\([^)]*\)|\w+(?:\|\w+)+|[[\]]|… /g,
    (piece) => SYNTAX[piece] ?? `(?:${piece.replace(/^\(|\)$/g, '')})`,
  );
}

/** The longest run of words that is neither optional nor a choice. */
function fixedWordsOf(notation: string): string {
  const fixed = notation.replace(/[[(].*[\])]|\w+(?:\|\w+)+|… /g, '\n').match(/[\w ]+/g) ?? [];
  return fixed.reduce((longest, words) => (words.length > longest.length ? words : longest), '');
}

export function sentence<Values extends unknown[]>(
  words: TemplateStringsArray,
  ...fragments: { [K in keyof Values]: Fragment<Values[K]> }
): Sentence<Values> {
  const list = fragments as Fragment<unknown>[];
  const pattern = new RegExp(`^${words.map((piece, i) => toSource(piece) + (list[i]?.source ?? '')).join('')}$`);
  const fixedWords = fixedWordsOf(words.join('$'));
  // Cucumber tries every sentence on every step, and the first letter rules most of them out.
  const firstLetter = /^\w+(?![\w|])/.test(words[0]!) ? words[0]!.charCodeAt(0) : undefined;
  return {
    pattern,
    // A pattern is compiled when it is first tried, and a run needs few of them.
    fits: (text) =>
      (firstLetter === undefined || text.charCodeAt(0) === firstLetter) &&
      text.includes(fixedWords) &&
      pattern.test(text),
    shown: words.map((piece, i) => piece + (list[i]?.shown ?? '')).join(''),
    block: list.at(-1)?.block,
    read(text, block, workspace) {
      const groups = pattern.exec(text)!;
      return list.map((fragment, i) => fragment.read(fragment.block ? block : groups[i + 1], workspace)) as Values;
    },
  };
}

/** For runners: one group, the whole text. Cucumber's HTML report garbles a step that leaves a group out. */
export function wholeTextPattern({ pattern }: Sentence<unknown[]>): RegExp {
  return new RegExp(`^(${pattern.source.slice(1, -1).replace(/\((?!\?)/g, '(?:')})$`);
}
