export type Callback = (...args: unknown[]) => void;

/** Outside the promise, so that what the callback throws is an uncaught exception, as it is with Node. */
export function settle(result: Promise<unknown>, callback: Callback, ...more: unknown[]): void {
  result.then(
    (value) => process.nextTick(callback, null, ...(value === undefined ? [] : [value, ...more])),
    (error: unknown) => process.nextTick(callback, error),
  );
}
