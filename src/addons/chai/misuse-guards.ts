// An asynchronous assertion that is never called or never awaited would pass in silence. These make it fail the run.
import { FsUsageError } from '../../core/util/errors';
import { yieldToEventLoop } from '../../core/util/pacing';

const unfinished = new Set<Error>();

function reportAtExit(): void {
  for (const error of unfinished) process.stderr.write(`${error.stack}\n`);
  if (unfinished.size > 0) process.exitCode = 1;
}

/** Fails the run with the error, unless the returned function is called before the event loop turns. */
function failUnlessDismissed(error: Error): () => void {
  if (!process.listeners('exit').includes(reportAtExit)) process.on('exit', reportAtExit);
  unfinished.add(error);
  void yieldToEventLoop().then(() =>
    process.nextTick(() => {
      if (unfinished.delete(error)) throw error;
    }),
  );
  return () => unfinished.delete(error);
}

/** A promise that ends the run with an error where nothing waits for it, whatever its own result. */
function mustBeAwaited(name: string, result: Promise<void>): Promise<void> {
  const dismiss = failUnlessDismissed(
    new FsUsageError(`The assertion "${name}" was not awaited. Write: await expect(…).to.have.${name}(…)`),
  );
  result.catch(() => undefined);
  const observed = (): Promise<void> => {
    dismiss();
    return result;
  };
  return {
    [Symbol.toStringTag]: 'Promise',
    then: (onPass, onFail) => observed().then(onPass, onFail),
    catch: (onFail) => observed().catch(onFail),
    finally: (always) => observed().finally(always),
  };
}

/** Many of chai's own assertions are properties, so one of these that is never called must not pass as one. */
export function mustBeCalled(name: string, run: (...args: unknown[]) => Promise<void>): unknown {
  const uncalled = new FsUsageError(
    `The assertion "${name}" was not called. Write: await expect(…).to.have.${name}(…)`,
  );
  const dismiss = failUnlessDismissed(uncalled);
  const call = (...args: unknown[]): Promise<void> => {
    dismiss();
    return mustBeAwaited(name, run(...args));
  };
  const then = (_: unknown, onFail: (error: Error) => unknown): unknown => {
    dismiss();
    return onFail(uncalled);
  };
  return Object.assign(call, { then });
}
