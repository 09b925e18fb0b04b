// Expands variables in users' own steps. Cucumber matches a step's text again when it runs it.
import { FsUsageError } from '../../util/errors';
import { visible } from '../../util/words';
import type { Step } from '../../steps/step';
import type { Workspace } from '../../workspace/workspace';
import { matches, type Precedence } from './precedence';

export interface PickleStep {
  text: string;
  type?: string;
  astNodeIds: string[];
  argument?: {
    docString?: { content: string };
    dataTable?: { rows: { cells: { value: string }[] }[] };
  };
}

export interface Pickle {
  id: string;
  steps: PickleStep[];
  tags: { name: string }[];
}

/** Step hooks cost as much as the steps, so ours are tied to a tag that a scenario has only while it needs them. */
export const EXPANSION_TAG = '@cucumber-fs-variables';

const cellsOf = (argument: PickleStep['argument']): { value: string }[] =>
  argument?.dataTable?.rows.flatMap(({ cells }) => cells) ?? [];

/** What is changed here is put back afterwards, because a retry and the report use the same objects. */
export class StepExpander {
  private original?: Pick<PickleStep, 'text' | 'argument'>;

  constructor(
    private readonly ownSteps: readonly Step[],
    private readonly precedence: Precedence,
  ) {}

  beforeScenario(pickle: Pickle, workspace: Workspace): void {
    // Cucumber chooses each step's hooks as it comes to it, so the tag may also come part of the way through.
    workspace.onNewVariable = () => {
      if (pickle.tags.at(-1)?.name !== EXPANSION_TAG && pickle.steps.some((step) => this.concerns(step, workspace)))
        pickle.tags = [...pickle.tags, { name: EXPANSION_TAG }];
    };
    workspace.onNewVariable();
  }

  afterScenario(pickle: Pickle): void {
    if (pickle.tags.at(-1)?.name === EXPANSION_TAG) pickle.tags = pickle.tags.slice(0, -1);
  }

  beforeStep(step: PickleStep, workspace: Workspace): void {
    if (!this.concerns(step, workspace)) return;
    const text = workspace.expand(step.text);
    const definition = text === step.text ? undefined : this.precedence.usersDefinitionOf(step.text);
    if (definition && !matches(definition, text)) {
      throw new FsUsageError(
        `With its variables expanded, this step no longer matches its definition.\n\n  step:       ${visible(text)}\n  definition: ${String(definition.pattern)}\n\n` +
          'Let the definition take any text there, or set expandAllSteps: false and call workspace.expand in it.',
      );
    }
    const argument = structuredClone(step.argument);
    if (argument?.docString) argument.docString.content = workspace.expand(argument.docString.content);
    for (const cell of cellsOf(argument)) cell.value = workspace.expand(cell.value);
    this.original = { text: step.text, argument: step.argument };
    Object.assign(step, { text, argument });
  }

  afterStep(step: PickleStep): void {
    Object.assign(step, this.original);
    this.original = undefined;
  }

  /** Our own steps expand their arguments themselves, after parsing them. */
  private concerns({ text, argument }: PickleStep, workspace: Workspace): boolean {
    if (!text.includes('$') && !argument?.dataTable && !argument?.docString?.content.includes('$')) return false;
    const texts = [text, argument?.docString?.content ?? '', ...cellsOf(argument).map(({ value }) => value)];
    const hasVariable = texts.some((one) => one.includes('$') && workspace.variables.escape(one) !== one);
    if (!hasVariable) return false;
    const fitsOurs = this.ownSteps.some(({ sentence }) => sentence.fits(text));
    return !fitsOurs || this.precedence.usersDefinitionOf(text) !== undefined;
  }
}
