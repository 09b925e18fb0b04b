// The steps without a runner around them, for tests that try thousands of sequences.
import { expect } from 'chai';
import { limits } from '../../src/core/util/limits';
import { createTree, memoryFs } from '../../src/index';
import { configurationOf } from '../../src/manager';
import { catalog } from '../../src/addons';
import { printTree } from '../../src/core/match/tree/print';
import { Workspace } from '../../src/core/workspace/workspace';

const STEPS = catalog.steps();

export async function inWorkspace(use, options = {}) {
  const workspace = new Workspace(configurationOf(options).settings, 'test');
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
    return void (await step.run(workspace, text, block));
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

/** The last step's message, or 'passes'. The files are in memory; a function among the steps is called. */
export function verdict(entries, ...steps) {
  return inMemory(async (workspace) => {
    await createTree(workspace.locate('.'), entries);
    let error;
    for (const step of steps) {
      if (error) throw error;
      const [text, ...block] = typeof step === 'string' ? step.split('\n') : [];
      const argument = block[0]?.startsWith('| ')
        ? { raw: () => block.map((row) => row.slice(2, -2).split(' | ')) }
        : block.join('\n');
      error = text === undefined ? void (await step(workspace)) : await attempt(workspace, text, argument);
    }
    return error?.message ?? 'passes';
  });
}

/** Each row is files, one or more steps, and the whole message or a regular expression for it. */
export async function expectVerdicts(rows) {
  for (const [entries, ...rest] of rows) {
    const [steps, expected] = [rest.slice(0, -1), rest.at(-1)];
    expect(await verdict(entries, ...steps), String(steps.at(-1)).slice(0, 200)).to[
      typeof expected === 'string' ? 'equal' : 'match'
    ](expected);
  }
}

/** Small limits, so that a test can stand on both sides of one. */
export async function withLimits(lower, test) {
  const real = { ...limits };
  Object.assign(limits, lower);
  try {
    await test();
  } finally {
    Object.assign(limits, real);
  }
}

/** Steps after this fail where they list or read one of the paths. */
export const forbid =
  (...paths) =>
  (workspace) => {
    const filesystem = workspace.fs();
    for (const method of ['list', 'read']) {
      const original = filesystem[method];
      filesystem[method] = (path) => (paths.includes(path) ? expect.fail(`${path} was opened`) : original(path));
    }
  };
