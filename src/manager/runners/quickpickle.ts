import { wholeTextPattern } from '../../steps/sentence';
import { registeredTwice, type Run } from '../run';
import { findWorkspace } from '../world';
import type { LooseRunner } from './runner';

interface World {
  info: { feature: string; scenario: string; stepType?: string; errors: unknown[] };
  context: { task?: { id: string }; onTestFinished(listener: () => Promise<void>): void };
}

// Hooks run in order of weight.
const OUTERMOST = 1_000_000;
const registered = new WeakSet<object>();

export function registerWithQuickpickle(runner: LooseRunner, run: Run): void {
  if (registered.has(runner.Given)) throw registeredTwice();
  registered.add(runner.Given);

  runner.Before({ weight: -OUTERMOST }, async (world: World) => {
    // Not an After hook: quickpickle skips the After hooks when a hook throws, and puts them under its step time limit.
    world.context.onTestFinished(() => run.finishScenario(findWorkspace(world), world.info.errors.length > 0));
    await run.startScenario(world, world.context.task?.id ?? `${world.info.feature} ${world.info.scenario}`);
  });
  runner.AfterAll?.(() => run.closeShared());

  for (const step of run.configuration.steps) {
    runner.Given(wholeTextPattern(step.sentence), (world: World, text: string, block: unknown) =>
      run.runStep(step, world, { text, block, isUnderThen: world.info.stepType === 'Outcome' }),
    );
  }
}
