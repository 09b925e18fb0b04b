// Tells whether dist/ is what a build would write. One that is stays in place, so suites that each build can run side by side.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const STAMP = 'node_modules/.cache/build-stamp';

function digestOf(...paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    const stats = statSync(path);
    if (stats.isDirectory()) for (const name of readdirSync(path).sort()) add(join(path, name));
    else hash.update(`${path}\0${stats.mode}\0${stats.size}\0`).update(readFileSync(path));
  };
  paths.filter((path) => existsSync(path)).forEach(add);
  return hash.digest('hex');
}

export const digestOfInputs = () => digestOf('src', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json');

const stampFor = (inputs) => `${inputs} ${digestOf('dist')}`;

export const isBuilt = (inputs) => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stampFor(inputs);

export function markBuilt(inputs) {
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, stampFor(inputs));
}
