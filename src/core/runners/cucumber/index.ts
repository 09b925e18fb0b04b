import { isAboutUsersWork } from '../../util/call-site';
import { FsAssertionError } from '../../util/errors';
import { limits } from '../../util/limits';
import { OtherPlatform } from '../../steps/platform/platform';
import type { Step } from '../../steps/step';
import { registeredTwice, TEXT_MEDIA_TYPE, type Attaching, type Run } from '../run';
import { findWorkspace, workspaceOf } from '../world';
import { colourFailures } from './colours';
import { EXPANSION_TAG, StepExpander, type Pickle, type PickleStep } from './expansion';
import { hasHookNamed, makeLastHooksOutermost, type Builder, type Helpers } from './internals';
import { Precedence } from './precedence';
import { StepLimit } from './step-limit';
import { WordingHelp } from './undefined-steps';
import { endsUnderThen } from '../keywords';
import type { LooseRunner } from '../runner';

interface World {
  attach?(data: string | Buffer, options: { mediaType: string; fileName: string }): unknown;
  log?(text: string): unknown;
}

interface HookArgument {
  gherkinDocument: unknown;
  pickle: Pickle;
  pickleStep: PickleStep;
  result?: { status: string };
}

const START_HOOK = 'cucumber-fs: start';
const DONE = Promise.resolve();
const registered = new WeakSet<object>();

/** The frames of this library tell a user nothing; those of a programming error do. */
function withoutStack(error: unknown): never {
  if (isAboutUsersWork(error)) error.stack = '';
  throw error;
}

type Cucumber = LooseRunner & { supportCodeLibraryBuilder?: Builder; formatterHelpers?: Helpers; version?: string };

// The one type in which the HTML report shows colours.
const LOG_MEDIA_TYPE = 'text/x.cucumber.log+plain';

function attachingTo(world: World, { version = '' }: Cucumber): Attaching {
  if (!world.attach) return {};
  // From 13 on, the terminal shows the whole of a string, and only the name of bytes.
  const attach = (text: string, mediaType: string, fileName: string): unknown =>
    world.attach!(parseInt(version, 10) >= 13 ? Buffer.from(text) : text, { mediaType, fileName });
  return {
    attach: ({ title, text }) => attach(text, TEXT_MEDIA_TYPE, `${title}.txt`),
    attachColoured: (text) => attach(text, LOG_MEDIA_TYPE, 'colours for the HTML report'),
  };
}

