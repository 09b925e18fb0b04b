// Finds the paths in a text, by a pattern with `<path/>`.
import { FsUsageError } from '../../core/util/errors';
import type { Unexpanded } from '../../core/util/variables';
import { quote } from '../../core/util/words';
import { forEachCapture } from '../../core/match/text/captures';
import { ExpectedText } from '../../core/match/text/expected-text';
import { Pattern } from '../../core/match/text/pattern';
import { escapeRegExp } from '../../core/match/text/regexp';
import { refuseCaptures } from '../../core/steps/capturing';

const PATH = '<path/>';
const PATH_EXPRESSION = '[^\\s"\'`)]+';

export interface Reference {
  written: string;
  offset: number;
  /** It stands between the pattern's two texts, but has a space or a quote, which `<path/>` does not match. */
  isUnmatched?: boolean;
}

/** Gives a function that finds the references in a text. */
export function finderFor({ typed, variables }: Unexpanded): (text: string) => Reference[] {
  const pieces = typed.split(PATH);
  if (pieces.length !== 2)
    throw new FsUsageError(
      `The pattern ${quote(typed)} must have ${PATH} exactly once, where the path stands, as in "sourceMappingURL=${PATH}".`,
    );
  const [before, after] = pieces.map(
    (piece) => new ExpectedText({ typed: piece, variables }, { whole: true }).pattern,
  ) as [Pattern, Pattern];
  for (const piece of [before, after]) refuseCaptures(piece, 'A pattern for references');
  // After plain text, JavaScript's own engine is safe without a time limit, and several times faster.
  if (before.literal && after.literal !== undefined) {
    const [start, end] = [escapeRegExp(before.literal), escapeRegExp(after.literal)];
    const regexp = new RegExp(`${start}(?:(${PATH_EXPRESSION})${end}${end && `|(?=(.{0,200}?)${end})`})`, 'g');
    return (text) =>
      Array.from(text.matchAll(regexp), ({ 1: path, 2: other, index }) => ({
        written: path ?? other!.replace(/^[\s"'`]+|[\s"'`]+$/g, ''),
        offset: index,
        isUnmatched: path === undefined,
      }));
  }
  const pattern = new Pattern([...before.parts, { expression: PATH_EXPRESSION, capture: 'path' }, ...after.parts]);
  return (text) => {
    const found: Reference[] = [];
    forEachCapture(pattern, text, (written, offset) => found.push({ written, offset }));
    return found;
  };
}
