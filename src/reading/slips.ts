// Placeholders that are typed almost right, in text or in a path.
import { mapExpressions, OPEN } from '../content/placeholders';
import type { Rereader } from './doubts';

const LOOK_ALIKE = /<\s*regexp?\s*:(?:(.*?)\/>|([^\n]*?)>)/gis;

/** The text with each "<" that starts what looks like a placeholder written as one, so that it is plain. */
export function asPlainText(typed: string): string {
  return typed.replace(/<(?=\s*regexp?\s*:)/gi, `${OPEN}</>`);
}

export function looksLikePlaceholder(typed: string): boolean {
  return typed.search(LOOK_ALIKE) >= 0;
}

const misspelt: Rereader<string> = (typed) => {
  const mended = typed.replace(LOOK_ALIKE, (_, closed?: string, open?: string) => `${OPEN}${closed ?? open}/>`);
  if (mended === typed) return undefined;
  const plain = typed.replace(LOOK_ALIKE, (found) => (found.startsWith(OPEN) ? found : asPlainText(found)));
  const ways: [string, string][] = [
    ['a placeholder', mended],
    ['plain text', plain],
  ];
  return { value: mended, doubt: { readAs: 'as a placeholder', ways } };
};

const PADDING = /^ +(?=[^ ])|(?<=[^ \\]) +$/g;

const padded: Rereader<string> = (typed) => {
  const trimmed = mapExpressions(typed, (expression) => expression.replace(PADDING, ''));
  if (trimmed === typed) return undefined;
  const spaced = mapExpressions(typed, (expression) =>
    expression.replace(PADDING, ({ length }) => '[ ]'.repeat(length)),
  );
  const ways: [string, string][] = [
    ['without the space', trimmed],
    ['with the space', spaced],
  ];
  return { value: trimmed, doubt: { readAs: 'without the space in its placeholder', ways } };
};

export const SLIPS: readonly Rereader<string>[] = [misspelt, padded];
