import { realClearTimeout, realSetImmediate, realSetTimeout } from './real-time';

const LONGEST_BURST_MS = 25;

// Fake timers replace the other clocks, and leave this one.
const { uptime } = process;

/** Milliseconds on a clock that only goes forward. */
export const now = (): number => uptime() * 1000;

let lastYield = now();

/**
 * Disk calls are synchronous for speed, so long work has to let timers and signals through.
 * Use as `if (isTimeToYield()) await yieldToEventLoop()`, which costs no promise in the usual case.
 */
export function isTimeToYield(): boolean {
  return now() - lastYield > LONGEST_BURST_MS;
}

export async function yieldToEventLoop(): Promise<void> {
  await new Promise((resolve) => realSetImmediate(resolve));
  lastYield = now();
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => realSetTimeout(resolve, milliseconds));
}

/** Settles as the work does, or rejects with `late()` when the time is up. */
export async function withDeadline<T>(work: Promise<T>, milliseconds: number, late: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = realSetTimeout(() => reject(late()), Math.min(milliseconds, 2 ** 31 - 1));
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    realClearTimeout(timer);
  }
}

/** Whether the work was done in time. Rejects where the work does. */
export function finishesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let late: Error | undefined;
  return withDeadline(work, milliseconds, () => (late = new Error('late'))).then(
    () => true,
    (error: unknown) => (late && error === late ? false : Promise.reject(error as Error)),
  );
}

/** Visits the items, at most `width` at a time. After a failure it starts no more, and waits for those under way. */
export async function forEachPaced<T>(
  items: readonly T[],
  width: number,
  visit: (item: T) => Promise<void> | void,
): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const work = async (): Promise<void> => {
    try {
      while (next < items.length && failures.length === 0) {
        const visiting = visit(items[next++]!);
        if (visiting) await visiting;
        if (isTimeToYield()) await yieldToEventLoop();
      }
    } catch (error) {
      failures.push(error);
    }
  };
  await (width === 1 ? work() : Promise.all(Array.from({ length: Math.min(width, items.length) }, work)));
  if (failures.length > 0) throw failures[0];
}
