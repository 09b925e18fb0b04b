// Runs work as the process ends, and keeps further signals from cutting it short.
import { constants } from 'node:os';
import { signalExit } from './libraries';
import { realProcess } from './real-process';

const HELD_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
// Kept on `process`, since Jest loads this library anew for each test file.
const STATE = Symbol.for('cucumber-fs process end');

interface State {
  phase: 'running' | 'ending' | 'dying';
  /** What the process must wait for before it dies of the signal. */
  work: Promise<void>[];
}

const ignore = (): void => undefined;

/**
 * signal-exit removes its listeners before it calls any handler, and a signal without a listener kills at once.
 * So another listener takes the place of the last, before Node sees that there is none.
 */
function holdSignals(process: NodeJS.Process, state: State): void {
  const onRemoval = (signal: NodeJS.Signals, listener: unknown): void => {
    const wasLast = HELD_SIGNALS.includes(signal) && process.listenerCount(signal) === 0;
    if (!wasLast || listener === ignore || state.phase === 'dying') return;
    process.on(signal, ignore);
    // Where no handler has run by then, it was the suite that removed the listener.
    void Promise.resolve().then(() => state.phase === 'running' && process.off(signal, ignore));
  };
  (process as NodeJS.EventEmitter).prependListener('removeListener', onRemoval);
}

function sharedState(): State {
  const process = realProcess() as NodeJS.Process & { [STATE]?: State };
  if (!process[STATE]) holdSignals(process, (process[STATE] = { phase: 'running', work: [] }));
  return process[STATE];
}

async function dieOf(signal: NodeJS.Signals, state: State): Promise<void> {
  const process = realProcess();
  // The other handlers come first.
  await Promise.resolve();
  if (state.work.length > 0) await Promise.allSettled(state.work);
  state.phase = 'dying';
  process.removeAllListeners(signal);
  process.kill(process.pid, process.platform === 'win32' && signal === 'SIGHUP' ? 'SIGINT' : signal);
  // The first process of a container does not die of its own signal.
  process.exit(128 + constants.signals[signal]);
}

/** `code` is null for a signal. Only then does the process wait for a promise that the handler gives. */
export function onProcessEnd(
  handler: (code: number | null | undefined, isSignal: boolean) => Promise<void> | void,
  options?: { alwaysLast: boolean },
): void {
  const state = sharedState();
  signalExit().onExit((code, signal) => {
    if (signal === null) return void handler(code, false);
    if (state.phase === 'running') void dieOf(signal, state);
    state.phase = 'ending';
    const work = handler(code, true);
    if (work) state.work.push(work);
    return true;
  }, options);
}
