// What the backends that cross a network share.
import { FsUsageError } from '../../core/util/errors';
import { loadLibrary } from '../../core/util/libraries';
import { fsError } from '../../core/filesystem/refusals/errors';

export const DEFAULT_TIMEOUT_MS = 30_000;

export function requirePeer<T>(name: string): T {
  return loadLibrary(
    name,
    () => require(name) as T,
    `This filesystem needs ${name}. Run: npm install --save-dev ${name}`,
  );
}

export function timedOut(action: string, path: string, milliseconds: number): Error {
  return fsError('ETIMEDOUT', action, path, `the server did not answer within ${milliseconds} ms`);
}

/** Lets at most `width` calls be under way; the rest wait in order. */
export function concurrencyLimiter(width: number): <T>(call: () => Promise<T>) => Promise<T> {
  if (!Number.isInteger(width) || width < 1) throw new FsUsageError('"concurrency" is a whole number, 1 or more.');
  let free = width;
  const waiting: (() => void)[] = [];
  return async (call) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await call();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
