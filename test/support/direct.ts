// The steps without a runner around them, for tests that try thousands of sequences.
import { memoryFs } from '../../src/index';
import { settingsOf } from '../../src/manager/options';
import { EVERY_SET, stepsOf } from '../../src/steps';
import { printTree } from '../../src/tree/print';
import { Workspace } from '../../src/workspace/workspace';

const STEPS = stepsOf(EVERY_SET);

export async function inWorkspace(use, options = {}) {
  const workspace = new Workspace(settingsOf(options), 'test');
  try {
    return await use(workspace);
  } finally {
    await workspace.cleanUp.run(false);
  }
}

/** Gives the error, or undefined where the step passes. */
export async function attempt(workspace, text, block) {
  const step = STEPS.find(({ sentence }) => sentence.pattern.test(text));
  if (!step) throw new Error(`No step matches: ${text}`);
  try {
    return await step.run(workspace, text, block);
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) throw error;
    return error;
  }
}

export const printed = (workspace, permission = true) =>
  printTree(workspace.locate('.'), {
    variables: workspace.variables,
    details: () => ({ permission, content: true }),
  }).then((lines) => lines.join('\n'));
export const inMemory = (use) => inWorkspace(use, { defaultFilesystem: memoryFs });
