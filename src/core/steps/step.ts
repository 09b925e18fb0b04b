import type { Workspace } from '../workspace/workspace';
import type { Sentence } from './sentence';
import { checkingFiles, isNegative } from './beside-programs';
import { capturing } from './capturing';

interface Definition<Values extends unknown[]> {
  /** Stable: users name it in the `steps` option. */
  id: string;
  sentence: Sentence<Values>;
  summary: string;
  /** The sentence, and then the lines of its doc string or table. */
  example: string;
  /** It waits by a clock of its own, so the runner's time limit must not apply. */
  waits?: boolean;
  /** For a prefix such as `within`: the innermost assertion that a text of this step would run, if it names one. */
  retries?(text: string): Retried | undefined;
  run(workspace: Workspace, ...values: Values): Promise<unknown> | void;
}

export interface Step extends Omit<Definition<unknown[]>, 'run'> {
  /** `setup` reads as a check, and so is refused under `Then`. An `assertion` can be retried by `within`. */
  kind: 'setup' | 'action' | 'assertion';
  /** For `setup`: the assertion that was probably meant, from the step's own text, if there is one. */
  instead?: (text: string) => string | undefined;
  /** `block` is the doc string or table, as the runner gives it. */
  run(workspace: Workspace, text: string, block?: unknown): Promise<void> | void;
}

export interface Retried {
  step: Step;
  text: string;
  /** The name of the outermost prefix. */
  prefix: string;
}

/** Gives the steps of words that go before any assertion. `stepFor` finds the step for a text, among those that are on. */
export type Prefix = (stepFor: (text: string) => Step | undefined) => Step[];

export interface Topic {
  title: string;
  steps: Step[];
  /** The catalog puts their steps before the others. */
  prefixes?: Prefix[];
}

/** A step's text, and that of its doc string or of each cell of its table. */
export function textsOf(text: string, block: unknown): string[] {
  if (block === undefined) return [text];
  return [text, ...((block as { raw?: () => string[][] } | null)?.raw?.().flat() ?? [String(block)])];
}

function define<Values extends unknown[]>(kind: Step['kind'], definition: Definition<Values>): Step {
  return {
    ...definition,
    kind,
    run: (workspace, text, block) =>
      capturing(
        workspace,
        textsOf(text, block),
        () => (kind !== 'assertion' ? 'action' : isNegative(text) ? 'negative' : 'check'),
        () => definition.run(workspace, ...definition.sentence.read(text, block, workspace)),
      ) as Promise<void> | void,
  };
}

export function action<Values extends unknown[]>(definition: Definition<Values>): Step {
  return define('action', definition);
}

export function assertion<Values extends unknown[]>(definition: Definition<Values>): Step {
  const step = define('assertion', definition);
  return {
    ...step,
    run(workspace, text, block) {
      const check = (): Promise<void> | void => step.run(workspace, text, block);
      // One that waits by itself is about commands, or runs another assertion.
      return this.waits ? check() : checkingFiles(workspace, check, () => (isNegative(text) ? text : undefined));
    },
  };
}

export function setup<Values extends unknown[]>(definition: Definition<Values> & Pick<Step, 'instead'>): Step {
  return { instead: (text) => text.replace(/^there (is|are)/, 'there should be'), ...define('setup', definition) };
}
