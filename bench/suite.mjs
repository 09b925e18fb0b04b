// Whole Cucumber runs, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { echo, ownTree, sameTree, scanOf, singleFiles, writeFeature } from './features.mjs';
import { copyOfPackages } from './sample-trees.mjs';
import { race, report, timed } from './timing.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const CUCUMBER = here('../node_modules/@cucumber/cucumber/bin/cucumber.js');

const cucumber = (support, feature) => () =>
  timed(() =>
    execFileSync(process.execPath, [CUCUMBER, '--import', here(`support/${support}.mjs`), feature], {
      cwd: here('.'),
      stdio: 'pipe',
    }),
  );

/** `peers` gives, by the support file of each, what its row calls it. */
async function besideHandWritten(work, feature, { ours = 'ours', peers, rounds }) {
  const runs = [ours, ...Object.keys(peers)].map((support) => [support, cucumber(support, feature)]);
  const times = await race(Object.fromEntries(runs), rounds);
  for (const [support, beside] of Object.entries(peers)) report(work, beside, times[ours], times[support]);
}

export async function trees(directory) {
  const peers = { trees: '`yaml` and RegExp' };
  await besideHandWritten('1,000 scenarios, the same tree', writeFeature(directory, 1000, sameTree), {
    peers,
    rounds: 11,
  });
  await besideHandWritten('1,000 scenarios, each its own tree', writeFeature(directory, 1000, ownTree), {
    peers,
    rounds: 11,
  });
  await besideHandWritten('One scenario with a tree', writeFeature(directory, 1, sameTree), { peers, rounds: 31 });
}

export async function files(directory) {
  const peers = { sync: 'synchronous `fs`' };
  await besideHandWritten('1,000 scenarios of single files', writeFeature(directory, 1000, singleFiles), {
    peers: { ...peers, promises: '`fs.promises`' },
    rounds: 11,
  });
  await besideHandWritten('One scenario of single files', writeFeature(directory, 1, singleFiles), {
    peers,
    rounds: 31,
  });
}

export async function commands(directory) {
  await besideHandWritten('300 scenarios that run `echo`', writeFeature(directory, 300, echo), {
    ours: 'our-commands',
    peers: { spawn: '`spawnSync`', 'spawn-async': '`spawn`' },
    rounds: 11,
  });
}

export async function scans(directory) {
  const searched = join(directory, 'searched');
  const { count, megabytes } = copyOfPackages(here('../node_modules'), searched);
  const peer = { peers: { grep: '`grep -r`' }, rounds: 15 };
  for (const text of ['BEGIN SECRET KEY', '<regexp:(AKIA|ASIA)[A-Z0-9]{16}/>']) {
    const work = `Scan ${count.toLocaleString('en')} files, ${megabytes} MB, for \`${text.replace('|', '\\|')}\``;
    await besideHandWritten(work, writeFeature(directory, 1, scanOf(searched, text)), peer);
  }
}

export async function suiteScale(directory) {
  const [large, small] = [10_000, 1000].map((size) => cucumber('ours', writeFeature(directory, size, singleFiles)));
  const times = await race({ large, small }, 3);
  report('10,000 scenarios', '1,000', times.large, times.small);
}
