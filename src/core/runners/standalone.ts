import { callSiteOf } from '../util/call-site';
import { FsUsageError } from '../util/errors';
import { lazy } from '../util/lazy';
import { warn } from '../util/warn';
import { extrasOf } from '../filesystem/extras';
import { markRunStart } from '../filesystem/machine/run-start';
import { startAsAruba } from '../../addons/aruba/start';
import { removeSharedShims } from '../../addons/commands/shared-shims';
import { describeEarlierLeftovers } from '../undo/leftovers';
import { newOwnedName } from '../undo/owners';
import { Calls } from '../workspace/calls';
import type { FilesystemSource } from '../workspace/settings';
import { Workspace } from '../workspace/workspace';
import { configure, type FsManagerOptions } from './options';
import { openWorkspaces, Run } from './run';
import { putWorkspace } from './world';

const warnOfLeftovers = lazy(() => describeEarlierLeftovers().forEach(warn));

const sourcesOf = ({ settings }: Workspace): FilesystemSource[] => [
  settings.defaultFilesystem,
  ...settings.filesystems.values(),
];

/** No hook says when the run ends, so whichever closes last lets go of what they share. */
async function releaseShared(workspace: Workspace): Promise<void> {
  if (openWorkspaces.size === 0) removeSharedShims();
  for (const source of new Set(sourcesOf(workspace))) {
    const isInUse = [...openWorkspaces].some((other) => sourcesOf(other).includes(source));
    if (typeof source !== 'function' && !isInUse) await source.close?.();
  }
}

function requireProcessDirectory(): void {
  if (![...openWorkspaces].some((other) => other.state(Calls).isStandalone && other.settings.chdir !== 'never')) return;
  throw new FsUsageError(
    'Another open workspace has the option "chdir", and a process has only one directory. ' +
      'Close that one first, or leave the option out and give workspace.cwd to the code under test.',
  );
}

/** Gives a promise only where the directory cannot be made at once. */
function startInTemporaryDirectory(workspace: Workspace): Promise<void> | undefined {
  const [fs, calls] = [workspace.fs(), workspace.state(Calls)];
  if (extrasOf(fs).native) {
    workspace.cleanUp.arm();
    workspace.enter(workspace.temporary.makeAround(fs, (path) => path));
    workspace.home = workspace.cwd;
    return undefined;
  }
  calls.notReady =
    'With "aruba" on this default filesystem, the working directory is not there yet. Await a step first.';
  const starting = calls.inScope(() => startAsAruba(workspace, [])).then(() => (calls.notReady = undefined));
  // The steps report it.
  starting.catch(() => undefined);
  return starting;
}

/**
 * A workspace with no Gherkin runner around it, for one test. Close it, or declare it with `await using`.
 *
 * @example
 * await using workspace = createWorkspace({ commands: true });
 * await workspace.step('the working directory is temporary');
 */
export function createWorkspace(options: FsManagerOptions = {}): Workspace {
  try {
    return open(options);
  } catch (error) {
    return callSiteOf(createWorkspace)(error);
  }
}

function open(options: FsManagerOptions): Workspace {
  const run = new Run(configure(options));
  const settings = { ...run.configuration.settings, chdir: options.chdir ?? 'never' };
  if (settings.chdir !== 'never') requireProcessDirectory();
  if (openWorkspaces.size === 0) markRunStart();
  warnOfLeftovers();

  const [world, workspace] = [{}, new Workspace(settings, newOwnedName())];
  const calls = workspace.state(Calls);
  calls.isStandalone = true;
  putWorkspace(world, workspace);
  run.open(world, undefined, settings.aruba ? startInTemporaryDirectory(workspace) : undefined);
  workspace.finish = () =>
    calls.inScope(() => run.finishScenario(workspace, false).finally(() => releaseShared(workspace)));
  return workspace;
}
