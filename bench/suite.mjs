// Whole Cucumber runs, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { race, report, timed } from './timing.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const CUCUMBER = here('../node_modules/@cucumber/cucumber/bin/cucumber.js');

function writeFeature(directory, scenarios) {
  const step = (words, n) =>
    `    ${words} "file${n}.txt" with content:\n      """\n      content of file ${n}\n      """\n`;
  const five = (words) => [1, 2, 3, 4, 5].map((n) => step(words, n)).join('');
  const steps = `    Given current directory is temporary\n${five('And there is a file')}${five('Then there should be a file')}`;
  const path = join(directory, `${scenarios}.feature`);
  writeFileSync(
    path,
    `Feature: Files\n${Array.from({ length: scenarios }, (_, n) => `  Scenario: ${n}\n${steps}`).join('')}`,
  );
  return path;
}

const cucumber = (support, feature) => () =>
  timed(() =>
    execFileSync(process.execPath, [CUCUMBER, '--import', here(`support/${support}.mjs`), feature], {
      cwd: here('.'),
      stdio: 'pipe',
    }),
  );

export async function suite(directory) {
  const feature = writeFeature(directory, 1000);
  const times = await race(
    { ours: cucumber('ours', feature), sync: cucumber('sync', feature), promises: cucumber('promises', feature) },
    11,
  );
  report('1,000 scenarios', 'hand-written, synchronous', times.ours, times.sync, 1.1);
  report('1,000 scenarios', 'hand-written, `fs.promises`', times.ours, times.promises, 0.65);
  report('1,000 scenarios, hand-written and synchronous', 'hand-written, `fs.promises`', times.sync, times.promises);
}

export async function load(directory) {
  const empty = join(directory, 'empty.feature');
  writeFileSync(empty, 'Feature: Empty\n  Scenario: Empty\n    Given nothing\n');
  const times = await race(
    {
      ours: cucumber('ours', writeFeature(directory, 1)),
      sync: cucumber('sync', writeFeature(directory, 1)),
      empty: cucumber('empty', empty),
    },
    31,
  );
  report('One scenario', 'one empty step', times.ours, times.empty, 1.1);
  report('One scenario', 'the same, hand-written', times.ours, times.sync);
}

export async function suiteScale(directory) {
  const times = await race(
    {
      large: cucumber('ours', writeFeature(directory, 10_000)),
      small: cucumber('ours', writeFeature(directory, 1000)),
    },
    3,
  );
  report('10,000 scenarios', '1,000', times.large, times.small, 12);
}
