// Each call is written once, as a generator, so that the same code serves `readFileSync` and `readFile`.
import { types } from 'node:util';
import { argumentError } from './errors';

export type Style = 'sync' | 'callback' | 'promise';

export type Method = (...args: unknown[]) => unknown;

/** Yields the promises that it waits for. */
export type Work<T = unknown> = Generator<Promise<unknown>, T, unknown>;

/** Makes a call, by its name without `Sync`. */
export type Call = <T = unknown>(name: string, ...args: unknown[]) => Work<T>;

export function* awaited<T>(value: T | Promise<T>): Work<T> {
  return (types.isPromise(value) ? yield value : value) as T;
}

/** Returns undefined in place of an error that `isExpected` accepts. */
export function* ignoring<T>(isExpected: (error: unknown) => boolean, work: Work<T>): Work<T | undefined> {
  try {
    return yield* work;
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

export function runSync<T>(work: Work<T>): T {
  const step = work.next();
  if (step.done) return step.value;
  throw argumentError('ERR_INVALID_RETURN_VALUE', 'A function given to a synchronous call returned a promise.');
}

export async function runAsync<T>(work: Work<T>): Promise<T> {
  let step = work.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => work.next(value),
      (error: unknown) => work.throw(error),
    );
  }
  return step.value;
}

/** `util.promisify` would use the method's own promisified form, which may give another result. */
export function promisified(method: Method | undefined): Method | undefined {
  if (!method) return undefined;
  return (...args) =>
    new Promise((resolve, reject) => {
      method(...args, (error: Error | null, value: unknown) => (error ? reject(error) : resolve(value)));
    });
}

export type Callback = (...args: unknown[]) => void;

/** Calls back outside the promise, so that what the callback throws is an uncaught exception, as it is with Node. */
export function settle(result: Promise<unknown>, callback: Callback, ...more: unknown[]): void {
  result.then(
    (value) => process.nextTick(callback, null, ...(value === undefined ? [] : [value, ...more])),
    (error: unknown) => process.nextTick(callback, error),
  );
}
