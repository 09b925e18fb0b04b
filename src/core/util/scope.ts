// State that is private to one test, where tests with `createWorkspace` run side by side in one process.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { remembered } from './lazy';

// Made on first use: following promises costs time, and a runner of scenarios has no need of it.
let current: AsyncLocalStorage<object> | undefined;

/** The work, and all that it awaits, has the values of `scoped` that belong to this owner. */
export function inScopeOf<T>(owner: object, work: () => T): T {
  current ??= new (require('node:async_hooks') as typeof import('node:async_hooks')).AsyncLocalStorage();
  return current.run(owner, work);
}

export function isInOwnScope(): boolean {
  return current?.getStore() !== undefined;
}

/** A function that gives the current scope's own value. */
export function scoped<T extends object>(make: () => T): () => T {
  const values = new WeakMap<object, T>();
  const ofProcess = make();
  return () => {
    const owner = current?.getStore();
    return owner ? remembered(values, owner, make) : ofProcess;
  };
}
