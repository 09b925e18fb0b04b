// Builds dist/: the types, the bundles, a copy of memfs, the decoders' WebAssembly, the script for commands,
// and a small file for each entry point.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildBundles } from './build-bundles.mjs';
import { buildMemfs } from './build-memfs.mjs';
import { buildPreload } from './build-preload.mjs';
import { digestOfInputs, isBuilt, markBuilt } from './build-stamp.mjs';
import { buildTypes } from './build-types.mjs';
import { buildWasm } from './build-wasm.mjs';

const require = createRequire(new URL('../dist/', import.meta.url));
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
// By the name of its chunk, the files from which each starts.
const EVERYDAY_JOBS = {
  bundle: ['src/manager.ts'],
  exports: ['src/index.ts'],
  finding: ['src/core/steps/entries/assert-entry.ts', 'src/core/steps/many-files/assert-glob.ts'],
  'command-sentences': [
    'src/addons/commands/sentences/topic.ts',
    'src/addons/command-faults/sentences.ts',
    'src/addons/tracing/sentences.ts',
  ],
  'command-runs': ['src/addons/commands/run.ts', 'src/addons/commands/output.ts'],
};
const RUN_ON_LOAD = ['register', 'cli'];

const inputs = digestOfInputs();
if (isBuilt(inputs)) process.exit();

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/chunks', { recursive: true });
buildTypes(Object.keys(ENTRY_POINTS).filter((name) => name !== 'cli'));
buildMemfs();
buildWasm();
await buildPreload();

const sourceOf = (name) => `src/${ENTRY_POINTS[name]}.ts`;
const loadingOf = await buildBundles(Object.keys(ENTRY_POINTS).map(sourceOf), EVERYDAY_JOBS);

for (const name of Object.keys(ENTRY_POINTS)) {
  const load = `${loadingOf(sourceOf(name))};`;
  // Each export is spelled out, so that `import` can find it by reading the file.
  const names = RUN_ON_LOAD.includes(name) ? [] : Object.keys(new Function('require', `return ${load}`)(require));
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
