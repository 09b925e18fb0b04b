import { isNewer } from '../../steps/first-release';
import { wholeTextPattern } from '../../steps/sentence';
import { registeredTwice, type Run } from '../run';
import { findWorkspace } from '../world';
import type { LooseRunner } from './runner';

interface World {
  info: { feature: string; scenario: string; tags?: string[]; stepType?: string; errors: unknown[] };
  context: { task?: { id: string }; onTestFinished(listener: () => Promise<void>): void };
}

// Hooks run in order of weight.
const OUTERMOST = 1_000_000;
// Of the definitions that match, the highest priority wins, and the default is 0. A suite's fallback below 0 has always
// lost to the first release's sentences, and must not lose to a newer one.
const JUST_BELOW_DEFAULT = -0.001;
const LOWEST = -9999;
const registered = new WeakSet<object>();

export function registerWithQuickpickle(runner: LooseRunner, run: Run): void {
  if (registered.has(runner.Given)) throw registeredTwice();
  registered.add(runner.Given);

  runner.Before({ weight: -OUTERMOST }, async (world: World) => {
    // Not an After hook: quickpickle skips the After hooks when a hook throws, and puts them under its step time limit.
    world.context.onTestFinished(() => run.finishScenario(findWorkspace(world), world.info.errors.length > 0));
    const { feature, scenario, tags } = world.info;
    await run.startScenario(world, world.context.task?.id ?? `${feature} ${scenario}`, tags);
  });
  runner.AfterAll?.(() => run.closeShared());

  // Priorities came in 1.11. The parameter has a default, so only the function's source shows it.
  const usersCanWin = /\bpriority\b/.test(String(runner.Given));
  for (const step of run.stepsToRegister({ usersCanWin })) {
    runner.Given(
      wholeTextPattern(step.sentence),
      (world: World, text: string, block: unknown) =>
        run.runStep(step, world, { text, block, isUnderThen: world.info.stepType === 'Outcome' }),
      isNewer(step) ? LOWEST : JUST_BELOW_DEFAULT,
    );
  }
}
