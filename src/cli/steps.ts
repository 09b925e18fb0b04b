import { FsUsageError } from '../base/errors';
import { quote } from '../base/words';
import { indented } from '../report/failure';
import { EVERY_SET, exampleOf, topicsOf } from '../steps';

export function listSteps(word: string): string[] {
  const lines = topicsOf(EVERY_SET).flatMap(({ title, option, steps }) => {
    const chosen = steps.filter(({ id, sentence, summary, example }) =>
      [title, id, sentence.shown, summary, example].join('\n').toLowerCase().includes(word.toLowerCase()),
    );
    const entries = chosen.flatMap((step) => [
      `${step.sentence.shown}   (${step.id})`,
      `  ${step.summary}`,
      ...indented(exampleOf(step), '    '),
      '',
    ]);
    return chosen.length > 0 ? [`# ${title}${option ? ` (needs ${option}: true)` : ''}`, '', ...entries] : [];
  });
  if (lines.length === 0)
    throw new FsUsageError(`No step has ${quote(word)} in it. "cucumber-fs steps" lists them all.`);
  return [...lines, 'FS stands for an optional: in "NAME" fs'];
}
