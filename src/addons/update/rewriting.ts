// Where a step meets CUCUMBER_FS_UPDATE=all, under any runner.
import type { RewritableCall } from '../../core/runners/services';
import { FsAssertionError } from '../../core/util/errors';
import { cautionAfterBadEnd } from '../commands/failed-commands';
import type { Step } from '../../core/steps/step';
import type { Workspace } from '../../core/workspace/workspace';
import { runUpdating, withReason, type StepSite } from './step-update';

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
