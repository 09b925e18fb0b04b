// Common typos in placeholders. A negative check also tries each corrected form, or the typo would make it pass.
import { LibraryError } from '../util/errors';
import { Pattern } from './text/pattern';
import { joinPlaceholders, mapExpressions, OPEN, splitPlaceholders } from './text/placeholders';
import type { Ambiguity, Rereader } from './readings';

const LOOK_ALIKE = /<\s*regexp?\s*:(?:(.*?)\/>|([^\n]*?)>)/gis;

/** The text with each "<" that starts what looks like a placeholder written as one, so that it is plain. */
export function asPlainText(typed: string): string {
  return typed.replace(/<(?=\s*regexp?\s*:|capture:)/gi, `${OPEN}</>`);
}

export function looksLikePlaceholder(typed: string): boolean {
  return typed.search(LOOK_ALIKE) >= 0;
}

const misspelt: Rereader<string> = (typed) => {
  const corrected = typed.replace(LOOK_ALIKE, (_, closed?: string, open?: string) => `${OPEN}${closed ?? open}/>`);
  if (corrected === typed) return undefined;
  const plain = typed.replace(LOOK_ALIKE, (found) => (found.startsWith(OPEN) ? found : asPlainText(found)));
  const ways: Ambiguity['ways'] = [
    ['a placeholder', corrected],
    ['plain text', plain],
  ];
  return { value: corrected, ambiguity: { readAs: 'as a placeholder', ways } };
};

/** A correction is not tried if it is invalid, or matches every text. */
function isSensible(typed: string): boolean {
  try {
    return !Pattern.parse(typed).locate('');
  } catch (error) {
    if (error instanceof LibraryError) throw error;
    return false;
  }
}

/** One meaning of a suspected typo, and how to write an expression that has only that meaning. */
type Way = [meaning: string, spell: (expression: string) => string];

function typo(readAs: string, [meant, correct]: Way, [written, spell]: Way): Rereader<string> {
  return (typed) => {
    const corrected = mapExpressions(typed, correct);
    if (corrected === typed || !isSensible(corrected)) return undefined;
    const ways: Ambiguity['ways'] = [
      [meant, corrected],
      [written, mapExpressions(typed, spell)],
    ];
    return { value: corrected, ambiguity: { readAs, ways } };
  };
}

// Not a space that is repeated, or that stands beside a line's end: those are checks of white space.
const PADDING = /^ +(?![ *+?{$]|\\[nrst]|$)|(?<![ \\^]|\\[nrt]|^) +$/g;
const padded = typo(
  'without the space in its placeholder',
  ['without the space', (expression) => expression.replace(PADDING, '')],
  ['with the space', (expression) => expression.replace(PADDING, ({ length }) => '[ ]'.repeat(length))],
);

const DOUBLED = /(?<!\\)\\\\([dwsbDWS.])/g;
const doubled = typo(
  'with one backslash for two',
  ['an escape', (expression) => expression.replace(DOUBLED, '\\$1')],
  ['a backslash', (expression) => expression.replace(DOUBLED, '[\\\\]$1')],
);

const LITERAL = /^\/(.+)\/([gimsu]+)$/s;
const withFlags = (_: string, body: string, flags: string): string =>
  /[ims]/.test(flags) ? `(?${flags.replace(/[gu]/g, '')}:${body})` : body;
const slashed = typo(
  "as JavaScript's /…/ with flags",
  ['with these flags', (expression) => expression.replace(LITERAL, withFlags)],
  ['with the slashes', (expression) => expression.replace(LITERAL, '[/]$1/$2')],
);

/** An anchor beside other text of its line can never match. */
const strayAnchors: Rereader<string> = (typed) => {
  const parts = splitPlaceholders(typed);
  const corrected = joinPlaceholders(
    parts.map((part, i) => {
      if (typeof part === 'string') return part;
      const [before, after] = [parts[i - 1] as string, parts[i + 1] as string];
      const expression = /(?<!\n|\\n|^)$/.test(before) ? part.expression.replace(/^\^/, '') : part.expression;
      return {
        ...part,
        expression: /^(?!\r?\n|\\n|$)/.test(after) ? expression.replace(/(?<!\\)\$$/, '') : expression,
      };
    }),
  );
  const ambiguity: Ambiguity = {
    readAs: 'without the anchors that could never match',
    ways: [['without them', corrected]],
  };
  return corrected === typed ? undefined : { value: corrected, ambiguity };
};

const REGEXP_SYNTAX = /\\[dws]|\.[*+]|\][*+{]|^\w[\w .-]+(?:\|\w[\w .-]+)+$/;

/** Text with a class, a repetition or a choice of words, outside a placeholder. */
export const asRegExp: Rereader<string> = (typed) => {
  if (!REGEXP_SYNTAX.test(typed) || /\/>|\n/.test(typed)) return undefined;
  const value = `${OPEN}${typed.replace(/^\/(.+)\/$/, '$1')}/>`;
  const ways: Ambiguity['ways'] = [
    ['a regular expression', value],
    ['plain text', typed.replace(/[\\*+{|]/g, `${OPEN}\\$&/>`)],
  ];
  return isSensible(value)
    ? { value, ambiguity: { readAs: 'as a regular expression', ways, isDoubt: true } }
    : undefined;
};

const OUT_OF_PLACE = /<(?:any\/|number(?::[^<>]*)?\/|capture:\w+)>/g;

/** A wildcard of data in other text, or a capture without its slash. */
export const asWildcards: Rereader<string> = (typed) => {
  // Alone, it would match any text, and is likelier a tag of XML.
  if ([typed, ''].includes(typed.replace(OUT_OF_PLACE, ''))) return undefined;
  const value = typed.replace(OUT_OF_PLACE, (found) => `${OPEN}${found.startsWith('<number') ? '[\\d.]+' : '.+'}/>`);
  const ways: Ambiguity['ways'] = [
    ['a placeholder', value],
    ['plain text', typed.replace(OUT_OF_PLACE, (found) => `${OPEN}</>${found.slice(1)}`)],
  ];
  return { value, ambiguity: { readAs: 'as a placeholder', ways, isDoubt: true } };
};

export const TYPOS: readonly Rereader<string>[] = [misspelt, padded, slashed, doubled, strayAnchors];
