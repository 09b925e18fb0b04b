// Where a directory cannot be linked: a package whose entry points load those of another, so that there is still one copy.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { write } from './sandbox';

const leavesOf = (value) => (typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(leavesOf));

function forwarder(file, isModule) {
  if (!isModule) return `module.exports = require(${JSON.stringify(file)});`;
  const url = JSON.stringify(pathToFileURL(file).href);
  return `export * from ${url}; import * as all from ${url}; export default all.default;`;
}

export function forwardPackage(source, at) {
  const manifest = fs.readFileSync(path.join(source, 'package.json'), 'utf8');
  const { exports, main = 'index.js', bin, type } = JSON.parse(manifest);
  write({ [path.join(at, 'package.json')]: manifest });
  for (const entry of leavesOf([exports, main, bin]).filter((name) => /\.[cm]?js$/.test(name) && !name.includes('*'))) {
    const isModule = entry.endsWith('.mjs') || (type === 'module' && !entry.endsWith('.cjs'));
    write({ [path.join(at, entry)]: forwarder(path.join(source, entry), isModule) });
  }
}
