// `workspace.step`: finds the sentence for a text, and checks what Gherkin's parser would have.
import type { Circumstances } from './services';
import { FsUsageError } from '../util/errors';
import { quote } from '../util/words';
import type { Step } from '../steps/step';
import type { Workspace } from '../workspace/workspace';
import type { Configuration } from './options';

export interface StepCall {
  text: string;
  block: unknown;
  isUnderThen: boolean;
}

const KEYWORD = /^(Given|When|Then|And|But|\*) +/;
const CONTINUES = ['And', 'But', '*'];
const SHAPES = { 'doc string': 'a string', table: "rows of strings, such as [['a', 'b']]" };

function unknownSentence(
  text: string,
  { steps, switches, catalog, services }: Configuration,
  known: Circumstances,
): FsUsageError {
  const fits = ({ sentence }: Step): boolean => sentence.fits(text);
  const topic = catalog.topics().find((one) => one.steps.some(fits));
  if (topic) {
    const { id } = topic.steps.find(fits)!;
    const isSetOn = !topic.option || steps.some((step) => topic.steps.some((other) => other.id === step.id));
    const remedy = isSetOn ? `The option "steps" leaves out its id, '${id}'.` : `Set the option ${topic.option}: true.`;
    return new FsUsageError(`The sentence ${quote(text)} is turned off. ${remedy}`);
  }
  const nearest = services.suggestSentences(text, { ...known, steps, switches });
  const help = nearest.length > 0 ? `The nearest are:\n${nearest.join('\n')}` : '"npx cucumber-fs steps" lists them.';
  return new FsUsageError(`${quote(text)} is not one of this library's sentences. ${help}`);
}

function isRows(block: unknown): block is string[][] {
  const isRow = (row: unknown, _: number, [first]: unknown[][]): boolean =>
    Array.isArray(row) &&
    row.length > 0 &&
    row.length === first!.length &&
    row.every((cell) => typeof cell === 'string');
  return Array.isArray(block) && block.length > 0 && block.every(isRow);
}

/** Turns the doc string or the rows into the form in which a runner passes them. */
function blockFor({ sentence }: Step, block: unknown): unknown {
  if (!sentence.block) {
    if (block === undefined) return undefined;
    throw new FsUsageError(
      'This sentence takes no doc string or table, so the second argument would not count. A sentence that takes one ends in ":".',
    );
  }
  const isDataTable = typeof (block as { raw?: unknown } | undefined)?.raw === 'function';
  if (isDataTable || (sentence.block === 'doc string' && (typeof block === 'string' || block instanceof String)))
    return block;
  // Some sentences for a doc string take a table too, and the others refuse one themselves.
  if (isRows(block)) return { raw: () => block };
  throw new FsUsageError(
    Array.isArray(block) && sentence.block === 'table'
      ? `A table is one or more ${SHAPES.table}, all of one length.`
      : `This sentence needs a ${sentence.block} as the second argument: ${SHAPES[sentence.block]}.`,
  );
}

/** Steps run in the order of their calls, as in a scenario, whether or not each is awaited. */
export function stepsByText(
  configuration: Configuration,
  run: (step: Step, call: StepCall) => Promise<void>,
  started?: Promise<void>,
): NonNullable<Workspace['runText']> {
  let isUnderThen = false;
  let last: Promise<unknown> | undefined = started;

  return async (given, block) => {
    if (typeof given !== 'string') throw new FsUsageError('step() takes a sentence, as a string.');
    const keyword = KEYWORD.exec(given.trim())?.[1] ?? '';
    const text = given.trim().replace(KEYWORD, '');
    if (!CONTINUES.includes(keyword)) isUnderThen = keyword === 'Then';
    const step = configuration.steps.find(({ sentence }) => sentence.fits(text));
    if (!step) {
      throw unknownSentence(text, configuration, {
        isUnderThen: keyword === '' ? undefined : isUnderThen,
        block: block === undefined ? undefined : typeof block === 'string' ? 'doc string' : 'table',
      });
    }
    const call = { text, block: blockFor(step, block), isUnderThen };

    const start = (): Promise<void> => run(step, call);
    // If the scenario's start failed, the step must fail too, or it would work in the wrong directory.
    const running = last ? last.then(() => started).then(start) : start();
    const settled = (last = running.catch(() => undefined));
    await running.finally(() => {
      if (last === settled && !started) last = undefined;
    });
  };
}
