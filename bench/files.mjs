// Comparing, creating and looking up many files, in this process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { assertSame, assertTreeContains, createTree, enterTemporaryDirectory } from 'cucumber-fs';
import { compareSync } from 'dir-compare';
import fixturify from 'fixturify';
import { createFixture } from 'fs-fixture';
import { race, report, timed } from './timing.mjs';
import { treeOf, twoTrees, writeTree } from './sample-trees.mjs';
import { inScenario } from './workspace.mjs';

const ourComparison = (a, b) => () =>
  inScenario((workspace) => timed(() => assertSame(workspace.locate(a), workspace.locate(b))));

const ourCreation = (tree) => () =>
  inScenario(async (workspace) => {
    await enterTemporaryDirectory(workspace);
    return timed(() => createTree(workspace.locate('.'), tree));
  });

export async function compare(directory) {
  const [a, b] = twoTrees(directory, 10_000);
  const times = await race(
    {
      ours: ourComparison(a, b),
      dirCompare: () => timed(() => assert.ok(compareSync(a, b, { compareContent: true }).same)),
      diff: () => timed(() => execFileSync('diff', ['-r', a, b])),
    },
    15,
  );
  report('Compare 10,000 files', 'dir-compare', times.ours, times.dirCompare);
  report('Compare 10,000 files', '`diff -r`', times.ours, times.diff);
}

export async function create(directory) {
  const tree = treeOf(10_000);
  // Removing the files is outside the time, for all alike.
  const peer = (write) => async () => {
    const parent = mkdtempSync(join(directory, 'peer-'));
    const milliseconds = await timed(() => write(parent));
    rmSync(parent, { recursive: true });
    return milliseconds;
  };
  const times = await race(
    {
      ours: ourCreation(tree),
      fixturify: peer((parent) => fixturify.writeSync(parent, tree)),
      fsFixture: peer((parent) => createFixture(tree, { tempDir: parent })),
      bare: peer((parent) => writeTree(parent, tree)),
    },
    15,
  );
  report('Create 10,000 files', 'fixturify', times.ours, times.fixturify);
  report('Create 10,000 files', 'fs-fixture', times.ours, times.fsFixture);
  report('Create 10,000 files', 'a bare `writeFileSync` loop', times.ours, times.bare);
}

/** Outside a temporary directory, so every change is backed up, and undone within the time. */
export async function sync(directory) {
  const source = writeTree(directory, treeOf(5000));
  const targets = {
    'to a new directory': join(directory, 'new'),
    'over files that all differ': writeTree(directory, treeOf(5000, 100, 'y')),
  };
  const copy = join(directory, 'copy');
  const byHand = () => timed(() => execFileSync('sh', ['-c', 'cp -a "$0" "$1" && rm -r "$1"', source, copy]));
  for (const [where, target] of Object.entries(targets)) {
    const ours = () => timed(() => inScenario((workspace) => workspace.step(`I sync "${source}" to "${target}"`)));
    const times = await race({ ours, byHand }, 5);
    report(`Sync 5,000 files ${where}, and undo it`, '`cp -a` and `rm -r`', times.ours, times.byHand);
  }
}

export async function contained(directory) {
  const expected = Array.from({ length: 10 }, (_, n) => `- dir${n}/file${n}.txt`).join('\n');
  const lookUp = (root) => () =>
    inScenario(async (workspace) => {
      const hundredTimes = await timed(async () => {
        for (let i = 0; i < 100; i++) await assertTreeContains(workspace.locate(root), expected);
      });
      return hundredTimes / 100;
    });
  const times = await race(
    { large: lookUp(writeTree(directory, treeOf(100_000))), small: lookUp(writeTree(directory, treeOf(100, 10))) },
    15,
  );
  report('Contained tree of 10, in 100,000 files', 'in 100', times.large, times.small);
}

export async function filesScale(directory) {
  const comparing = await race(
    { large: ourComparison(...twoTrees(directory, 100_000)), small: ourComparison(...twoTrees(directory, 10_000)) },
    7,
  );
  report('Compare 100,000 files', '10,000', comparing.large, comparing.small);
  const creating = await race({ large: ourCreation(treeOf(100_000)), small: ourCreation(treeOf(10_000)) }, 7);
  report('Create 100,000 files', '10,000', creating.large, creating.small);
}
