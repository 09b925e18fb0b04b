import { FsUsageError, isError, messageOf } from '../../util/errors';
import { now, sleep } from '../../util/pacing';
import { count } from '../../util/words';
import type { Workspace } from '../../workspace/workspace';

class Retrying {
  deadline?: number;
}

/** @internal When the `within` that is running ends, on the clock of `now`. */
export function retryDeadline(workspace: Workspace): number | undefined {
  return workspace.state(Retrying).deadline;
}

/** @internal A failure now is not the last of its `within`, so nobody will read it. */
export function willBeRetried(workspace: Workspace): boolean {
  return now() < (retryDeadline(workspace) ?? -Infinity);
}

/**
 * Repeats an assertion until it holds or the time is up. A fault in the assertion itself fails at once.
 *
 * @example
 * await within(workspace, 5, () => assertFile(workspace.locate('dist/app.js')));
 */
export async function within(
  workspace: Workspace,
  seconds: number,
  assertion: () => Promise<void> | void,
): Promise<void> {
  const deadline = now() + seconds * 1000;
  workspace.state(Retrying).deadline = deadline;
  workspace.programs?.beforeWaiting();
  try {
    for (let pause = 10; ; pause = Math.min(pause * 2, 200)) {
      const isLastTry = now() >= deadline;
      try {
        if (((await assertion()) as unknown) !== false) return;
        throw new FsUsageError('The function given to "within" returned false. It must throw where the check fails.');
      } catch (error) {
        if (error instanceof FsUsageError || !isError(error)) throw error;
        if (isLastTry)
          throw Object.assign(error, { message: `After ${count(seconds, 'second')}: ${messageOf(error)}` });
      }
      await sleep(Math.min(pause, deadline - now()));
      workspace.writer.checkOpen();
      for (const { fs } of workspace.filesystems.all()) fs.forget?.();
    }
  } finally {
    workspace.state(Retrying).deadline = undefined;
  }
}
