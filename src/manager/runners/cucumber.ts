import { FsAssertionError, FsUsageError, type Attachment } from '../../base/errors';
import { limits } from '../../base/limits';
import type { Step } from '../../steps/step';
import { registeredTwice, TEXT_MEDIA_TYPE, type Run } from '../run';
import { findWorkspace, workspaceOf } from '../world';
import { EXPANSION_TAG, StepExpander, type Pickle, type PickleStep } from './cucumber-expansion';
import { hasHookNamed, makeLastHooksOutermost, type Builder } from './cucumber-internals';
import type { LooseRunner } from './runner';

interface World {
  attach?(data: string, options: { mediaType: string; fileName: string }): unknown;
  log?(text: string): unknown;
}

interface HookArgument {
  pickle: Pickle;
  pickleStep: PickleStep;
  result?: { status: string };
}

const START_HOOK = 'cucumber-fs: start';
const registered = new WeakSet<object>();

/** The frames of this library tell a user nothing; those of a programming error do. */
function withoutStack(error: unknown): never {
  const isOurs =
    error instanceof FsAssertionError ||
    error instanceof FsUsageError ||
    (error instanceof Error && (error.name === 'Error' || 'syscall' in error));
  if (isOurs) error.stack = '';
  throw error;
}

export function registerWithCucumber(runner: LooseRunner & { supportCodeLibraryBuilder?: Builder }, run: Run): void {
  const builder = runner.supportCodeLibraryBuilder;
  if (hasHookNamed(builder, START_HOOK) ?? registered.has(runner.Given)) throw registeredTwice();
  registered.add(runner.Given);
  const { steps, expandAllSteps } = run.configuration;
  const expander = new StepExpander(steps, builder);
  let stepsToCome: PickleStep[] = [];

  runner.Before(
    { name: START_HOOK, timeout: limits.stepMilliseconds },
    function (this: World, { pickle }: HookArgument) {
      const starting = run.startScenario(this, pickle.id);
      stepsToCome = [...pickle.steps];
      if (expandAllSteps && findWorkspace(this)) expander.beforeScenario(pickle, workspaceOf(this));
      return starting;
    },
  );
  runner.After(
    { name: 'cucumber-fs: clean up', timeout: -1 },
    function (this: World, { pickle, result }: HookArgument) {
      expander.afterScenario(pickle);
      const failed = !['PASSED', 'SKIPPED'].includes(result?.status ?? 'PASSED');
      return run.finishScenario(findWorkspace(this), failed, (note) => this.log?.(note)).catch(withoutStack);
    },
  );
  makeLastHooksOutermost(builder);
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

  /** Steps run in order and none is left out, so the one that is running is the next that fits the sentence. */
  function textUnderThen({ sentence }: Step): string | undefined {
    const running = stepsToCome.splice(0, stepsToCome.findIndex(({ text }) => sentence.pattern.test(text)) + 1).at(-1);
    return running?.type === 'Outcome' ? running.text : undefined;
  }

  function codeOf(step: Step): (this: World, ...args: unknown[]) => Promise<void> | void {
    const { arity } = step.sentence;
    function code(this: World, ...args: unknown[]): Promise<void> | void {
      const attach =
        this.attach &&
        (({ title, text }: Attachment) => this.attach!(text, { mediaType: TEXT_MEDIA_TYPE, fileName: `${title}.txt` }));
      const running = run
        .runStep(step, this, args.slice(0, arity), { textUnderThen: textUnderThen(step), attach })
        .catch(withoutStack);
      // Where the doc string is missing, Cucumber takes its parameter for a callback.
      const callback = args[arity - 1];
      return typeof callback === 'function'
        ? void running.then(() => callback(), callback as (error: unknown) => void)
        : running;
    }
    return Object.defineProperty(code, 'length', { value: arity });
  }

  // Cucumber parses a stack trace for each definition, and uses only the first frame outside itself.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 4;
  try {
    for (const step of steps) {
      (runner.defineStep ?? runner.Given)(
        step.sentence.pattern,
        { timeout: step.waits ? -1 : limits.stepMilliseconds },
        codeOf(step),
      );
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
