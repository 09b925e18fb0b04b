// Whether this code runs in a worker of a parallel run, and of which process.
import { isMainThread } from 'node:worker_threads';

const VARIABLES = {
  cucumber: 'CUCUMBER_WORKER_ID',
  playwright: 'TEST_WORKER_INDEX',
  vitest: 'VITEST_WORKER_ID',
  jest: 'JEST_WORKER_ID',
};
type Runner = keyof typeof VARIABLES;

/** A program that a worker starts inherits its variable too, but has no IPC channel. */
export function isWorkerOf(...runners: Runner[]): boolean {
  const isConnected = !isMainThread || process.send !== undefined;
  return isConnected && runners.some((runner) => process.env[VARIABLES[runner]] !== undefined);
}

/** The process that stands for the whole run, whatever its runner. */
export function runPid(): number {
  const isChild = isWorkerOf(...(Object.keys(VARIABLES) as Runner[])) || process.env.NODE_TEST_CONTEXT !== undefined;
  return isChild ? coordinatorPid() : process.pid;
}

/** The process that runs the workers, asked in one of them. */
export const coordinatorPid = (): number => (isMainThread ? process.ppid : process.pid);
