// Checking many files is bound by system calls, and two threads make them nearly twice as fast.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { isDiskMocked } from '../../util/mock-fs';
import type { FileCheck, FileChecker } from '../extras';
import { fileChecks } from './file-checks';

const FEWEST_FILES = 4000;
const [UNKNOWN, PASSED, TAKEN] = [0, 1, 2];

// The thread's code is a string, so that it runs the same from the source and from the bundle.
const helper = (): string => `
const { check, files, states } = require('node:worker_threads').workerData;
const { passes } = (${String(fileChecks)})(require('node:fs'));
for (let i = files.length - 1; i >= 0 && Atomics.load(states, i) === ${UNKNOWN}; i--)
  if (passes(check, files[i])) Atomics.store(states, i, ${PASSED});`;

/** Starts on the last of the files, while the caller starts on the first. It stops at one that the caller has asked about. */
export function checkFromTheEnd(check: FileCheck, files: string[]): FileChecker | undefined {
  // The thread would see the real disk, and not what mock-fs shows.
  if (files.length < FEWEST_FILES || availableParallelism() < 2 || isDiskMocked()) return undefined;
  const states = new Uint8Array(new SharedArrayBuffer(files.length));
  try {
    const worker = new Worker(helper(), { eval: true, execArgv: [], env: {}, workerData: { check, files, states } });
    // The main thread comes to the same file itself, and reports the error then.
    worker.on('error', () => undefined);
    const positions = new Map(files.map((file, position) => [file, position]));
    return {
      passes: (file) => positions.has(file) && Atomics.exchange(states, positions.get(file)!, TAKEN) === PASSED,
      stop: () => worker.terminate(),
    };
  } catch {
    return undefined;
  }
}
