// Where the test server keeps a site. A server has modes and links, so where this disk lacks them it is memory.
import fs from 'node:fs';
import { posix } from 'node:path';
import { memoryFs } from '../../src/index';
import { has } from './capabilities';
import { sandbox } from './sandbox';

/** A path as a server names it. Windows finds one without a drive on the current drive. */
export const onServer = (path) => path.replace(/^[a-z]:/i, '').replaceAll('\\', '/');
export const projectOnServer = () => onServer(sandbox.project);

const isReal = () => has('modes') && has('links');
const PATHS_OF = { symlinkSync: [1], linkSync: [0, 1], renameSync: [0, 1] };
let memory;

function inMemory(call) {
  if (memory?.root !== sandbox.root) {
    memory = { root: sandbox.root, nodeFs: memoryFs().nodeFs };
    memory.nodeFs.mkdirSync(projectOnServer(), { recursive: true });
  }
  const { nodeFs } = memory;
  const placed = (arg, i) =>
    (PATHS_OF[call] ?? [0]).includes(i) && typeof arg === 'string' ? posix.resolve(projectOnServer(), arg) : arg;
  return (...args) => nodeFs[call](...args.map(placed));
}

/** Shaped like `node:fs`, and new for each test. */
export const serverDisk = new Proxy({}, { get: (_, name) => (isReal() ? fs[name] : inMemory(name)) });
