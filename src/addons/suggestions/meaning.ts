// Reduces words to concepts: stems, with synonyms merged and stop words dropped.
import { lazy } from '../../core/util/lazy';
import { COMPOUNDS, STOP_WORDS, PHRASES, SYNONYMS } from './synonyms';

export interface Meaning {
  concepts: Set<string>;
  isNegative: boolean;
}

const NEGATIONS = ['no', 'not', 'without'];

/** Rough, but the same for every form of a word. */
export function stem(word: string): string {
  if (word.length <= 3) return word;
  const bare = word.replace(/ie[sd]$/, 'y').replace(/(?<=\w{3})(?:ing|ed|(?<!s)s)$/, '');
  return bare.replace(/(?<=\w{3})e$/, '').replace(/([gnpt])\1$/, '$1');
}

export const stemsOf = (words: string): string[] => words.split(' ').map(stem);

/** The concepts of each word that the tables know, by its stem. */
export const dictionary = lazy(
  () =>
    new Map<string, string[]>([
      ...stemsOf(STOP_WORDS).map((word): [string, string[]] => [word, []]),
      ...SYNONYMS.map(stemsOf).flatMap((group) => group.map((word): [string, string[]] => [word, [group[0]!]])),
      ...Object.entries(COMPOUNDS).map(([word, concepts]): [string, string[]] => [stem(word), concepts.map(stem)]),
    ]),
);

/** `§` in the words stands for an argument. `correct` may fix a stem. */
export function meaningOf(words: string, correct = (word: string): string => word): Meaning {
  const plain = PHRASES.reduce(
    (text, [phrase, meant]) => text.replace(phrase, meant).replace(/ +/g, ' '),
    words.toLowerCase().replace(/[:.]\s*$/, ''),
  );
  const all = plain.match(/[\p{L}\d]+/gu) ?? [];
  const others = all.filter((word) => !NEGATIONS.includes(word));
  const concepts = new Set(
    others.flatMap((word) => {
      const known = correct(stem(word));
      return dictionary().get(known) ?? [known];
    }),
  );
  // To remove is to make something not exist.
  const removes = concepts.delete(stem('remove'));
  if (removes) concepts.add('exist');
  return { concepts, isNegative: (all.length - others.length + Number(removes)) % 2 === 1 };
}
