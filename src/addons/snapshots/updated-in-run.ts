// The snapshots that a run has updated. Worker processes and threads share the list through a file.
import { isMainThread } from 'node:worker_threads';
import { FsUsageError } from '../../core/util/errors';
import { quote } from '../../core/util/words';
import { coordinatorPid, isWorkerOf } from '../../core/util/workers';
import { isWithin, join, overlap } from '../../core/filesystem/paths';
import { makeFolder } from '../../core/undo/backup-folders';
import { processTag } from '../../core/undo/owners';
import { appendRecord, readRecords } from '../../core/undo/records';
import { Calls } from '../../core/workspace/calls';
import type { Workspace } from '../../core/workspace/workspace';

interface Use {
  path: string;
  typed: string;
  scenario: string;
  /** Tells a retry, which may write again, from a second use in the same attempt. */
  attempt: string;
}

const usesInProcess = new WeakMap<object, Use[]>();
// Workspaces without a runner each have settings of their own, and are one run all the same.
const WITHOUT_RUNNER = {};

class ScenarioAttempt {
  readonly id = `${process.pid} ${Math.random()}`;
}

function listOfRun(run: object): { uses: Use[]; add(use: Use): void } {
  if (isMainThread && !isWorkerOf('cucumber', 'playwright', 'vitest')) {
    const uses = usesInProcess.get(run) ?? [];
    return { uses, add: (use) => usesInProcess.set(run, [...uses, use]) };
  }
  // Named after the process that runs the workers, so that the next run removes it.
  const file = join(makeFolder(`snapshots.${processTag(coordinatorPid())}`), 'uses.jsonl');
  return { uses: readRecords<Use>(file), add: (use) => appendRecord(file, use) };
}

/** Throws where the snapshot overlaps another of the run. Says whether an earlier step used the very same one. */
export function noteSnapshot(path: string, typed: string, workspace: Workspace): boolean {
  const { uses, add } = listOfRun(workspace.state(Calls).isStandalone ? WITHOUT_RUNNER : workspace.settings);
  const clash = uses.find((use) => use.path !== path && overlap(use.path, path));
  if (clash) {
    // The update of the outer one took this one's files for stale.
    if (isWithin(clash.path, path)) workspace.writer.displacer.bringBack(clash.path);
    throw new FsUsageError(
      `Refusing to update the snapshot ${quote(typed)}: it overlaps ${quote(clash.typed)}, another snapshot of this run.`,
    );
  }
  const [scenario, attempt] = [workspace.scenarioId, workspace.state(ScenarioAttempt).id];
  add({ path, typed, scenario, attempt });
  return uses.some((use) => use.path === path && (use.scenario !== scenario || use.attempt === attempt));
}
