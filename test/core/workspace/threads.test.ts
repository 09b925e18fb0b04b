// Cucumber 13 itself needs a later Node, and is run in test/packed. Here a small main thread does as it does.
import fs from 'node:fs';
import { expect } from 'chai';
import { has, needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { CLI, CUCUMBER, link, node, start, until } from '../../support/process';
import { picture, read, sandbox, write } from '../../support/sandbox';

const MAIN = `
import { Worker } from 'node:worker_threads';
import { FsManager } from 'cucumber-fs';
const define = () => {};
new FsManager().register({ Given: define, Before: define, After: define });
const workers = process.argv.slice(2).map((name) =>
  new Worker(${JSON.stringify(CUCUMBER)}, { argv: ['--name', name], resourceLimits: { maxOldGenerationSizeMb: 128 } }));
for (const worker of workers) worker.on('error', () => {}).on('exit', () => {
  for (const other of workers) other.terminate();
  process.exit(1);
});
`;
const SUPPORT = `
import fs from 'node:fs';
import { Given } from '@cucumber/cucumber';
import { FsManager } from 'cucumber-fs';
new FsManager({ commands: true, chdir: 'never' }).register();
const ready = process.env.HOME + '/ready';
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
Given('it hangs', { timeout: -1 }, () => (fs.writeFileSync(ready, ''), pause(50_000)));
Given('it spins', () => { for (fs.writeFileSync(ready, ''); ; ); });
Given('it exits', { timeout: -1 }, async () => { while (!fs.existsSync(ready)) await pause(20); process.exit(7); });
Given('it bloats', () => { for (const all = []; ; ) all.push(new Array(100_000).fill(0)); });
`;
// It leaves a file if it outlives the run.
const LEAKS = `And I run \`node -e "setInterval(() => fs.existsSync(process.env.HOME + '/ended') && process.exit(fs.writeFileSync(process.argv[1], '')), 20); setTimeout(process.exit, 50000)" $TEST_DIR/leaked\` in the background`;
const withSignals = needs('signals that can be caught');
const scenario = (name) => `Scenario: ${name}
Given there is a file "${name}/a"
And there is no directory "${name}/dir"
And current directory is temporary
${name === 'hangs' ? LEAKS : ''}
${['hangs', 'exits'].includes(name) && has(TERMINAL) ? 'And I run `node -e "setTimeout(() => {}, 60000)"` in a terminal' : ''}
And it ${name}
`;

describe('scenarios in worker threads', () => {
  let before;
  beforeEach(() => {
    link();
    const names = ['hangs', 'spins', 'exits', 'bloats'];
    write({
      'main.mjs': MAIN,
      'features/fs.mjs': SUPPORT,
      'features/a.feature': `Feature: F\n${names.map(scenario).join('')}`,
    });
    for (const name of names) write({ [`${name}/a`]: 'one', [`${name}/dir/b`]: 'two' });
    before = picture();
  });

  async function interrupt(name) {
    const { child, ended } = start(['main.mjs', name]);
    await until(() => fs.existsSync(`${sandbox.home}/ready`));
    child.kill('SIGINT');
    return ended;
  }

  async function expectNoTrace({ stderr }) {
    write({ [`${sandbox.home}/ended`]: '' });
    await new Promise((resolve) => setTimeout(resolve, 1200));
    expect([picture(), fs.readdirSync(sandbox.tmp), stderr]).to.deep.equal([before, [], '']);
  }

  withSignals.it('clean up on Ctrl-C, and end their commands', async () => {
    const end = await interrupt('hangs');
    expect(end.signal).to.equal('SIGINT');
    await expectNoTrace(end);
  });

  it('all clean up when one exits', async () => expectNoTrace(await node('main.mjs', 'hangs', 'exits')));

  for (const [how, run, ...capabilities] of [
    ['spins', () => interrupt('spins'), 'signals that can be caught'],
    ['bloats', () => node('main.mjs', 'bloats')],
  ]) {
    needs(...capabilities).it(`say to run restore where one ${how} and cannot clean up`, async () => {
      expect((await run()).stderr)
        .to.include('A scenario ended before it could undo 2 changes')
        .and.include('npx cucumber-fs restore');
      expect(read(`${how}/a`)).to.equal('');
      await node(CLI, 'restore');
      expect(picture()).to.deep.equal(before);
    });
  }
});
