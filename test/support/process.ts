// Runs of the built package in a process of their own.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { has } from './capabilities';
import { forwardPackage } from './forwarding';
import { REPOSITORY, sandbox } from './sandbox';
import { slowed } from './slowdown';

export const CUCUMBER = path.join(REPOSITORY, 'node_modules/@cucumber/cucumber/bin/cucumber.js');
export const CLI = path.join(REPOSITORY, 'dist/cli.js');

/** Makes the package, and others of this checkout, importable from the sandbox. */
export function link(...packages) {
  for (const name of ['cucumber-fs', '@cucumber/cucumber', ...packages]) {
    const at = path.join(sandbox.root, 'node_modules', name);
    fs.mkdirSync(path.dirname(at), { recursive: true });
    const source = name === 'cucumber-fs' ? REPOSITORY : path.join(REPOSITORY, 'node_modules', name);
    if (has('links to directories')) fs.symlinkSync(source, at, 'junction');
    else forwardPackage(source, at);
  }
}

export function start(args, { program = process.execPath, ...options } = {}) {
  const child = spawn(program, args, { cwd: sandbox.project, env: { ...process.env, NO_COLOR: '1' }, ...options });
  const streams = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (streams[name] += text));
  const ended = new Promise((resolve, reject) => {
    child
      .on('error', reject)
      .on('close', (status, signal) =>
        resolve({ status, signal, ...streams, output: streams.stdout + streams.stderr }),
      );
  });
  return { child, ended };
}

export const node = (...args) => start(args).ended;

export async function until(condition) {
  for (
    const deadline = Date.now() + slowed(30_000);
    !condition();
    await new Promise((resolve) => setTimeout(resolve, 20))
  ) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`);
  }
}
