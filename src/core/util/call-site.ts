// Points a stack trace at the user's own line. Our frames tell them nothing, and after an `await` theirs may be
// missing.
import { FsAssertionError, FsUsageError, isError } from './errors';

const framesOf = new WeakMap<Error, string>();

/** Gives a function that makes an error point at the line that is calling `callee` now. */
export function callSiteOf(callee: (...args: never[]) => unknown): (error: unknown) => never {
  const site: { stack?: string } = {};
  Error.captureStackTrace(site, callee);
  return (error) => {
    if (isAboutUsersWork(error)) {
      // Where calls nest, the innermost says most.
      if (!framesOf.has(error)) framesOf.set(error, String(site.stack).replace(/^.*/, ''));
      Reflect.set(error, 'stack', `${error.name}: ${error.message}${framesOf.get(error)}`);
    }
    throw error;
  };
}

/** Whether the error is about the user's files or steps. Any other is a bug, whose own frames matter. */
export function isAboutUsersWork(error: unknown): error is Error {
  return (
    error instanceof FsAssertionError ||
    error instanceof FsUsageError ||
    (isError(error) && (error.name === 'Error' || 'syscall' in error))
  );
}
