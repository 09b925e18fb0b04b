import { FsUsageError, hasCode } from '../../util/errors';
import { lazy } from '../../util/lazy';
import { vm } from '../../util/libraries';
import { limits } from '../../util/limits';
import { quote, shorten } from '../../util/words';

const sandbox = lazy(() => ({ context: vm().createContext({ work: undefined }), script: new (vm().Script)('work()') }));

/** A runaway match blocks the thread, so no timer could end it; a script's own time limit can. */
export function underTimeLimit<T>(pattern: string, textLength: number, work: () => T): T {
  const timeout = Math.round(limits.patternMilliseconds + (limits.patternMillisecondsPerMiB * textLength) / 2 ** 20);
  const { context, script } = sandbox();
  context.work = work;
  try {
    return script.runInContext(context, { timeout }) as T;
  } catch (error) {
    if (!hasCode(error, 'ERR_SCRIPT_EXECUTION_TIMEOUT') && (error as Error).name !== 'RangeError') throw error;
    throw new FsUsageError(
      `The pattern ${quote(shorten(pattern, 200))} did not finish within its time limit of ${timeout} ms. ` +
        'Avoid nested repetition such as (a+)+. Without lookaround and back-references, matching takes linear time.',
    );
  } finally {
    context.work = undefined;
  }
}
