import { FsManager, workspaceOf } from 'cucumber-fs';

// The least that stands for a runner, to time the operations without Cucumber around them.
const hooks = {};
new FsManager().register({
  Given() {},
  Before: (_, hook) => (hooks.before = hook),
  After: (_, hook) => (hooks.after = hook),
});

export async function inScenario(use) {
  const world = {};
  const pickle = { id: 'bench', steps: [], tags: [] };
  await hooks.before.call(world, { pickle });
  try {
    return await use(workspaceOf(world));
  } finally {
    await hooks.after.call(world, { pickle });
  }
}
