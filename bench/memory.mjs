// The peak memory of a process that compares, hashes or searches files of 2 GiB.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assertChecksum, assertContains, assertNotContains, assertSame } from 'cucumber-fs';
import { inScenario } from './workspace.mjs';

const WORK = {
  Compare: (a, b) => assertSame(a, b),
  Hash: (a, _, sum) => assertChecksum(a, 'sha256', sum),
  Search: (a) => assertContains(a, 'the end').then(() => assertNotContains(a, 'absent')),
};

export async function memory(directory) {
  const [a, b] = [join(directory, 'a'), join(directory, 'b')];
  const block = Buffer.alloc(64 << 20, 'a line of plain text\n');
  const hash = createHash('sha256');
  for (const piece of [...Array(32).fill(block), 'the end']) {
    for (const path of [a, b]) appendFileSync(path, piece);
    hash.update(piece);
  }
  const sum = hash.digest('hex');
  for (const work of Object.keys(WORK)) {
    const megabytes = Number(execFileSync(process.execPath, [fileURLToPath(import.meta.url), work, a, b, sum]));
    console.log(`| ${work} 2 GiB | | ${megabytes.toFixed(0)} MB at the peak | |`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [work, a, b, sum] = process.argv.slice(2);
  await inScenario((workspace) => WORK[work](workspace.locate(a), workspace.locate(b), sum));
  console.log((process.resourceUsage().maxRSS * 1024) / 1e6);
}
