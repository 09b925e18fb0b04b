// Lets the main thread have worker threads clean up, and wait for that without its event loop.
import { errorMonitor } from 'node:events';
import { BroadcastChannel, getEnvironmentData, setEnvironmentData, threadId, type Worker } from 'node:worker_threads';
import { now } from '../util/pacing';
import { giveDueNotices } from '../util/slow-notice';

const NAME = 'cucumber-fs threads';
const MOST_THREADS = 4096;
/** A thread that takes longer is stuck in synchronous code. */
const ANSWER_MS = 5000;

// Each thread's state, by its id, in shared memory. A CLOSED thread may start no further scenario.
const [IDLE, BUSY, CLEANING_UP, CLOSED] = [0, 1, 2, 3];

const sharedStates = (): Int32Array | undefined => getEnvironmentData(NAME) as Int32Array | undefined;

/** `onFirst` runs when the first worker thread starts. */
export function watchThreads(onFirst: () => void): void {
  if (sharedStates()) return;
  const states = new Int32Array(new SharedArrayBuffer(MOST_THREADS * Int32Array.BYTES_PER_ELEMENT));
  setEnvironmentData(NAME, states);
  process.once('worker', onFirst).on('worker', (worker: Worker) => {
    const id = worker.threadId;
    if (id < 0 || id >= MOST_THREADS) return;
    // Cucumber terminates the other workers when one exits, which would give them no chance.
    const terminate = worker.terminate.bind(worker);
    worker.terminate = (...args) => {
      close(states, [id]);
      return terminate(...args);
    };
    // One that ran out of memory will not answer.
    for (const event of ['exit', errorMonitor]) worker.on(event, () => Atomics.store(states, id, CLOSED));
  });
}

/** Returns once the threads have cleaned up, or have not answered in time. */
function close(states: Int32Array, ids: number[]): void {
  const isClosed = (id: number): boolean => {
    const state = Atomics.compareExchange(states, id, IDLE, CLOSED);
    return state !== BUSY && state !== CLEANING_UP;
  };
  const busy = ids.filter((id) => !isClosed(id));
  if (busy.length === 0) return;
  const channel = new BroadcastChannel(NAME);
  channel.postMessage(busy);
  channel.close();
  const deadline = now() + ANSWER_MS;
  for (const id of busy) {
    while (!isClosed(id) && (now() < deadline || Atomics.load(states, id) === CLEANING_UP)) {
      Atomics.wait(states, id, Atomics.load(states, id), 10);
      giveDueNotices();
    }
    Atomics.store(states, id, CLOSED);
  }
}

/** For a process that is ending. */
export function endThreads(): void {
  const states = sharedStates()!;
  close(states, [...states.keys()]);
}

export interface WatchedThread {
  /** Whether it has something to clean up. */
  setBusy(busy: boolean): void;
}

/** In a worker thread: `cleanUp` runs when the main thread asks, and the thread then ends. */
export function joinMainThread(cleanUp: () => Promise<void> | undefined): WatchedThread | undefined {
  const states = sharedStates();
  if (!states || threadId >= MOST_THREADS) return undefined;
  const end = async (): Promise<void> => {
    Atomics.store(states, threadId, CLEANING_UP);
    try {
      // Without a wait, no further step can run meanwhile.
      const waiting = cleanUp();
      if (waiting) await waiting;
    } finally {
      Atomics.store(states, threadId, CLOSED);
      process.exit(1);
    }
  };
  const channel = new BroadcastChannel(NAME);
  channel.onmessage = (message) => {
    if ((message as { data: number[] }).data.includes(threadId)) void end();
  };
  channel.unref();
  return {
    setBusy(busy) {
      const before = Atomics.compareExchange(states, threadId, busy ? IDLE : BUSY, busy ? BUSY : IDLE);
      if (busy && before === CLOSED) void end();
    },
  };
}
