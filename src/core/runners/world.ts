import { FsUsageError } from '../util/errors';
import type { Workspace } from '../workspace/workspace';

// A property and not a WeakMap, so that Cucumber's `world` proxy finds it too.
const WORKSPACE = Symbol.for('cucumber-fs.workspace');

export function putWorkspace(world: object, workspace: Workspace): void {
  Object.defineProperty(world, WORKSPACE, { value: workspace, configurable: true, writable: true });
}

export function findWorkspace(world: unknown): Workspace | undefined {
  return (world as Record<symbol, Workspace | undefined> | null | undefined)?.[WORKSPACE];
}

/**
 * The workspace of the scenario that this World belongs to.
 *
 * @example
 * When('I build', function () {
 *   build({ cwd: workspaceOf(this).cwd });
 * });
 */
export function workspaceOf(world: unknown): Workspace {
  const workspace = findWorkspace(world);
  if (workspace) return workspace;
  throw new FsUsageError(
    "workspaceOf needs a running scenario's World. Write the step as `function () { workspaceOf(this) }`, not as an arrow function, " +
      "and check that a support file imports 'cucumber-fs/register' or calls new FsManager().register().",
  );
}
