// The folder `displaced` among the backups has a folder for each run, where each file lies under its own path.
import { lazy } from '../util/lazy';
import { crypto } from '../util/libraries';
import { wallClock } from '../util/real-time';
import { byCodeUnit } from '../util/words';
import { runPid } from '../util/workers';
import * as calls from '../filesystem/machine/calls';
import { runStart } from '../filesystem/machine/run-start';
import { removeTreeSync } from '../filesystem/machine/trees';
import { fromNative, join, nameOf } from '../filesystem/paths';
import { backupRoot, makeFolder } from './backup-folders';
import { isOwnerRunning, processTag } from './owners';
import { listEntries } from './private-directory';

export const DISPLACED = 'displaced';
export const RUNS_KEPT = 3;

/** Ask for it early: a worker that cleans up after its parent has died can no longer tell which run it was in. */
export const runTag = lazy(() => processTag(runPid()));

const projectTag = (project: string): string => crypto().hash('sha256', project).slice(0, 8);
const runOf = (folder: string): string | undefined => nameOf(folder).split('.')[1];

/** The folders of a project's runs, newest first. */
export function runFoldersIn(displaced: string, project: string): string[] {
  const ending = `.${projectTag(project)}`;
  return listEntries(displaced)
    .filter((folder) => folder.endsWith(ending))
    .sort((a, b) => byCodeUnit(b, a));
}

/** This run's folder, which its workers share. */
export function findRunFolder(): string | undefined {
  const folders = runFoldersIn(join(backupRoot(), DISPLACED), fromNative(runStart()));
  return folders.find((folder) => runOf(folder) === runTag());
}

/** Making it removes the folders of the project's oldest runs. */
function makeRunFolder(): string {
  const [displaced, project, run] = [makeFolder(DISPLACED), fromNative(runStart()), runTag()];
  const folders = runFoldersIn(displaced, project);
  // Two workers may each have made a folder, so runs are counted and not folders.
  const oldRuns = [...new Set([run, ...folders.map(runOf)])].slice(RUNS_KEPT);
  for (const old of folders.filter((folder) => oldRuns.includes(runOf(folder)))) {
    try {
      if (isOwnerRunning(old) === 'no') removeTreeSync(old);
    } catch {
      // The next run tries again.
    }
  }
  const time = new Date(wallClock()).toISOString().replace(/\W/g, '');
  const folder = join(displaced, `${time}.${run}.${projectTag(project)}`);
  calls.makeDirectories(folder, 0o700);
  return folder;
}

export const openRunFolder = (): string => findRunFolder() ?? makeRunFolder();
