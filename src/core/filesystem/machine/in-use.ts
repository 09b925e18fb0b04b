// Windows will not remove or rename what a program has open. A virus scanner, or a process that is ending, soon lets go.
import { hasCode, messageOf } from '../../util/errors';
import { limits } from '../../util/limits';
import { now } from '../../util/pacing';
import { giveDueNotices } from '../../util/slow-notice';
import { quote } from '../../util/words';
import { isWindows, toNative } from '../paths';

const LONGEST_PAUSE_MS = 50;

let scope: { hasGivenUp: boolean } | undefined;

export class InUseError extends Error {
  readonly code: string | undefined;

  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    const caveat = hasCode(cause, 'EPERM', 'EACCES') ? ', or you may not change it' : '';
    super(
      `${quote(toNative(path))} is in use${caveat}. A program may have it open, or be working in it.\n${messageOf(cause)}`,
      { cause },
    );
    this.code = (cause as NodeJS.ErrnoException).code;
  }
}

export const isLocked = (error: unknown): boolean => hasCode(error, 'EBUSY');

/** Windows also denies access to a directory with an open file in it, and to what is about to be deleted. */
export const mayBeInUse = (error: unknown): boolean =>
  isLocked(error) || (isWindows && hasCode(error, 'EPERM', 'EACCES'));

/** Tries again until the limit. It blocks, so that it also works while the process exits. */
export function onceFree<T>(path: string, call: () => T, mayPass = mayBeInUse): T {
  let deadline: number | undefined;
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    // Every removal, rename and copy of a clean-up passes here.
    giveDueNotices();
    try {
      return call();
    } catch (error) {
      if (error instanceof InUseError || !mayPass(error)) throw error;
      deadline ??= now() + (scope?.hasGivenUp ? LONGEST_PAUSE_MS : limits.inUseMilliseconds);
      if (now() >= deadline) {
        if (scope) scope.hasGivenUp = true;
        throw new InUseError(path, error);
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/**
 * For synchronous work on many paths: after one has stayed in use for the whole limit, the others get only a short
 * wait.
 */
export function withOneLongWait<T>(work: () => T): T {
  const outer = scope;
  scope ??= { hasGivenUp: false };
  try {
    return work();
  } finally {
    scope = outer;
  }
}
