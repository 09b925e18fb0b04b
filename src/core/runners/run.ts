import type { RewritableCall } from './services';
import type { Addon } from '../addon';
import { endRun } from '../workspace/run-end';
import { FsAssertionError, FsUsageError, isError, messageOf, setMessage, type Attachment } from '../util/errors';
import { takeHeldWarnings } from '../util/held-warnings';
import { watchLibraries } from '../util/libraries';
import { yieldToEventLoop, isTimeToYield } from '../util/pacing';
import { withRealTicks } from '../util/real-time';
import { printNote } from '../util/note';
import { quote } from '../util/words';
import { OtherPlatform } from '../steps/platform/platform';
import { colouredDifferences } from '../match/report/colours';
import { unshownAttachments } from '../match/report/failure';
import type { Retried, Step } from '../steps/step';
import { Calls } from '../workspace/calls';
import { isEnding } from '../workspace/interrupts';
import { Workspace } from '../workspace/workspace';
import type { Configuration } from './options';
import { NOT_ATTACHED, ReportBudget } from './report-budget';
import type { StepCall } from './step-by-text';
import { putWorkspace, workspaceOf } from './world';
import { loadOnUse } from '../util/load-on-use';
import { lazy } from '../util/lazy';

const { stepsByText } = loadOnUse(() => require('./step-by-text') as typeof import('./step-by-text'));

/** What a runner knows of the step that is running. */
export interface StepContext extends RewritableCall {
  /** Its keyword is `Then`, or follows one. */
  isUnderThen: boolean;
  /** It has both a doc string and a table. */
  hasTwoBlocks?: boolean;
  attach?: (attachment: Attachment) => unknown;
  /** For a report that shows escape codes as colours, but not in a message. */
  attachColoured?: (text: string) => unknown;
  /** Skips the scenario by throwing, under a runner that has a way to. */
  skip?: (reason: string) => void;
  /** It comes from `workspace.step`, so what the runner has registered does not matter. */
  isCalledByText?: boolean;
  /** The pattern of the user's own definition that matches a text, where the runner tells. */
  usersPatternFor?: (text: string) => string | RegExp | undefined;
}

// With a parameter, because Cucumber prints plain "text/plain" in the terminal, under a message that has it already.
export const TEXT_MEDIA_TYPE = 'text/plain;charset=utf-8';

export type Attaching = Pick<StepContext, 'attach' | 'attachColoured' | 'skip'>;

/** The workspaces of this process that have not been cleaned up. */
export const openWorkspaces = new Set<Workspace>();

async function attachDetails(error: FsAssertionError, context: StepContext, budget: ReportBudget): Promise<void> {
  const { attach, attachColoured } = context;
  const colours = attachColoured && colouredDifferences(error.message);
  const coloured = colours && budget.admit(colours);
  if (coloured) await attachColoured(coloured);
  let isWhole = true;
  for (const { title, text: whole } of unshownAttachments(error)) {
    const text = budget.admit(whole);
    if (text === undefined) isWhole = false;
    else await attach?.({ title, text });
  }
  if (!isWhole) setMessage(error, `${error.message}\n\n${NOT_ATTACHED}`);
  else if (error.isCut) setMessage(error, `${error.message}\n\nThe whole is attached to the report.`);
}

async function reportFailure(
  error: unknown,
  workspace: Workspace,
  context: StepContext,
  budget: ReportBudget,
): Promise<never> {
  if (error instanceof OtherPlatform) context.skip?.(error.reason);
  workspace.explainFailure(error);
  if (context.attach && isError(error)) {
    budget.fitMessage(error);
    if (error instanceof FsAssertionError) await attachDetails(error, context, budget);
  }
  throw error;
}

/** For those that a user's own step left, or a check that failed. */
function raiseHeldWarnings({ warnings }: Workspace): void {
  for (const message of takeHeldWarnings()) warnings.raiseBetweenSteps(message);
}

/** What happens around scenarios and steps, whatever the runner. */
export class Run {
  private readonly finished = new WeakSet<Workspace>();
  private readonly budget = new ReportBudget();
  private heldBack: readonly Step[] = [];
  private isRewriting = false;

  /** The add-ons that have something to do before a scenario. */
  readonly starters: readonly Addon[];

  constructor(readonly configuration: Configuration) {
    this.starters = configuration.catalog.addonsFor(configuration.switches).filter(({ start }) => start);
  }

  /** Where a user's definition cannot win, a newer sentence could make a suite ambiguous. */
  stepsToRegister({ usersCanWin }: { usersCanWin: boolean }): Step[] {
    this.heldBack = usersCanWin ? [] : this.configuration.notOptedIn;
    return this.configuration.steps.filter((step) => !this.heldBack.includes(step));
  }

  startScenario(
    world: object,
    scenarioId: string,
    tags: readonly string[] = [],
    attaching?: Attaching,
  ): Promise<void> | undefined {
    if (isEnding()) return new Promise(() => undefined);
    const workspace = new Workspace(this.configuration.settings, scenarioId);
    putWorkspace(world, workspace);
    this.open(world, attaching);
    return this.startAddons(workspace, tags);
  }

  /** Gives a promise only where an add-on does, since `createWorkspace` cannot wait. */
  startAddons(workspace: Workspace, tags: readonly string[]): Promise<void> | undefined {
    let starting: Promise<void> | undefined;
    for (const addon of this.starters) {
      const start = (): Promise<void> | void => addon.start!(workspace, tags);
      starting = starting?.then(start) ?? start() ?? undefined;
    }
    return starting;
  }

