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

async function besideHandWritten(work, feature, { ours = 'ours', theirs, beside, rounds }) {
  const times = await race({ ours: cucumber(ours, feature), theirs: cucumber(theirs, feature) }, rounds);
  report(work, beside, times.ours, times.theirs);
}

export async function trees(directory) {
  const peer = { theirs: 'trees', beside: '`yaml` and RegExp', rounds: 11 };
  await besideHandWritten('1,000 scenarios, the same tree', writeFeature(directory, 1000, sameTree), peer);
  await besideHandWritten('1,000 scenarios, each its own tree', writeFeature(directory, 1000, ownTree), peer);
  await besideHandWritten('One scenario with a tree', writeFeature(directory, 1, sameTree), { ...peer, rounds: 31 });
}

export async function files(directory) {
  const feature = writeFeature(directory, 1000, singleFiles);
  const times = await race(
    { ours: cucumber('ours', feature), sync: cucumber('sync', feature), promises: cucumber('promises', feature) },
    11,
  );
  report('1,000 scenarios of single files', 'synchronous `fs`', times.ours, times.sync);
  report('1,000 scenarios of single files', '`fs.promises`', times.ours, times.promises);
  const peer = { theirs: 'sync', beside: 'synchronous `fs`', rounds: 31 };
  await besideHandWritten('One scenario of single files', writeFeature(directory, 1, singleFiles), peer);
}

export async function commands(directory) {
  const peer = { ours: 'our-commands', theirs: 'spawn', beside: '`spawnSync`', rounds: 11 };
  await besideHandWritten('300 scenarios that run `echo`', writeFeature(directory, 300, echo), peer);
}

export async function scans(directory) {
  const searched = join(directory, 'searched');
  const { count, megabytes } = copyOfPackages(here('../node_modules'), searched);
  const peer = { theirs: 'grep', beside: '`grep -r`', rounds: 15 };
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
