// Files in memory that a scenario's factory made end with the scenario, so they need no undoing.
import type { Filesystem } from '../filesystem';

let madeNow: Set<Filesystem> | undefined;
const inMemory = new WeakSet<Filesystem>();

/** Its files end with the process, whoever made it. */
export const isInMemory = (fs: Filesystem): boolean => inMemory.has(fs);

/** Marks a filesystem whose files are in memory: its own, or those of `store`. */
export function selfContained<F extends Filesystem>(fs: F, store?: Filesystem): F {
  if (!store || inMemory.has(store)) inMemory.add(fs);
  if (!store || madeNow?.has(store)) madeNow?.add(fs);
  return fs;
}

/** Runs a factory, and adds the self-contained filesystems that it makes to the set. */
export function collectSelfContained<T>(into: Set<Filesystem>, factory: () => T): T {
  const outer = madeNow;
  madeNow = into;
  try {
    return factory();
  } finally {
    madeNow = outer;
  }
}
