import type { Method } from '../../node-fs/work';

type Wrap = (call: Method, args: unknown[], self: unknown) => unknown;

/** Replaces a method, where there is one. A proxy keeps its name, and what `util.promisify` looks for on it. */
export function around(owner: object, name: string, wrap: Wrap): void {
  const methods = owner as Record<string, Method>;
  if (typeof methods[name] !== 'function') return;
  methods[name] = new Proxy(methods[name], {
    apply: (original, self, args: unknown[]) => wrap((...given) => original.apply(self, given), args, self),
  });
}

let depth = 0;

export const isWatched = (): boolean => depth === 0;

/** Node makes some calls from others, and this module uses files too. Neither is the program's doing. */
export function unwatched<T>(work: () => T): T {
  depth++;
  try {
    return work();
  } finally {
    depth--;
  }
}

/** For this module's own use of files, where a failure must not reach the program. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return unwatched(work);
  } catch {
    return undefined;
  }
}
