import { lazy } from '../../core/util/lazy';
import { COMPOUNDS, FILLERS, PHRASES, SYNONYMS } from './synonyms';

export interface Meaning {
  ideas: Set<string>;
  isNegative: boolean;
}

const DENIALS = ['no', 'not', 'without'];

/** Rough, but the same for every form of a word. */
export function stem(word: string): string {
  if (word.length <= 3) return word;
  const bare = word.replace(/ie[sd]$/, 'y').replace(/(?<=\w{3})(?:ing|ed|(?<!s)s)$/, '');
  return bare.replace(/(?<=\w{3})e$/, '').replace(/([gnpt])\1$/, '$1');
}

export const stemsOf = (words: string): string[] => words.split(' ').map(stem);

/** The ideas of each word that the tables know, by its stem. */
export const dictionary = lazy(
  () =>
    new Map<string, string[]>([
      ...stemsOf(FILLERS).map((word): [string, string[]] => [word, []]),
      ...SYNONYMS.map(stemsOf).flatMap((group) => group.map((word): [string, string[]] => [word, [group[0]!]])),
      ...Object.entries(COMPOUNDS).map(([word, ideas]): [string, string[]] => [stem(word), ideas.map(stem)]),
    ]),
);

/** `§` in the words stands for an argument. `correct` may mend a stem. */
export function meaningOf(words: string, correct = (word: string): string => word): Meaning {
  const plain = PHRASES.reduce(
    (text, [phrase, meant]) => text.replace(phrase, meant).replace(/ +/g, ' '),
    words.toLowerCase().replace(/[:.]\s*$/, ''),
  );
  const all = plain.match(/[\p{L}\d]+/gu) ?? [];
  const others = all.filter((word) => !DENIALS.includes(word));
  const ideas = new Set(
    others.flatMap((word) => {
      const known = correct(stem(word));
      return dictionary().get(known) ?? [known];
    }),
  );
  // To remove is to make something not exist.
  const removes = ideas.delete(stem('remove'));
  if (removes) ideas.add('exist');
  return { ideas, isNegative: (all.length - others.length + Number(removes)) % 2 === 1 };
}
