// Runs Node with a temporary directory like macOS's: behind a link, on a disk that ignores letter case and normal form.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'folding-'));
const [store, mountPoint, link] = ['store', 'private', 'tmp'].map((name) => path.join(root, name));
fs.chmodSync(root, 0o755);
for (const directory of [store, mountPoint]) fs.mkdirSync(directory);
fs.chmodSync(store, 0o1777);
fs.symlinkSync('private', link);

// Debian's own Python is the one that has fusepy.
const server = spawn('/usr/bin/python3', [path.join(import.meta.dirname, 'folding-disk.py'), store, mountPoint], {
  stdio: 'inherit',
});
const stopped = once(server, 'exit');
try {
  while (fs.statSync(mountPoint).dev === fs.statSync(root).dev) {
    if (server.exitCode !== null) throw new Error('The disk was not mounted. It needs /dev/fuse and python3-fusepy.');
    await sleep(50);
  }
  const child = spawn(process.execPath, process.argv.slice(2), {
    env: { ...process.env, TMPDIR: link },
    stdio: 'inherit',
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  process.exitCode = (await once(child, 'exit'))[0] ?? 1;
} finally {
  server.kill();
  await stopped;
  fs.rmSync(root, { recursive: true });
}
