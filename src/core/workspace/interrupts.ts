// Cleans up when the process, or a thread of it, is told to end or exits in the middle of a scenario.
import { isMainThread } from 'node:worker_threads';
import { lazy } from '../util/lazy';
import { sleep } from '../util/pacing';
import { onProcessEnd } from '../util/process-end';
import { realProcess } from '../util/real-process';
import { noticeIfSlow } from '../util/slow-notice';
import { printNote } from '../util/note';
import { isWorkerOf } from '../util/workers';
import { describeOwnLeftovers } from '../undo/leftovers';
import { endThreads, joinMainThread, watchThreads } from './threads';

const REMOTE_CLEAN_UP_MS = 10_000;

export const CLEANING_UP = 'Cleaning up: putting back what steps changed. Ctrl-C does not stop this.';

/**
 * Undoes all that is synchronous. `rest` undoes remote changes, where the process can wait; `finish` always comes last.
 */
export type InterruptHandler = () => { rest?: () => Promise<void>; finish(): void };

const handlers = new Set<InterruptHandler>();
/** Set while the process only lives to wait for other stores than the disk. */
let remoteCleanUp: Promise<void> | undefined;
let hasThreads = false;

/** Runs every handler. Gives a promise only where remote changes are left and the process can wait for them. */
function runHandlers(mayWait: boolean): Promise<void> | undefined {
  const begun = [...handlers].map((handler) => handler());
  handlers.clear();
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
    if (hasThreads) describeOwnLeftovers().forEach(printNote);
  };
  if (hasThreads) endThreads();
  return runHandlers(mayWait)?.then(report) ?? void report();
}

const listenInMainThread = lazy(() => {
  onProcessEnd((_code, isSignal) => endProcess(isSignal));
  // A signal to Cucumber's main process does not reach its worker processes. They only see their IPC channel close.
  if (isWorkerOf('cucumber')) process.once('disconnect', endOrphan);
});

function endOrphan(): void {
  if (handlers.size === 0) return;
  const waiting = endProcess(true);
  if (!waiting) process.exit(1);
  void waiting.finally(() => process.exit(1));
}

// Threads get no signals, and no event when they are terminated, so the main thread passes the word on.
const listenInWorkerThread = lazy(() => {
  const thread = joinMainThread(() => runHandlers(true));
  process.on('exit', () => {
    void runHandlers(false);
    thread?.setBusy(false);
  });
  return thread;
});

/** Runs the handler if the process or thread ends. Gives a function that unregisters it. */
export function onInterrupt(handler: InterruptHandler): () => void {
  const thread = isMainThread ? void listenInMainThread() : listenInWorkerThread();
  handlers.add(handler);
  thread?.setBusy(true);
  return () => {
    handlers.delete(handler);
    if (handlers.size === 0) thread?.setBusy(false);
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
