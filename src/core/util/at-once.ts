// For work that mostly has nothing to wait for. A promise costs Cucumber a timer and a race, more than a small step takes.

export type MaybeLater<T> = T | Promise<T>;

/** By shape, since a test runner may have several realms. */
export function isLater<T>(result: MaybeLater<T>): result is Promise<T> {
  return typeof (result as Promise<T> | undefined)?.then === 'function';
}

/** As `try` and `finally`, which waits only where the work gives a promise. */
export function thenFinally<T>(work: () => MaybeLater<T>, end: () => void): MaybeLater<T> {
  let result: MaybeLater<T> | undefined;
  try {
    result = work();
    return isLater(result) ? result.finally(end) : result;
  } finally {
    if (!isLater(result)) end();
  }
}

/** As `try` and `catch`. */
export function thenCatch<T>(work: () => MaybeLater<T>, recover: (error: unknown) => MaybeLater<T>): MaybeLater<T> {
  try {
    const result = work();
    return isLater(result) ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

export function andThen<T, U>(result: MaybeLater<T>, next: (value: T) => MaybeLater<U>): MaybeLater<U> {
  return isLater(result) ? result.then(next) : next(result);
}
