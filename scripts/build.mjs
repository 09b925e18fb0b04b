// Builds dist/: the types, one bundle, a copy of memfs, and a small file for each entry point.
// One bundle loads several times faster than a hundred files, and keeps one copy of the code for every entry point.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { buildMemfs } from './build-memfs.mjs';
import { digestOfInputs, isBuilt, markBuilt } from './build-stamp.mjs';
import { buildTypes } from './build-types.mjs';

const require = createRequire(import.meta.url);
const ENTRY_POINTS = {
  index: 'index',
  register: 'register',
  chai: 'chai',
  conformance: 'conformance',
  rclone: 'rclone',
  s3: 's3',
  sftp: 'sftp',
  cli: 'cli/main',
};
const RUN_ON_LOAD = ['register', 'cli'];

const inputs = digestOfInputs();
if (isBuilt(inputs)) process.exit();

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
buildTypes(Object.keys(ENTRY_POINTS).filter((name) => name !== 'cli'));
buildMemfs();

const { outputFiles } = buildSync({
  stdin: {
    contents: Object.entries(ENTRY_POINTS)
      .map(([name, source]) => `exports.${name} = () => require('./${source}');`)
      .join('\n'),
    resolveDir: 'src',
  },
  write: false,
  bundle: true,
  packages: 'external',
  alias: { memfs: './memfs.js' },
  external: ['./memfs.js'],
  platform: 'node',
  target: 'node20.19',
});
// esbuild leaves regular expressions as they are, and one character past ASCII makes V8 hold the whole file in two bytes each.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/bundle.js', outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape));

for (const name of Object.keys(ENTRY_POINTS)) {
  const load = `require('./bundle.js').${name}();`;
  // Each export is spelled out, so that `import` can find it by reading the file.
  const names = RUN_ON_LOAD.includes(name) ? [] : Object.keys(require('../dist/bundle.js')[name]());
  const lines = [
    "'use strict';",
    names.length > 0 ? `const entry = ${load}` : load,
    ...names.map((key) => `exports.${key} = entry.${key};`),
  ];
  writeFileSync(`dist/${name}.js`, `${name === 'cli' ? '#!/usr/bin/env node\n' : ''}${lines.join('\n')}\n`, {
    mode: name === 'cli' ? 0o755 : 0o644,
  });
}
markBuilt(inputs);
