import { FsUsageError } from '../base/errors';
import { quote } from '../base/words';
import { indented } from '../report/failure';
import { EVERY_SET, exampleOf, stepsOf, topicsOf } from '../steps';
import { isNewer } from '../steps/first-release';
import type { Step } from '../steps/step';

const NEWER_NOTE =
  "A newer sentence is opt-in under playwright-bdd, and quickpickle before 1.11: steps: { add: ['ID'] }";

/** A whole step, as a runner quotes it in a collision, finds the sentence that it fits. Anything else is searched for. */
function idsFor(words: string): string[] {
  const steps = stepsOf(EVERY_SET);
  const text = words.replace(/^(Given|When|Then|And|But|\*) /, '');
  const fitting = steps.filter(({ sentence }) => sentence.pattern.test(text));
  const mentioning = topicsOf(EVERY_SET).flatMap(({ title, steps }) =>
    steps.filter(({ id, sentence, summary, example }) =>
      [title, id, sentence.shown, summary, example].join('\n').toLowerCase().includes(words.toLowerCase()),
    ),
  );
  return (fitting.length > 0 ? fitting : mentioning).map(({ id }) => id);
}

function entryOf(step: Step): string[] {
  return [
    `${step.sentence.shown}   (${step.id}${isNewer(step) ? ', newer' : ''})`,
    `  ${step.summary}`,
    ...indented(exampleOf(step), '    '),
    '',
  ];
}

export function listSteps(words: string): string[] {
  const ids = idsFor(words);
  if (ids.length === 0)
    throw new FsUsageError(`No step has ${quote(words)} in it. "cucumber-fs steps" lists them all.`);
  const lines = topicsOf(EVERY_SET).flatMap(({ title, option, steps }) => {
    const entries = steps.filter(({ id }) => ids.includes(id)).flatMap(entryOf);
    return entries.length > 0 ? [`# ${title}${option ? ` (needs ${option}: true)` : ''}`, '', ...entries] : [];
  });
  const notes = ids.some((id) => isNewer({ id })) ? [NEWER_NOTE] : [];
  return [...lines, 'FS stands for an optional: in "NAME" fs', ...notes];
}
