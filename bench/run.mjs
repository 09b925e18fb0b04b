// npm run bench [-- NAME…]. It needs 5 GB in the temporary directory, and `diff`, `grep`, `cp`, `rm`, `echo` and `strace` on PATH.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { sweeps, tracing } from './commands.mjs';
import { compare, contained, create, filesScale, sync } from './files.mjs';
import { memory } from './memory.mjs';
import { references } from './references.mjs';
import { commands, files, scans, suiteScale, trees } from './suite.mjs';

// Memory comes first: a child's peak counts what this process held when it started it.
const BENCHMARKS = {
  memory,
  trees,
  files,
  commands,
  sweeps,
  tracing,
  scans,
  references,
  compare,
  create,
  sync,
  contained,
  suiteScale,
  filesScale,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Known: ${Object.keys(BENCHMARKS).join(', ')}`);

console.log(`Node ${process.version}, ${process.platform}, ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Work | Beside | Ours / theirs | Ratio (middle half) |\n| --- | --- | --- | --- |');
for (const name of names) {
  const directory = mkdtempSync(join(tmpdir(), 'bench-'));
  try {
    await BENCHMARKS[name](directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
}
