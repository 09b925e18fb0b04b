import { FsUsageError } from '../util/errors';
import { loadLibrary } from '../util/libraries';
import { printNote } from '../util/note';
import { isWorkerOf } from '../util/workers';
import { markRunStart } from '../filesystem/machine/run-start';
import { describeEarlierLeftovers } from '../undo/leftovers';
import { lookAfterThreads } from '../workspace/interrupts';
import type { Configuration } from './options';
import { Run } from './run';
import { registerWithCucumber } from './cucumber';
import type { LooseRunner, Runner } from './runner';
import { loadOnUse } from '../util/load-on-use';

const { registerWithQuickpickle } = loadOnUse(() => require('./quickpickle') as typeof import('./quickpickle'));
const { registerWithPlaywrightBdd } = loadOnUse(() => require('./playwright-bdd') as typeof import('./playwright-bdd'));

export function installedCucumber(): Runner {
  return loadLibrary(
    '@cucumber/cucumber',
    () => require('@cucumber/cucumber') as Runner,
    '@cucumber/cucumber is not installed. Run "npm install --save-dev @cucumber/cucumber", or pass another runner to register().',
  );
}

/** Adds the hooks and steps. */
export function registerWith(runner: Runner, configuration: Configuration): void {
  if (![runner?.Given, runner?.Before, runner?.After].every((method) => typeof method === 'function')) {
    throw new FsUsageError(
      "register() takes nothing, or a runner: the module @cucumber/cucumber or quickpickle, or playwright-bdd's createBdd().",
    );
  }
  markRunStart();
  const isQuickpickle = 'QuickPickleWorld' in runner || runner.Given.name === 'addStepDefinition';
  const register = isQuickpickle
    ? registerWithQuickpickle
    : 'BeforeScenario' in runner
      ? registerWithPlaywrightBdd
      : registerWithCucumber;
  register(runner as LooseRunner, new Run(configuration));
  // The main process has loaded the same support code, and has warned already.
  if (!isWorkerOf('cucumber', 'playwright')) describeEarlierLeftovers().forEach(printNote);
  lookAfterThreads();
}
