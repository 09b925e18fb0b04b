// Scores how close a query is to one form of a sentence.
import { lazy } from '../../core/util/lazy';
import { takesPath } from './fill-slots';
import type { Form } from './forms';
import { looksLikeFile, looksLikePath, type Query } from './query';
import { stemsOf } from './meaning';
import { NEVER_ASSUMED, NEVER_DROPPED, OPPOSITES, SUBJECTS, WEAK } from './synonyms';

const tables = lazy(() => ({
  opposites: OPPOSITES.map(stemsOf),
  neverAssumed: stemsOf(NEVER_ASSUMED),
  neverDropped: stemsOf(NEVER_DROPPED),
  weak: stemsOf(WEAK),
  subjects: stemsOf(SUBJECTS),
  entries: stemsOf('file directory'),
}));

const weightOf = (concept: string): number => (tables().weak.includes(concept) ? 0.4 : 1);
const sum = (concepts: string[], worth: (concept: string) => number): number =>
  concepts.reduce((total, concept) => total + worth(concept), 0);

export function isAboutFilesOrCommands({ concepts, args }: Query): boolean {
  return (
    tables().subjects.some((concept) => concepts.has(concept)) ||
    args.some(({ kind, value }) => kind === 'command' || looksLikePath(value)) ||
    (concepts.has('run') && args.some(({ value }) => /^[a-z./][\w./-]*(?: |$)/.test(value)))
  );
}

function contradicts(query: Query, form: Form): boolean {
  return (
    query.isNegative !== form.isNegative ||
    tables().neverDropped.some((concept) => query.concepts.has(concept) && !form.concepts.has(concept)) ||
    tables().neverAssumed.some((concept) => form.concepts.has(concept) && !query.concepts.has(concept)) ||
    tables().opposites.some((group) => {
      const [asked, said] = [query, form].map(({ concepts }) => group.filter((concept) => concepts.has(concept)));
      return asked!.length > 0 && said!.length > 0 && !said!.some((concept) => asked!.includes(concept));
    })
  );
}

/** From 0 to 1: how much of the query the form says, and how little else. */
export function similarity(query: Query, form: Form): number {
  if (contradicts(query, form)) return 0;
  const { entries } = tables();
  const namesEntry = ({ concepts }: Query | Form): boolean => entries.some((concept) => concepts.has(concept));
  // A path says "file or directory" by itself, and a command line says "command".
  const goesUnsaid = (concept: string, other: Query | Form): boolean =>
    concept === 'command'
      ? form.slots.includes('`CMD`') && !other.concepts.has(concept)
      : entries.includes(concept) && takesPath(form) && query.args.length > 0 && !namesEntry(other);
  const asked = [...query.concepts].filter((concept) => !goesUnsaid(concept, form));
  const said = [...form.concepts].filter((concept) => !goesUnsaid(concept, query));
  const shared = asked.filter((concept) => form.concepts.has(concept));
  if (shared.length === 0) return 0;

  const credit = (concept: string): number => (form.concepts.has(concept) ? 1 : form.described.has(concept) ? 0.5 : 0);
  const covered = sum(asked, (concept) => weightOf(concept) * credit(concept)) / sum(asked, weightOf);
  const wanted = sum(shared, weightOf) / sum(said, weightOf);
  if (covered < 0.6 || wanted < 0.5) return 0;
  const seemsFile = looksLikeFile(query.args.find(({ pathScore }) => pathScore > 0)?.value ?? '');
  if (!namesEntry(query) && seemsFile && form.concepts.has('directory')) return 0;
  return 0.6 * covered + 0.4 * wanted;
}
