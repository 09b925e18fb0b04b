// Comparing many files is bound by system calls, and two threads make them nearly twice as fast.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';

const FEWEST_FILES = 4000;
const [UNKNOWN, EQUAL, TAKEN] = [0, 1, 2];

// Plain JavaScript in a string, so that it runs the same from the source and from the bundle.
const HELPER = `
const fs = require('node:fs');
const { roots, names, states } = require('node:worker_threads').workerData;
const buffers = [Buffer.alloc(65536), Buffer.alloc(65536)];
function readWhole(path, buffer) {
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    for (let size = 0, length; size < buffer.length; size += length) {
      length = fs.readSync(descriptor, buffer, size, buffer.length - size, size);
      if (length === 0) return buffer.subarray(0, size);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
for (let i = names.length - 1; i >= 0 && Atomics.load(states, i) === ${UNKNOWN}; i--) {
  const [a, b] = roots.map((root, side) => readWhole(root + '/' + names[i], buffers[side]));
  if (a && b && a.equals(b)) Atomics.store(states, i, ${EQUAL});
}`;

export interface SecondThread {
  /** True where the thread has found both files equal. False decides nothing, and the thread stops there. */
  foundEqual(name: string): boolean;
  stop(): Promise<unknown>;
}

/** Starts on the last of the files, which are regular on both sides, while the caller starts on the first. */
export function compareFromTheEnd(roots: [string, string], files: string[]): SecondThread | undefined {
  if (files.length < FEWEST_FILES || availableParallelism() < 2 || !roots.join('/').isWellFormed()) return undefined;
  const names = files.filter((name) => name.isWellFormed());
  const positions = new Map(names.map((name, position) => [name, position]));
  const states = new Uint8Array(new SharedArrayBuffer(names.length));
  try {
    const worker = new Worker(HELPER, { eval: true, execArgv: [], env: {}, workerData: { roots, names, states } });
    // Whatever it fails on, the caller meets and reports.
    worker.on('error', () => undefined);
    return {
      foundEqual: (name) => positions.has(name) && Atomics.exchange(states, positions.get(name)!, TAKEN) === EQUAL,
      stop: () => worker.terminate(),
    };
  } catch {
    return undefined;
  }
}