export function registerWithCucumber(runner: Cucumber, run: Run): void {
  const builder = runner.supportCodeLibraryBuilder;
  if (hasHookNamed(builder, START_HOOK) ?? registered.has(runner.Given)) throw registeredTwice();
  registered.add(runner.Given);
  colourFailures(runner.formatterHelpers);
  const { expandAllSteps, services, catalog } = run.configuration;
  for (const addon of catalog.addons) addon.registered?.();
  const precedence = new Precedence(builder);
  const steps = run.stepsToRegister(precedence);
  const expander = new StepExpander(steps, precedence);
  const updates = services.watchFeatures(builder);
  const wordingHelp = new WordingHelp(steps, precedence, run.configuration);
  const stepLimit = new StepLimit();
  let scenarioSteps: PickleStep[] = [];
  let keywordTypes: PickleStep['type'][] = [];
  let stepsToCome: PickleStep[] = [];
  let attaching: Attaching = {};

  const isOurs = (text: string): boolean =>
    steps.some(({ sentence }) => sentence.fits(text)) && !precedence.usersDefinitionOf(text);
  const mayStillRun = (wanted: RegExp): boolean => stepsToCome.some(({ text }) => wanted.test(text) || !isOurs(text));

  runner.Before(
    { name: START_HOOK, timeout: limits.stepMilliseconds },
    function (this: World, { pickle, gherkinDocument }: HookArgument) {
      updates?.startScenario({ pickle, gherkinDocument });
      attaching = attachingTo(this, runner);
      const starting = run.startScenario(
        this,
        pickle.id,
        pickle.tags.map(({ name }) => name),
        attaching,
      );
      scenarioSteps = pickle.steps;
      keywordTypes = pickle.steps.map(({ type }) => type);
      stepsToCome = [...pickle.steps];
      const workspace = findWorkspace(this);
      if (workspace) workspace.mayStillRun = mayStillRun;
      if (workspace && expandAllSteps) expander.beforeScenario(pickle, workspace);
      return starting;
    },
  );
  runner.After(
    { name: 'cucumber-fs: clean up', timeout: -1 },
    function (this: World, { pickle, result }: HookArgument) {
      expander.afterScenario(pickle);
      const failed = !['PASSED', 'SKIPPED'].includes(result?.status ?? 'PASSED');
      if (failed) wordingHelp.offerFor(pickle);
      return run.finishScenario(findWorkspace(this), failed, (note) => this.log?.(note)).catch(withoutStack);
    },
  );
  makeLastHooksOutermost(builder);
  if (updates) runner.AfterAll?.({ timeout: -1 }, () => updates.finish());
  runner.AfterAll?.(() => run.closeShared());

  if (expandAllSteps) {
    runner.BeforeStep?.({ tags: EXPANSION_TAG }, function (this: World, { pickleStep }: HookArgument) {
      try {
        expander.beforeStep(pickleStep, workspaceOf(this));
      } catch (error) {
        withoutStack(error);
      }
    });
    runner.AfterStep?.({ tags: EXPANSION_TAG }, ({ pickleStep }: HookArgument) => expander.afterStep(pickleStep));
  }

  const usersPatternFor = (text: string): string | RegExp | undefined => precedence.usersDefinitionOf(text)?.pattern;

  function failed(error: unknown): string {
    if (error instanceof OtherPlatform) return 'skipped';
    // Only here is there a feature file that an update could rewrite.
    if (error instanceof FsAssertionError && error.accept && !services.blockWriter.isRewriting())
      error.message += '\n\nCUCUMBER_FS_UPDATE=all writes what is there into the feature.';
    return withoutStack(error);
  }

  function codeOf(step: Step): (this: World, text: string, given: unknown) => Promise<unknown> | void {
    const { block, fits } = step.sentence;
    const runsHere = ({ text }: PickleStep): boolean => fits(text) && !precedence.usersDefinitionOf(text);

    /**
     * The function's `length`, which Cucumber checks. It follows the step's own arguments, so that a stray or missing
     * doc string reaches us and gets our message.
     */
    function length(): number {
      const next = stepsToCome.find(runsHere);
      // From 13.3 on, a step may have both a doc string and a table.
      if (next?.argument) return next.argument.docString && next.argument.dataTable ? 3 : 2;
      return block && !(next && precedence.usersCanWin) ? 2 : 1;
    }

    function code(this: World, text: string, given: unknown): Promise<unknown> | void {
      // Steps run in order, so the one that is running is the next with this text.
      const [steps, at] = [stepsToCome, stepsToCome.findIndex((candidate) => candidate.text === text)];
      // Cucumber always passes a callback last, and waits for it where it takes the place of a parameter.
      const callback = typeof given === 'function' ? (given as (error?: unknown) => void) : undefined;
      const running = run.runStep(step, this, {
        text,
        block: callback ? undefined : given,
        hasTwoBlocks: !!(steps[at]?.argument?.docString && steps[at].argument.dataTable),
        isUnderThen: endsUnderThen(keywordTypes.slice(0, scenarioSteps.indexOf(steps[at]!) + 1)),
        attach: attaching.attach,
        attachColoured: attaching.attachColoured,
        usersPatternFor,
        site: updates?.siteOf(steps[at]),
      });
      const passed = (): void => void steps.splice(0, at + 1);
      // Never at once, since Cucumber reads `length` again when this returns.
      const outcome = (running && !step.waits ? stepLimit.apply(running) : (running ?? DONE)).then(passed, failed);
      if (callback && length() === 2) return void outcome.then(callback, callback);
      if (running) return outcome;
    }
    return Object.defineProperty(code, 'length', { get: length });
  }

  // Cucumber parses a stack trace for each definition, and uses only the first frame outside itself.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 4;
  try {
    for (const step of steps) {
      (runner.defineStep ?? runner.Given)(precedence.patternFor(step.sentence), { timeout: -1 }, codeOf(step));
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