  /** From now on, the World's workspace takes sentences. They wait for `started`. */
  open(world: object, attaching?: Attaching, started?: Promise<void>): void {
    const workspace = workspaceOf(world);
    this.isRewriting = this.configuration.services.blockWriter.isRewriting();
    const run = async (step: Step, call: StepCall): Promise<void> =>
      this.runStep(step, world, { ...call, ...attaching, isCalledByText: true });
    const byText = lazy(() => stepsByText(this.configuration, run, started));
    workspace.runText = (text, block) => byText()(text, block);
    openWorkspaces.add(workspace);
  }

  /** Gives no promise for a step that was done at once: under Cucumber, a promise costs as much as writing a small file. */
  runStep(step: Step, world: unknown, context: StepContext): Promise<void> | void {
    if (isTimeToYield()) return yieldToEventLoop().then(() => this.runStep(step, world, context));
    const workspace = workspaceOf(world);
    const isCheck = step.kind === 'assertion';
    const libraryFailure = watchLibraries();
    raiseHeldWarnings(workspace);
    const failed = (error: unknown): Promise<never> => {
      if (isCheck) raiseHeldWarnings(workspace);
      else takeHeldWarnings();
      return reportFailure(libraryFailure() ?? error, workspace, context, this.budget);
    };
    const passed = (): Promise<void> | void => {
      try {
        if (libraryFailure()) throw libraryFailure();
        for (const message of takeHeldWarnings()) if (isCheck) workspace.warn(message);
      } catch (error) {
        return failed(error);
      }
      return workspace.processDirectory.returnIfPossible()?.catch(failed);
    };
    try {
      this.refuseMisuse(step, context);
      const running = withRealTicks(() =>
        isCheck && this.isRewriting
          ? this.configuration.services.rewriteStep(step, workspace, context)
          : step.run(workspace, context.text, context.block),
      );
      return running ? running.then(passed, failed) : passed();
    } catch (error) {
      return failed(error);
    }
  }

  private refuseMisuse(step: Step, context: StepContext): void {
    const { text, block, isUnderThen } = context;
    if (step.instead && isUnderThen && this.configuration.strictKeywords) {
      const instead = step.instead(text);
      throw new FsUsageError(
        `This sentence sets something up, so under "Then" it could never fail. Nothing was changed.\n\n` +
          `${instead ? `To check, write:\n  Then ${instead}\n` : ''}To set up, write:\n  Given ${text}`,
      );
    }
    if (block !== undefined && !step.sentence.block) {
      throw new FsUsageError(
        'This sentence takes no doc string or table, so the one below it would not count. ' +
          'A sentence that takes one ends in ":", as in: there should be a file "P" with content:',
      );
    }
    if (context.hasTwoBlocks)
      throw new FsUsageError(
        `This step has both a doc string and a table, and one would not count. Keep the ${step.sentence.block}.`,
      );
    const retried = step.retries?.(text);
    if (retried && !context.isCalledByText) this.requireOurMeaning(retried, context);
  }

  /** A prefix can only run our meaning of a sentence, which must be what the suite means by it. */
  private requireOurMeaning({ step, text, prefix }: Retried, { usersPatternFor }: StepContext): void {
    if (this.heldBack.includes(step)) {
      throw new FsUsageError(
        `Under this runner, ${quote(text)} is opt-in. Set the option steps: { add: ['${step.id}'] }.`,
      );
    }
    const usersPattern = this.configuration.steps.includes(step) ? usersPatternFor?.(text) : undefined;
    if (usersPattern !== undefined) {
      throw new FsUsageError(
        `"${prefix}" ${prefix === 'within' ? 'retries' : 'runs'} only this library's assertions, and ${quote(text)} has a definition of your own:\n  ${String(usersPattern)}\n\n` +
          (prefix === 'within'
            ? 'To retry yours, call within(workspaceOf(this), seconds, assertion) in a step of your own.\n'
            : '') +
          `To use this library's, and keep yours without "${prefix}", set the option steps: { exclude: ['${step.id}'] }.`,
      );
    }
  }

  /** `log` adds a note to the runner's report. A second call does nothing. */
  async finishScenario(
    workspace: Workspace | undefined,
    failed: boolean,
    log?: (note: string) => unknown,
  ): Promise<void> {
    if (!workspace || this.finished.has(workspace)) return;
    this.finished.add(workspace);
    const calls = workspace.state(Calls);
    const errors = await calls.end();
    // Without a runner, a failed call is all that shows a failed test.
    const hasFailed = failed || errors.length > 0 || (calls.isStandalone && calls.hasFailed);
    raiseHeldWarnings(workspace);
    try {
      const { notes, failure } = await withRealTicks(() => workspace.cleanUp.run(hasFailed));
      if (failure) errors.push(failure);
      for (const note of notes) {
        printNote(note);
        await log?.(note);
      }
    } catch (error) {
      errors.push(error);
    }
    // Those of the clean-up itself are about no check.
    takeHeldWarnings();
    openWorkspaces.delete(workspace);
    if (errors.length > 1) throw new Error(errors.map(messageOf).join('\n\n'), { cause: errors[0] });
    if (errors.length > 0) throw errors[0];
  }

  /**
   * Ends the run, and closes the filesystems that its scenarios share. An open connection would keep the process alive.
   */
  async closeShared(): Promise<void> {
    endRun();
    const { filesystems, defaultFilesystem } = this.configuration.settings;
    for (const source of new Set([defaultFilesystem, ...filesystems.values()]))
      if (typeof source !== 'function') await source.close?.();
  }
}

export function registeredTwice(): Error {
  return new FsUsageError(
    "cucumber-fs is registered twice in this run. Keep one: either import 'cucumber-fs/register', or call new FsManager(options).register().",
  );
}
