// Work on many keys at once.
import { hasCode } from '../../../core/util/errors';
import { forEachPaced } from '../../../core/util/pacing';
import type { ObjectStore } from './store';

/** Runs a task and notes its failure, so that one key does not keep the others from coming back. */
export type Attempt = (task: () => Promise<void>) => Promise<void>;

/** Throws the first failure once the work is done. A silent server ends it at once, since each try would wait anew. */
export async function despiteFailures(work: (attempt: Attempt) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  await work((task) =>
    task().catch((error: unknown) => {
      if (hasCode(error, 'ETIMEDOUT')) throw error;
      failures.push(error);
    }),
  );
  if (failures.length > 0) throw failures[0];
}

/** The last key of each directory goes alone: it takes the directory with it, which some servers cannot do in a race. */
export async function deleteAll(
  store: ObjectStore,
  keys: string[],
  attempt: Attempt = (task) => task(),
): Promise<void> {
  const lasts = new Set(new Map(keys.map((key) => [key.slice(0, key.lastIndexOf('/') + 1), key])).values());
  const others = keys.filter((key) => !lasts.has(key));
  const deleteOne = (key: string): Promise<void> => attempt(() => store.delete(key));
  await forEachPaced(others, store.concurrency, deleteOne);
  await forEachPaced([...lasts], 1, deleteOne);
}
