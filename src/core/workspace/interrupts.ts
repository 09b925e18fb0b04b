// Cleans up when the process, or a thread of it, is told to end or exits in the middle of a scenario.
import { isMainThread } from 'node:worker_threads';
import { lazy } from '../util/lazy';
import { sleep } from '../util/pacing';
import { onProcessEnd } from '../util/process-end';
import { realProcess } from '../util/real-process';
import { noticeIfSlow } from '../util/slow-notice';
import { warn } from '../util/warn';
import { isWorkerOf } from '../util/workers';
import { describeOwnLeftovers } from '../undo/leftovers';
import { endThreads, joinMainThread, watchThreads } from './threads';

const REMOTE_CLEAN_UP_MS = 10_000;

export const CLEANING_UP = 'Cleaning up: putting back what steps changed. Ctrl-C does not stop this.';

/** Does at once all that needs no waiting. `rest` is called where there is time, and `finish` in any case. */
export type Rescue = () => { rest?: () => Promise<void>; finish(): void };

const rescues = new Set<Rescue>();
/** Set while the process only lives to wait for other stores than the disk. */
let remoteCleanUp: Promise<void> | undefined;
let hasThreads = false;

/** Gives a promise where it may wait, and has something to wait for. */
function rescueAll(mayWait: boolean): Promise<void> | undefined {
  const begun = [...rescues].map((rescue) => rescue());
  rescues.clear();
  const finish = lazy(() => begun.forEach((one) => one.finish()));
  const rest = mayWait ? begun.flatMap((one) => one.rest?.() ?? []) : [];
  if (rest.length === 0) {
    finish();
    return mayWait ? remoteCleanUp : undefined;
  }
  // The terminal or the parent process may be gone, and the runner's writes to them must not end the wait.
  realProcess().on('uncaughtException', () => undefined);
  realProcess().on('exit', finish);
  return (remoteCleanUp = Promise.race([Promise.allSettled(rest), sleep(REMOTE_CLEAN_UP_MS)]).then(finish));
}

function endProcess(mayWait: boolean): Promise<void> | undefined {
  const dropNotice = noticeIfSlow(CLEANING_UP);
  const report = (): void => {
    dropNotice();
    if (hasThreads) describeOwnLeftovers().forEach(warn);
  };
  if (hasThreads) endThreads();
  return rescueAll(mayWait)?.then(report) ?? void report();
}

const listenInMainThread = lazy(() => {
  onProcessEnd((_code, isSignal) => endProcess(isSignal));
  // A signal to Cucumber's own process does not reach its worker processes, which only lose their line to it.
  if (isWorkerOf('cucumber')) process.once('disconnect', endOrphan);
});

function endOrphan(): void {
  if (rescues.size === 0) return;
  const waiting = endProcess(true);
  if (!waiting) process.exit(1);
  void waiting.finally(() => process.exit(1));
}

// Threads get no signals, and no event when they are terminated, so the main thread passes the word on.
const listenInWorkerThread = lazy(() => {
  const thread = joinMainThread(() => rescueAll(true));
  process.on('exit', () => {
    void rescueAll(false);
    thread?.setBusy(false);
  });
  return thread;
});

/** Gives a function that takes the rescue off again. */
export function onInterrupt(rescue: Rescue): () => void {
  const thread = isMainThread ? void listenInMainThread() : listenInWorkerThread();
  rescues.add(rescue);
  thread?.setBusy(true);
  return () => {
    rescues.delete(rescue);
    if (rescues.size === 0) thread?.setBusy(false);
  };
}

/** In the main thread: from now on, its workers clean up before they are ended. */
export function lookAfterThreads(): void {
  if (!isMainThread) return;
  watchThreads(() => {
    listenInMainThread();
    hasThreads = true;
  });
}

/** The process is only waiting for a remote clean-up, so no new scenario may start. */
export function isEnding(): boolean {
  return remoteCleanUp !== undefined;
}
