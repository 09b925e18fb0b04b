import { FsAssertionError, FsUsageError, isError, messageOf } from '../../util/errors';
import { now } from '../../util/pacing';
import { count } from '../../util/words';
import type { Workspace } from '../../workspace/workspace';
import { repeat } from './within';

const PAUSE_MS = 10;

/** Repeats an assertion until the time is up, and fails as soon as it does not hold. */
export async function throughout(
  workspace: Workspace,
  seconds: number,
  assertion: () => Promise<void> | void,
): Promise<void> {
  const start = now();
  async function attempt(): Promise<boolean> {
    const elapsed = (now() - start) / 1000;
    try {
      await assertion();
    } catch (error) {
      if (error instanceof FsUsageError || !isError(error)) throw error;
      // What is there at this moment need not last, so no update takes it.
      if (error instanceof FsAssertionError) error.accept = undefined;
      throw Object.assign(error, {
        message: `After ${elapsed.toFixed(2)} of ${count(seconds, 'second')}: ${messageOf(error)}`,
      });
    }
    return elapsed >= seconds;
  }
  workspace.programs?.noteWaited();
  await repeat(workspace, { deadline: start, mustHold: true }, attempt, () => PAUSE_MS);
}
