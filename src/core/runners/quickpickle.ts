import { FsUsageError, hasCode } from '../util/errors';
import { wholeTextPattern } from '../steps/sentence';
import { registeredTwice, type Run } from './run';
import { findWorkspace } from './world';
import type { LooseRunner } from './runner';

interface World {
  info: { feature: string; scenario: string; tags?: string[]; stepType?: string; errors: unknown[] };
  isComplete: boolean;
  context: {
    task?: { id: string; result?: { pending?: boolean } };
    skip(reason: string): void;
    onTestFinished(listener: () => Promise<void>): void;
  };
}

// Hooks run in order of weight.
const OUTERMOST = 1_000_000;
// Of the definitions that match, the highest priority wins, and the default is 0. A suite's fallback below 0 has always
// lost to the first release's sentences, and must not lose to a newer one.
const JUST_BELOW_DEFAULT = -0.001;
const LOWEST = -9999;
const registered = new WeakSet<object>();

const hasFailed = ({ info }: World): boolean => info.errors.some((error) => !hasCode(error, 'VITEST_PENDING'));

// Vitest reports a test that was skipped as that, whatever else went wrong in it.
function skip(world: World, reason: string): void {
  // Under @soft, quickpickle goes on after a step that throws, unless the scenario is complete.
  Object.defineProperty(world, 'isComplete', { value: true });
  if (hasFailed(world)) throw new FsUsageError(`${reason}, but an earlier step has failed.`);
  world.context.skip(reason);
}

async function finish(world: World, run: Run): Promise<void> {
  try {
    await run.finishScenario(findWorkspace(world), hasFailed(world));
  } catch (error) {
    if (world.context.task?.result) world.context.task.result.pending = false;
    throw error;
  }
}

export function registerWithQuickpickle(runner: LooseRunner, run: Run): void {
  if (registered.has(runner.Given)) throw registeredTwice();
  registered.add(runner.Given);

  runner.Before({ weight: -OUTERMOST }, async (world: World) => {
    // Not an After hook: quickpickle skips the After hooks when a hook throws, and puts them under its step time limit.
    world.context.onTestFinished(() => finish(world, run));
    const { feature, scenario, tags } = world.info;
    await run.startScenario(world, world.context.task?.id ?? `${feature} ${scenario}`, tags, {
      skip: (reason) => skip(world, reason),
    });
  });
  runner.AfterAll?.(() => run.closeShared());

  // Priorities came in 1.11. The parameter has a default, so only the function's source shows it.
  const usersCanWin = /\bpriority\b/.test(String(runner.Given));
  for (const step of run.stepsToRegister({ usersCanWin })) {
    runner.Given(
      wholeTextPattern(step.sentence),
      (world: World, text: string, block: unknown) =>
        run.runStep(step, world, {
          text,
          block,
          isUnderThen: world.info.stepType === 'Outcome',
          skip: (reason) => skip(world, reason),
        }),
      run.configuration.catalog.isNewer(step) ? LOWEST : JUST_BELOW_DEFAULT,
    );
  }
}
