// A suite may install fake timers at any moment, also before this library loads.
// Those of @sinonjs/fake-timers, which Sinon, Jest and Vitest use, lead back to what they replace.

type Owner = Record<string, unknown>;

const SCHEDULERS = ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate', 'queueMicrotask'];

function behindFake(owner: object, name: string): unknown {
  return ((owner as Owner)[name] as { clock?: Owner } | undefined)?.clock?.[`_${name}`];
}

function real<Name extends keyof typeof globalThis>(name: Name): (typeof globalThis)[Name] {
  return (behindFake(globalThis, name) as (typeof globalThis)[Name] | undefined) ?? globalThis[name];
}

export const realSetImmediate = real('setImmediate');
export const realSetTimeout = real('setTimeout');
export const realClearTimeout = real('clearTimeout');

/** Milliseconds since 1970. */
export const wallClock: () => number = real('Date').now;

/** For a call into a library that schedules through the globals, or keeps them as it loads. */
export function withRealTimers<T>(call: () => T): T {
  const globals = globalThis as Owner;
  const fakes = SCHEDULERS.filter((name) => behindFake(globals, name)).map((name) => [name, globals[name]] as const);
  for (const [name] of fakes) globals[name] = behindFake(globals, name);
  try {
    return call();
  } finally {
    for (const [name, fake] of fakes) globals[name] = fake;
  }
}

let ticks: { fake: typeof process.nextTick; standIn: typeof process.nextTick; users: number } | undefined;

/** Node's own streams, sockets and child processes stand still while `process.nextTick` is fake. */
export function withRealTicks<T>(work: () => T | Promise<T>): T | Promise<T> {
  const nextTick = behindFake(process, 'nextTick') as typeof process.nextTick | undefined;
  if (nextTick) {
    ticks = { fake: process.nextTick, standIn: nextTick.bind(process), users: 0 };
    process.nextTick = ticks.standIn;
  }
  const held = ticks;
  if (held?.standIn !== process.nextTick) return work();
  held.users++;
  return (async () => work())().finally(() => {
    // The suite may have uninstalled its clock meanwhile.
    if (--held.users === 0 && process.nextTick === held.standIn) process.nextTick = held.fake;
  });
}
