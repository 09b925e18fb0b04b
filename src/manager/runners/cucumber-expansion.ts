// Expands variables in users' own steps. Cucumber matches a step's text again when it runs it.
import { FsUsageError } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { visible } from '../../base/words';
import type { Step } from '../../steps/step';
import type { Workspace } from '../../workspace/workspace';
import { definitionsOf, type Builder } from './cucumber-internals';

export interface PickleStep {
  text: string;
  type?: string;
  argument?: {
    docString?: { content: string };
    dataTable?: { rows: { cells: { value: string }[] }[] };
  };
}

function mayHaveVariable({ text, argument }: PickleStep): boolean {
  const inTable = argument?.dataTable?.rows.some(({ cells }) => cells.some(({ value }) => value.includes('$')));
  return text.includes('$') || argument?.docString?.content.includes('$') === true || inTable === true;
}

export class StepExpander {
  private readonly definitions;

  constructor(
    private readonly ownSteps: readonly Step[],
    builder: Builder | undefined,
  ) {
    this.definitions = lazy(() => definitionsOf(builder));
  }

  /** Our own steps expand their arguments themselves, after parsing them. */
  concerns(step: PickleStep): boolean {
    return mayHaveVariable(step) && !this.ownSteps.some(({ sentence }) => sentence.pattern.test(step.text));
  }

  /** Gives a function that puts the step back, since a retry and the report use the same object. */
  expand(step: PickleStep, workspace: Workspace): () => void {
    const original = { text: step.text, argument: step.argument };
    const text = workspace.expand(step.text);
    const definition = text === step.text ? undefined : this.definitions().find((candidate) => candidate.matchesStepName(step.text));
    if (definition && !definition.matchesStepName(text)) {
      throw new FsUsageError(
        `With its variables expanded, this step no longer matches its definition.\n\n  step:       ${visible(text)}\n  definition: ${String(definition.pattern)}\n\n` +
          'Let the definition take any text there, write \\$ for a plain dollar sign, or set expandAllSteps: false and call workspace.expand.',
      );
    }
    const argument = structuredClone(step.argument);
    if (argument?.docString) argument.docString.content = workspace.expand(argument.docString.content);
    for (const cell of argument?.dataTable?.rows.flatMap(({ cells }) => cells) ?? []) cell.value = workspace.expand(cell.value);
    Object.assign(step, { text, argument });
    return () => Object.assign(step, original);
  }
}
