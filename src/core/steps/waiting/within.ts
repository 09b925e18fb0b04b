import { FailedWarning, FsUsageError, isError, messageOf } from '../../util/errors';
import { now, sleep } from '../../util/pacing';
import { count } from '../../util/words';
import type { Workspace } from '../../workspace/workspace';

type Assertion = () => Promise<void | object> | void;

/** Set while an assertion is repeated. It then checks what there is so far, and waits for no command. */
class Repeating {
  current?: { deadline: number; mustHold?: boolean };
}

/** @internal When the `within` that is running ends, on the clock of `now`. Under `for N seconds`, that time has passed. */
export function retryDeadline(workspace: Workspace): number | undefined {
  return workspace.state(Repeating).current?.deadline;
}

/** @internal The assertion is under `for N seconds`. */
export const mustHold = (workspace: Workspace): boolean => workspace.state(Repeating).current?.mustHold === true;

/** @internal A failure now is not the last of its `within`, so nobody will read it. */
export function willBeRetried(workspace: Workspace): boolean {
  return now() < (retryDeadline(workspace) ?? -Infinity);
}

/** @internal Calls `attempt` until it gives true. `pauseAfter` gives milliseconds, from the number of attempts. */
export async function repeat(
  workspace: Workspace,
  how: NonNullable<Repeating['current']>,
  attempt: () => Promise<boolean>,
  pauseAfter: (attempts: number) => number,
): Promise<void> {
  const repeating = workspace.state(Repeating);
  const outer = repeating.current;
  repeating.current = how;
  try {
    for (let attempts = 1; !(await attempt()); attempts++) {
      await sleep(pauseAfter(attempts));
      workspace.writer.checkOpen();
      for (const { fs } of workspace.filesystems.all()) fs.forget?.();
    }
  } finally {
    repeating.current = outer;
  }
}

/**
 * Repeats an assertion until it holds or the time is up. A fault in the assertion itself fails at once.
 *
 * @example
 * await within(workspace, 5, () => assertFile(workspace.locate('dist/app.js')));
 */
export async function within(workspace: Workspace, seconds: number, assertion: Assertion): Promise<void> {
  const deadline = now() + seconds * 1000;
  async function attempt(): Promise<boolean> {
    const isLastTry = now() >= deadline;
    try {
      if (((await assertion()) as unknown) === false)
        throw new FsUsageError('The function given to "within" returned false. It must throw where the check fails.');
    } catch (error) {
      if (error instanceof FsUsageError || !isError(error)) throw error;
      if (isLastTry) throw Object.assign(error, { message: `After ${count(seconds, 'second')}: ${messageOf(error)}` });
      if (!(error instanceof FailedWarning)) workspace.programs?.noteWaited();
      return false;
    }
    // Not before, since a negative that holds at once has given a program no time.
    workspace.programs?.noteWaited();
    return true;
  }
  await repeat(workspace, { deadline }, attempt, (attempts) => Math.min(5 * 2 ** attempts, 200, deadline - now()));
}
