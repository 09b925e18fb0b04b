// Whether a second thread would pay: bare comparison loops over 100,000 files, without the library.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { race, report, timed } from './timing.mjs';
import { twoTrees } from './trees.mjs';

function compareShare({ a, b, share, shares }) {
  const buffers = [Buffer.alloc(1 << 16), Buffer.alloc(1 << 16)];
  const read = (path, buffer) => {
    const descriptor = openSync(path, 'r');
    const length = readSync(descriptor, buffer);
    closeSync(descriptor);
    return buffer.subarray(0, length);
  };
  for (const directory of readdirSync(a).filter((_, i) => i % shares === share)) {
    for (const name of readdirSync(`${a}/${directory}`)) {
      assert.ok(read(`${a}/${directory}/${name}`, buffers[0]).equals(read(`${b}/${directory}/${name}`, buffers[1])));
    }
  }
}

export async function threads(directory) {
  const [a, b] = twoTrees(directory, 100_000);
  const inTwo = async () => {
    const done = once(new Worker(new URL(import.meta.url), { workerData: { a, b, share: 1, shares: 2 } }), 'exit');
    compareShare({ a, b, share: 0, shares: 2 });
    await done;
  };
  const times = await race(
    { two: () => timed(inTwo), one: () => timed(() => compareShare({ a, b, share: 0, shares: 1 })) },
    7,
  );
  report('A bare loop over 100,000 files, two threads', 'one thread', times.two, times.one);
}

if (!isMainThread) compareShare(workerData);
