import { lazy } from '../../core/util/lazy';
import { takesPath } from './filling';
import type { Form } from './forms';
import { looksLikeFile, looksLikePath, type Guess } from './guess';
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

const weightOf = (idea: string): number => (tables().weak.includes(idea) ? 0.4 : 1);
const sum = (ideas: string[], worth: (idea: string) => number): number =>
  ideas.reduce((total, idea) => total + worth(idea), 0);

export function isAboutFilesOrCommands({ ideas, args }: Guess): boolean {
  return (
    tables().subjects.some((idea) => ideas.has(idea)) ||
    args.some(({ kind, value }) => kind === 'command' || looksLikePath(value)) ||
    (ideas.has('run') && args.some(({ value }) => /^[a-z./][\w./-]*(?: |$)/.test(value)))
  );
}

function contradicts(guess: Guess, form: Form): boolean {
  return (
    guess.isNegative !== form.isNegative ||
    tables().neverDropped.some((idea) => guess.ideas.has(idea) && !form.ideas.has(idea)) ||
    tables().neverAssumed.some((idea) => form.ideas.has(idea) && !guess.ideas.has(idea)) ||
    tables().opposites.some((group) => {
      const [asked, said] = [guess, form].map(({ ideas }) => group.filter((idea) => ideas.has(idea)));
      return asked!.length > 0 && said!.length > 0 && !said!.some((idea) => asked!.includes(idea));
    })
  );
}

/** From 0 to 1: how much of the guess the form says, and how little else. */
export function likeness(guess: Guess, form: Form): number {
  if (contradicts(guess, form)) return 0;
  const { entries } = tables();
  const namesEntry = ({ ideas }: Guess | Form): boolean => entries.some((idea) => ideas.has(idea));
  // A path says "file or directory" by itself, and a command line says "command".
  const goesUnsaid = (idea: string, other: Guess | Form): boolean =>
    idea === 'command'
      ? form.slots.includes('`CMD`') && !other.ideas.has(idea)
      : entries.includes(idea) && takesPath(form) && guess.args.length > 0 && !namesEntry(other);
  const asked = [...guess.ideas].filter((idea) => !goesUnsaid(idea, form));
  const said = [...form.ideas].filter((idea) => !goesUnsaid(idea, guess));
  const shared = asked.filter((idea) => form.ideas.has(idea));
  if (shared.length === 0) return 0;

  const credit = (idea: string): number => (form.ideas.has(idea) ? 1 : form.described.has(idea) ? 0.5 : 0);
  const covered = sum(asked, (idea) => weightOf(idea) * credit(idea)) / sum(asked, weightOf);
  const wanted = sum(shared, weightOf) / sum(said, weightOf);
  if (covered < 0.6 || wanted < 0.5) return 0;
  const seemsFile = looksLikeFile(guess.args.find(({ pathness }) => pathness > 0)?.value ?? '');
  if (!namesEntry(guess) && seemsFile && form.ideas.has('directory')) return 0;
  return 0.6 * covered + 0.4 * wanted;
}
