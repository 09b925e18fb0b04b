// Cleans up when the process is told to end, or exits, in the middle of a scenario.
import { isMainThread } from 'node:worker_threads';
import { lazy } from '../base/lazy';
import { signalExit } from '../base/libraries';
import { sleep } from '../base/pacing';

const REMOTE_CLEAN_UP_MS = 10_000;

/** Does at once all that needs no waiting. Gives the rest, if there is any. */
export type Rescue = () => (() => Promise<void>) | undefined;

const rescues = new Set<Rescue>();
let ending = false;

function rescueAll(signal: NodeJS.Signals | null): boolean | undefined {
  const rest = [...rescues].flatMap((rescue) => rescue() ?? []);
  rescues.clear();
  if (!signal || rest.length === 0) return undefined;
  ending = true;
  void Promise.race([Promise.allSettled(rest.map((finish) => finish())), sleep(REMOTE_CLEAN_UP_MS)]).then(() =>
    process.kill(process.pid, signal),
  );
  return true;
}

const listen = lazy(() => {
  // Threads get no signals.
  if (!isMainThread) return void process.on('exit', () => rescueAll(null));
  signalExit().onExit((_code, signal) => rescueAll(signal) || undefined);
});

/** Gives a function that takes the rescue off again. */
export function onInterrupt(rescue: Rescue): () => void {
  listen();
  rescues.add(rescue);
  return () => rescues.delete(rescue);
}

/** The process is only waiting for a remote clean-up, so no new scenario may start. */
export function isEnding(): boolean {
  return ending;
}
