import { FsUsageError } from '../core/util/errors';
import { quote } from '../core/util/words';
import { indented } from '../core/match/report/failure';
import { catalog } from '../addons';
import { exampleOf } from '../core/steps/catalog';
import { describeSuggestions, nearestSentences, type Suggestion } from '../addons/suggestions/nearest';
import { allForms, type Form } from '../addons/suggestions/forms';
import { meaningOf } from '../addons/suggestions/meaning';
import type { Step } from '../core/steps/step';

const NEWER_NOTE =
  "A newer sentence is opt-in under playwright-bdd, and quickpickle before 1.11: steps: { add: ['ID'] }";

const KEYWORD = /^(Given|When|Then|And|But|\*) /;

function idsMentioning(words: string): string[] {
  return catalog
    .topics()
    .flatMap(({ title, steps }) =>
      steps
        .filter(({ id, sentence, summary, example }) =>
          [title, id, sentence.shown, summary, example].join('\n').toLowerCase().includes(words.toLowerCase()),
        )
        .map(({ id }) => id),
    );
}

/** The steps that can be written so as to say all that the words do. */
function idsMeaning(words: string): string[] {
  const { concepts, isNegative } = meaningOf(words);
  if (concepts.size === 0) return [];
  // Compared by suffix, so that "code" finds the concept "exitcode".
  const says = (form: Form, concept: string): boolean => [...form.concepts].some((own) => own.endsWith(concept));
  return allForms()
    .filter((form) => (form.isNegative || !isNegative) && [...concepts].every((concept) => says(form, concept)))
    .map(({ step }) => step.id);
}

/** A whole step, as a runner quotes it in a collision, finds the sentence that it fits. Anything else is searched for. */
function find(words: string): { ids: string[]; suggestions?: Suggestion[] } {
  const text = words.replace(KEYWORD, '');
  const fitting = catalog.steps().filter(({ sentence }) => sentence.fits(text));
  if (fitting.length > 0) return { ids: fitting.map(({ id }) => id) };
  const keyword = KEYWORD.exec(words)?.[1];
  const isUnderThen = keyword === 'Then' || (keyword === 'Given' || keyword === 'When' ? false : undefined);
  const mentioning = idsMentioning(words);
  const isWholeStep = keyword !== undefined || /["'`]|^I |\bshould\b/.test(text) || text.split(' ').length > 3;
  const suggestions = isWholeStep && mentioning.length === 0 ? nearestSentences(text, { isUnderThen }) : [];
  if (suggestions.length > 0) return { ids: suggestions.map(({ step }) => step.id), suggestions };
  return { ids: [...mentioning, ...(isWholeStep ? [] : idsMeaning(text))] };
}

function entryOf(step: Step): string[] {
  return [
    `${step.sentence.shown}   (${step.id}${catalog.isNewer(step) ? ', newer' : ''})`,
    `  ${step.summary}`,
    ...indented(exampleOf(step), '    '),
    '',
  ];
}

export function listSteps(words: string): string[] {
  const { ids, suggestions } = find(words);
  if (ids.length === 0)
    throw new FsUsageError(`No step has ${quote(words)} in it. "cucumber-fs steps" lists them all.`);
  const lines = catalog.topics().flatMap(({ title, option, steps }) => {
    const entries = steps.filter(({ id }) => ids.includes(id)).flatMap(entryOf);
    return entries.length > 0 ? [`# ${title}${option ? ` (needs ${option}: true)` : ''}`, '', ...entries] : [];
  });
  const notes = ids.some((id) => catalog.isNewer({ id })) ? [NEWER_NOTE] : [];
  const nearest = suggestions ? ['Nearest sentences:', ...describeSuggestions(suggestions), ''] : [];
  return [...nearest, ...lines, 'FS stands for an optional: in "NAME" fs', ...notes];
}
