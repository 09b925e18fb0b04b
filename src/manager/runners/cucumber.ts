import { FsAssertionError, FsUsageError, type Attachment } from '../../base/errors';
import { limits } from '../../base/limits';
import type { Step } from '../../steps/step';
import { registeredTwice, TEXT_MEDIA_TYPE, type Run } from '../run';
import { findWorkspace, workspaceOf } from '../world';
import { StepExpander, type PickleStep } from './cucumber-expansion';
import { hasHookNamed, makeLastHooksOutermost, type Builder } from './cucumber-internals';
import type { LooseRunner } from './runner';

interface World {
  attach?(data: string, options: { mediaType: string; fileName: string }): unknown;
  log?(text: string): unknown;
}

interface HookArgument {
  pickle: { id: string; steps: PickleStep[] };
  pickleStep: PickleStep;
  result?: { status: string };
}

const START_HOOK = 'cucumber-fs: start';
const registered = new WeakSet<object>();

/** The frames of this library tell a user nothing; those of a programming error do. */
function withoutStack(error: unknown): never {
  const isOurs = error instanceof FsAssertionError || error instanceof FsUsageError || (error instanceof Error && (error.name === 'Error' || 'syscall' in error));
  if (isOurs) error.stack = '';
  throw error;
}

export function registerWithCucumber(runner: LooseRunner & { supportCodeLibraryBuilder?: Builder }, run: Run): void {
  const builder = runner.supportCodeLibraryBuilder;
  if (hasHookNamed(builder, START_HOOK) ?? registered.has(runner.Given)) throw registeredTwice();
  registered.add(runner.Given);
  const { steps, expandAllSteps } = run.configuration;
  const expander = new StepExpander(steps, builder);
  let current: PickleStep | undefined;
  let putBack: (() => void) | undefined;

  runner.Before({ name: START_HOOK, timeout: limits.stepMilliseconds }, function (this: World, { pickle }: HookArgument) {
    return run.startScenario(this, pickle.id);
  });
  runner.After({ name: 'cucumber-fs: clean up', timeout: -1 }, function (this: World, { result }: HookArgument) {
    putBack?.();
    current = putBack = undefined;
    const failed = !['PASSED', 'SKIPPED'].includes(result?.status ?? 'PASSED');
    return run.finishScenario(findWorkspace(this), failed, (note) => this.log?.(note)).catch(withoutStack);
  });
  makeLastHooksOutermost(builder);
  runner.AfterAll?.(() => run.closeShared());

  runner.BeforeStep?.(function (this: World, { pickleStep }: HookArgument) {
    putBack?.();
    putBack = undefined;
    current = pickleStep;
    try {
      if (expandAllSteps && expander.concerns(pickleStep)) putBack = expander.expand(pickleStep, workspaceOf(this));
    } catch (error) {
      withoutStack(error);
    }
  });

  function codeOf(step: Step): (this: World, ...args: unknown[]) => Promise<void> | void {
    const { arity } = step.sentence;
    function code(this: World, ...args: unknown[]): Promise<void> | void {
      const attach = this.attach && (({ title, text }: Attachment) => this.attach!(text, { mediaType: TEXT_MEDIA_TYPE, fileName: `${title}.txt` }));
      const textUnderThen = current?.type === 'Outcome' ? current.text : undefined;
      const running = run.runStep(step, this, args.slice(0, arity), { textUnderThen, attach }).catch(withoutStack);
      // Where the doc string is missing, Cucumber takes its parameter for a callback.
      const callback = args[arity - 1];
      return typeof callback === 'function' ? void running.then(() => callback(), callback as (error: unknown) => void) : running;
    }
    return Object.defineProperty(code, 'length', { value: arity });
  }

  for (const step of steps) {
    (runner.defineStep ?? runner.Given)(step.sentence.pattern, { timeout: step.waits ? -1 : limits.stepMilliseconds }, codeOf(step));
  }
}
