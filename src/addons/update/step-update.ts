// One run of a step with a block, under CUCUMBER_FS_UPDATE=all. It passes where a new block holds and no run objects.
import { isDeepStrictEqual } from 'node:util';
import { FsAssertionError, FsUsageError, messageOf, type Accepted } from '../../core/util/errors';
import { crypto } from '../../core/util/libraries';
import { editFor, type Edit } from './edits';
import type { FeatureFile } from './feature-file';
import type { Parameters, Position, StepNode } from './gherkin';
import { agree, type Ledger, type Proposal, type Vote } from './ledger';

export interface StepSite {
  ledger: Ledger;
  file: FeatureFile;
  uri: string;
  node: StepNode;
  position: Position;
  parameters: Parameters;
  scenario: string;
  where: string;
}

/** The step that is running. */
export interface Check {
  /** For the list of what was written. */
  label(): string;
  block: unknown;
  run(): Promise<void>;
  /** Once, without the waiting of `within`. */
  runWith(block: unknown): Promise<void>;
  /** Throws where the scenario has gone on without it. */
  requireStillRunning(): void;
}

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** As a runner gives it. */
const asGiven = (block: Accepted): unknown => ('rows' in block ? { raw: () => block.rows } : block.docString);

function asAccepted(given: unknown): Accepted {
  return typeof given === 'string' ? { docString: given } : { rows: (given as { raw(): string[][] }).raw() };
}

export function withReason(error: Error, reason: string): Error {
  error.message += `\n\nThis step was not rewritten: ${reason}`;
  return error;
}

/** Undefined where the step passes after the edit. */
async function problemWith(edit: Edit, wanted: Accepted, site: StepSite, check: Check): Promise<string | undefined> {
  const kind = 'rows' in wanted ? 'table' : 'doc string';
  let block: Accepted | undefined;
  try {
    block = site.file.blockAfter([edit], site.position);
    await check.runWith(asGiven(block));
    return undefined;
  } catch (error) {
    const why = isDeepStrictEqual(block, wanted)
      ? `it fails with the new ${kind} too. What it checks may still be changing.`
      : `a ${kind} cannot hold what is there. With the nearest that Gherkin reads, it fails too.`;
    return `${why}\n\n${indented(messageOf(error))}`;
  }
}

async function propose(accept: () => Promise<Accepted>, site: StepSite, check: Check): Promise<Proposal> {
  const { file, node, uri, position, parameters, ledger } = site;
  file.requireRewritable();
  const old = asAccepted(check.block);
  if (!isDeepStrictEqual(file.blockAfter([], position), old))
    throw new FsUsageError('a hook or wrapper gave it another block than the one in the feature file.');
  const wanted = await accept();
  if (isDeepStrictEqual(wanted, old))
    throw new FsUsageError('its text would stay the same. What it checks may still be changing.');
  // What another run of the step wants comes first: the two agree if it holds here too.
  const earlier = ledger.votesOn(keyOf(site))[0]?.proposal?.edit;
  const own = editFor(file.lines(), node, wanted, parameters);
  let problem: string | undefined;
  for (const edit of earlier ? [earlier, own] : [own]) {
    problem = await problemWith(edit, wanted, site, check);
    if (problem === undefined)
      return { path: file.path, hash: file.hash(), edit, uri, line: node.location.line, text: check.label() };
  }
  throw new FsUsageError(problem);
}

const keyOf = ({ file, node }: StepSite): string => `${file.path}:${node.location.line}`;

function describeRun({ where, failure, proposal }: Vote): string {
  return `The run of ${where} ${proposal ? 'needs other text' : failure === undefined ? 'passes as it is' : 'fails'}`;
}

export async function runUpdating(site: StepSite, check: Check): Promise<void> {
  const { ledger, scenario, where } = site;
  const cast = (outcome: Pick<Vote, 'failure' | 'proposal'>): { own: Vote; earlier: Vote[] } => {
    const own = { id: crypto().randomUUID(), scenario, where, ...outcome };
    return { own, earlier: ledger.vote(keyOf(site), own) };
  };

  try {
    await check.run();
  } catch (error) {
    const failure = messageOf(error);
    const accept = error instanceof FsAssertionError ? error.accept : undefined;
    let proposal: Proposal | undefined;
    try {
      proposal = accept && (await propose(accept, site, check));
      check.requireStillRunning();
    } catch (reason) {
      proposal = undefined;
      if (accept) withReason(error as Error, messageOf(reason));
    }
    const { own, earlier } = cast({ failure, proposal });
    if (!proposal) throw error;
    const other = earlier.find((vote) => !agree(vote, own));
    if (other) throw withReason(error as Error, `its runs disagree. ${describeRun(other)}.`);
    return;
  }

  // An earlier run was let through for a block that is now not to be written. One scenario has to fail in its place.
  const { own, earlier } = cast({});
  const [first] = earlier;
  if (first?.proposal && [...earlier, own].find((vote) => !agree(first, vote))!.scenario === scenario) {
    throw new FsAssertionError(
      `This step was not rewritten: its runs disagree. It passes here as it is, and in the run of ${first.where} it fails with:\n\n` +
        indented(first.failure!),
    );
  }
}
