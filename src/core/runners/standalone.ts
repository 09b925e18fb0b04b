import { endRun } from '../workspace/run-end';
import { FsUsageError } from '../util/errors';
import { lazy } from '../util/lazy';
import { printNote } from '../util/note';
import { markRunStart } from '../filesystem/machine/run-start';
import { describeEarlierLeftovers } from '../undo/leftovers';
import { newOwnedName } from '../undo/owners';
import { Calls } from '../workspace/calls';
import type { FilesystemSource, Settings } from '../workspace/settings';
import { Workspace } from '../workspace/workspace';
import type { Configuration } from './options';
import { openWorkspaces, Run } from './run';
import { putWorkspace } from './world';

const warnOfLeftovers = lazy(() => describeEarlierLeftovers().forEach(printNote));

const sourcesOf = ({ settings }: Workspace): FilesystemSource[] => [
  settings.defaultFilesystem,
  ...settings.filesystems.values(),
];

/** No hook says when the run ends, so the last workspace to close releases what they all share. */
async function releaseShared(workspace: Workspace): Promise<void> {
  if (openWorkspaces.size === 0) endRun();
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

/** Gives a promise only where an add-on cannot start at once. */
function start(run: Run, workspace: Workspace): Promise<void> | undefined {
  const calls = workspace.state(Calls);
  const starting = calls.inScope(() => run.startAddons(workspace, []));
  if (!starting) return undefined;
  const option = run.starters[0]!.option ?? 'an add-on';
  calls.notReady = `With "${option}" on this default filesystem, the working directory is not there yet. Await a step first.`;
  const started = starting.then(() => (calls.notReady = undefined));
  // Each step waits for the start, and fails with its error.
  started.catch(() => undefined);
  return started;
}

/** For `createWorkspace`. */
export function openStandalone(configuration: Configuration, chdir: Settings['chdir'] = 'never'): Workspace {
  const [run, settings] = [new Run(configuration), { ...configuration.settings, chdir }];
  if (settings.chdir !== 'never') requireProcessDirectory();
  if (openWorkspaces.size === 0) markRunStart();
  warnOfLeftovers();

  const [world, workspace] = [{}, new Workspace(settings, newOwnedName())];
  const calls = workspace.state(Calls);
  calls.isStandalone = true;
  putWorkspace(world, workspace);
  run.open(world, undefined, start(run, workspace));
  workspace.finish = () =>
    calls.inScope(() => run.finishScenario(workspace, false).finally(() => releaseShared(workspace)));
  return workspace;
}
