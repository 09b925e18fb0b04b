// Runs a step under CUCUMBER_FS_UPDATE=all. A failing one passes if a new block fixes it and its other runs agree.
import { isDeepStrictEqual } from 'node:util';
import { FsAssertionError, FsUsageError, messageOf, type Accepted } from '../../core/util/errors';
import { crypto } from '../../core/util/libraries';
import { editFor, type Edit } from './edits';
import type { FeatureFile } from './feature-file';
import type { Parameters, Position, StepNode } from './gherkin';
import { agree, type RunLog, type Proposal, type StepOutcome } from './run-log';
import type { RewritableCall } from '../../core/runners/services';
import { cautionAfterBadEnd } from '../commands/failed-commands';
import type { Step } from '../../core/steps/step';
import type { Workspace } from '../../core/workspace/workspace';
import { warnOfUncheckedFailure } from '../commands/doubts';
import { quote } from '../../core/util/words';

/** Where a step is in its feature file, and which scenario runs it. */
export interface StepSite {
  log: RunLog;
  file: FeatureFile;
  uri: string;
  node: StepNode;
  position: Position;
  parameters: Parameters;
  scenario: string;
  where: string;
}

/** The step that is running. */
interface RunningStep {
  /** For the list of what was written. */
  label(): string;
  block: unknown;
  run(): Promise<void>;
  /** Once, without the waiting of `within`. */
  runWith(block: unknown): Promise<void>;
  onRewritten(): void;
  /** Throws if the scenario has already ended, as after a timeout. */
  requireStillRunning(): void;
}

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** The block in the form in which a runner passes it to a step. */
const asGiven = (block: Accepted): unknown => ('rows' in block ? { raw: () => block.rows } : block.docString);

function asAccepted(given: unknown): Accepted {
  return typeof given === 'string' ? { docString: given } : { rows: (given as { raw(): string[][] }).raw() };
}

function withReason(error: Error, reason: string): Error {
  error.message += `\n\nThis step was not rewritten: ${reason}`;
  return error;
}

/** Undefined where the step passes after the edit. */
async function problemWith(
  edit: Edit,
  wanted: Accepted,
  site: StepSite,
  running: RunningStep,
): Promise<string | undefined> {
  const kind = 'rows' in wanted ? 'table' : 'doc string';
  let block: Accepted | undefined;
  try {
    block = site.file.blockAfter([edit], site.position);
    await running.runWith(asGiven(block));
    return undefined;
  } catch (error) {
    const why = isDeepStrictEqual(block, wanted)
      ? `it fails with the new ${kind} too. What it checks may still be changing.`
      : `a ${kind} cannot hold what is there. With the nearest that Gherkin reads, it fails too.`;
    return `${why}\n\n${indented(messageOf(error))}`;
  }
}

async function propose(accept: () => Promise<Accepted>, site: StepSite, running: RunningStep): Promise<Proposal> {
  const { file, node, uri, position, parameters, log } = site;
  file.requireRewritable();
  const old = asAccepted(running.block);
  if (!isDeepStrictEqual(file.blockAfter([], position), old))
    throw new FsUsageError('a hook or wrapper gave it another block than the one in the feature file.');
  const wanted = await accept();
  if (isDeepStrictEqual(wanted, old))
    throw new FsUsageError('its text would stay the same. What it checks may still be changing.');
  // What another run of the step wants comes first: the two agree if it holds here too.
  const earlier = log.outcomesOf(keyOf(site))[0]?.proposal?.edit;
  const own = editFor(file.lines(), node, wanted, parameters);
  let problem: string | undefined;
  for (const edit of earlier ? [earlier, own] : [own]) {
    problem = await problemWith(edit, wanted, site, running);
    if (problem === undefined)
      return { path: file.path, hash: file.hash(), edit, uri, line: node.location.line, text: running.label() };
  }
  throw new FsUsageError(problem);
}

const keyOf = ({ file, node }: StepSite): string => `${file.path}:${node.location.line}`;

function describeRun({ where, failure, proposal }: StepOutcome): string {
  return `The run of ${where} ${proposal ? 'needs other text' : failure === undefined ? 'passes as it is' : 'fails'}`;
}

async function runUpdating(site: StepSite, running: RunningStep): Promise<void> {
  const { log, scenario, where } = site;
  const record = (outcome: Pick<StepOutcome, 'failure' | 'proposal'>): { own: StepOutcome; earlier: StepOutcome[] } => {
    const own = { id: crypto().randomUUID(), scenario, where, ...outcome };
    return { own, earlier: log.record(keyOf(site), own) };
  };

  try {
    await running.run();
  } catch (error) {
    const failure = messageOf(error);
    const accept = error instanceof FsAssertionError ? error.accept : undefined;
    let proposal: Proposal | undefined;
    try {
      proposal = accept && (await propose(accept, site, running));
      running.requireStillRunning();
    } catch (reason) {
      proposal = undefined;
      if (accept) withReason(error as Error, messageOf(reason));
    }
    const { own, earlier } = record({ failure, proposal });
    if (!proposal) throw error;
    const other = earlier.find((one) => !agree(one, own));
    if (other) throw withReason(error as Error, `its runs disagree. ${describeRun(other)}.`);
    return running.onRewritten();
  }

  // If an earlier run passed only with a new block, that block will now not be written. So this scenario fails instead.
  const { own, earlier } = record({});
  const [first] = earlier;
  if (first?.proposal && [...earlier, own].find((one) => !agree(first, one))!.scenario === scenario) {
    throw new FsAssertionError(
      `This step was not rewritten: its runs disagree. It passes here as it is, and in the run of ${first.where} it fails with:\n\n` +
        indented(first.failure!),
    );
  }
}

/** Runs an assertion. A failing exact check gets a new block, or says why not. */
export async function rewriteStep(
  step: Step,
  workspace: Workspace,
  { text, block, site }: RewritableCall,
): Promise<void> {
  const run = async (): Promise<void> => step.run(workspace, text, block);
  if (site && block !== undefined) {
    const once = step.retries?.(text) ?? { step, text };
    const runWith = async (other: unknown): Promise<void> => once.step.run(workspace, once.text, other);
    return runUpdating(site as StepSite, {
      label: () => text + cautionAfterBadEnd(workspace),
      block,
      run,
      runWith,
      onRewritten: () => warnOfUncheckedFailure(workspace, `the step ${quote(text)}`),
      requireStillRunning: () => workspace.writer.checkOpen(),
    });
  }
  return run().catch((error: unknown) => {
    if (!(error instanceof FsAssertionError) || !error.accept) throw error;
    throw withReason(
      error,
      block === undefined
        ? 'it has no doc string or table.'
        : 'only cucumber-js tells where in a feature file a step is, and only for the steps that it runs itself.',
    );
  });
}
