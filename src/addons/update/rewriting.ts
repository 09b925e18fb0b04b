// Where a step meets CUCUMBER_FS_UPDATE=all, under any runner.
import { FsAssertionError } from '../../core/util/errors';
import { isUpdatingFeatures } from './mode';
import { cautionAfterBadEnd } from '../commands/bad-ends';
import type { Step } from '../../core/steps/step';
import type { Workspace } from '../../core/workspace/workspace';
import { runUpdating, withReason, type StepSite } from './step-update';

interface Call {
  text: string;
  block: unknown;
  site?: StepSite;
}

async function runOrRewrite(step: Step, workspace: Workspace, { text, block, site }: Call): Promise<void> {
  const run = async (): Promise<void> => step.run(workspace, text, block);
  if (site && block !== undefined) {
    const once = step.retries?.(text) ?? { step, text };
    const runWith = async (other: unknown): Promise<void> => once.step.run(workspace, once.text, other);
    return runUpdating(site, {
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

/** Runs the step. Under CUCUMBER_FS_UPDATE=all, a failing exact check gets a new block, or says why not. */
export function runRewriting(step: Step, workspace: Workspace, call: Call): Promise<void> | void {
  return step.kind === 'assertion' && isUpdatingFeatures()
    ? runOrRewrite(step, workspace, call)
    : step.run(workspace, call.text, call.block);
}
