// Two workspaces of one process take turns through the same files as two workers do.
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { basePath, cacheOnRead, copyOnWrite, fromNodeFs, memoryFs, osFs } from '../../../src/index';
import { Locks } from '../../../src/core/undo/locks';
import { needs } from '../../support/capabilities';
import { attempt, inWorkspace, withLimits } from '../../support/direct';
import { withFoldingDisk } from '../../support/folding-disk';
import { CUCUMBER, link, node, start, until } from '../../support/process';
import { picture, read, sandbox, unprivileged, write } from '../../support/sandbox';

async function take(workspace, step) {
  const [text, ...block] = step.split('\n');
  const error = await attempt(workspace, text, block.join('\n'));
  if (error) throw error;
}

/** Until the work ends, or has backed off from another scenario's claim a few times. */
async function untilBlocked(running) {
  const { holderOf } = Locks.prototype;
  let meetings = 0;
  const blocked = new Promise((resolve) => {
    Locks.prototype.holderOf = function (claim) {
      const holder = holderOf.call(this, claim);
      if (holder !== undefined && ++meetings === 3) resolve();
      return holder;
    };
  });
  await Promise.race([running.catch(() => {}), blocked]);
  Locks.prototype.holderOf = holderOf;
}

/** Takes the second step while the scenario of the first is under way. Says whether it waited for its end. */
async function waits(first, second, { options, then = () => {} } = {}) {
  const before = picture();
  let [isDone, waited, running] = [false];
  await inWorkspace(async (one) => {
    await take(one, first);
    running = inWorkspace(async (other) => {
      await take(other, second).finally(() => (isDone = true));
      await then();
    }, options);
    await untilBlocked(running);
    waited = !isDone;
  });
  await running;
  expect(picture()).to.deep.equal(before);
  return waited;
}

describe('taking turns', () => {
  beforeEach(() => write({ 'dist/app.js': 'original', 'src/a': 'a', 'src/b': 'b' }));

  it('comes before the look, in every step that may change a path', async () => {
    for (const step of [
      'there is no directory "dist"',
      'there is no file "dist/app.js"',
      'there is a directory "dist"',
      'there is a file "dist/app.js"',
      'there are these files:\n- dist/app.js: x',
      'I append to "dist/app.js":\nx',
      'file "dist/app.js" permission is 0600',
      'file "dist/app.js" was modified at "2020-01-01"',
      'I move "dist" to "moved"',
      'I copy "src" to "dist"',
      'I overwrite "dist/app.js" with:\nx',
      'I append the following lines to "dist/app.js":\nx',
      'I remove the directory "dist"',
      'I move the file "dist/app.js" to "src"',
    ])
      expect(await waits('there is no directory "dist"', step), step).to.equal(true);
  });

  it('keeps a program out of what another scenario is about to put back or remove', async () => {
    const then = () => write({ 'dist/app.js': 'built' });
    await waits('there is no directory "dist"', 'there is no directory "dist"', { then });
    await waits('there is a directory "new"', 'there is a directory "new"', { then: () => write({ 'new/f': '' }) });
    const copied = () => expect(read('new')).to.equal('a');
    await waits('there is a directory "new"', 'I copy the file "src/a" to "new"', { then: copied });
  });

  it('leaves no claim where there was nothing to do', async () => {
    for (const [first, second] of [
      ['there is no file "absent"', 'there is a file "absent"'],
      ['there is a directory "src"', 'there is no directory "src"'],
      ['there are these files:\n- src/a: x', 'there is a file "src/b"'],
    ])
      expect(await waits(first, second), first).to.equal(false);
  });

  it('does not wait for a change beside or below a directory that stays as it is', async () => {
    for (const step of ['there is a directory "."', 'there are these files:\n- src/b: x', 'I copy "dist" to "src"'])
      expect(await waits('there is a file "src/a"', step), step).to.equal(false);
  });

  needs('links').it('waits for a link on the way, and for one that makes a loop', async () => {
    const then = () => expect(fs.existsSync('src/new')).to.equal(false);
    expect(await waits('there is a symlink "out" to "src"', 'there is a file "out/new"', { then })).to.equal(true);
    expect(await waits('there is a symlink "out" to "out"', 'there is a file "out/new"')).to.equal(true);
  });

  unprivileged('waits for a directory that another scenario has shut', async () => {
    expect(await waits('directory "src" permission is 0', 'there is a file "src/a"')).to.equal(true);
  });

  it('meets a path through any layer or look-alike of node:fs', async () => {
    const cached = cacheOnRead(basePath(osFs(), '.'));
    for (const defaultFilesystem of [basePath(fromNodeFs(fs), sandbox.project), { ...osFs() }, cached]) {
      const setting = { options: { defaultFilesystem }, then: () => write({ 'dist/app.js': 'built' }) };
      expect(await waits('there is no directory "dist"', 'there is no directory "dist"', setting)).to.equal(true);
    }
  });

  it('meets a name that is gone for now under another spelling', () =>
    withFoldingDisk(sandbox.project, async () => {
      write({ 'caf\u00e9': '' });
      expect(await waits('there is no directory "dist"', 'there is no directory "DIST"')).to.equal(true);
      expect(await waits('there is no file "caf\u00e9"', 'there is a file "CAFE\u0301"')).to.equal(true);
    }));

  it('is on the layer of a copyOnWrite, and not on its base', async () => {
    write({ 'layer/': '' });
    const over = (layer) => ({ options: { defaultFilesystem: copyOnWrite(osFs(), layer) } });
    expect(await waits('there is a file "src/a"', 'there is a file "src/a"', over(memoryFs()))).to.equal(false);
    expect(
      await waits('there is no directory "layer"', 'there is a file "src/a"', over(basePath(osFs(), 'layer'))),
    ).to.equal(true);
  });

  it('says so where two may be waiting for each other', () =>
    withLimits({ lockWaitMilliseconds: 100 }, async () => {
      let begun = 0;
      const scenario = (first, second) =>
        inWorkspace(async (workspace) => {
          await take(workspace, `there is a file "${first}"`);
          begun++;
          await until(() => begun === 2);
          return (await attempt(workspace, `there is a file "${second}"`))?.message;
        });
      const messages = await Promise.all([scenario('src/a', 'src/b'), scenario('src/b', 'src/a')]);
      expect(messages.join()).to.include('the two may be waiting for each other');
      expect(read('src/a') + read('src/b')).to.equal('ab');
    }));

  it('gives each scenario of a queue the whole time limit', () =>
    withLimits({ lockWaitMilliseconds: 400 }, async () => {
      const seen = [];
      // A clock that only the scenarios move, so that a slow machine makes none of them late.
      const pacing = require('../../../src/core/util/pacing');
      const { now } = pacing;
      let time = now();
      pacing.now = () => time;
      const scenario = (n) =>
        inWorkspace(async (workspace) => {
          await take(workspace, `there is a file "src/a" with content:\n${n}`);
          time += 150;
          await delay(100);
          seen[n] = read('src/a');
        });
      await Promise.all([0, 1, 2, 3, 4].map(scenario)).finally(() => (pacing.now = now));
      expect([...seen, read('src/a')].join('')).to.equal('01234a');
    }));

  it('names the process that it waited for in vain, and changes nothing', () =>
    withLimits({ lockWaitMilliseconds: 50 }, async () => {
      const error = await inWorkspace(async (one) => {
        await take(one, 'there is a file "src/a"');
        return inWorkspace((other) => attempt(other, 'there is no directory "src"'));
      });
      expect(error.message).to.include('Another scenario').and.include(`(process ${process.pid})`);
      expect([read('src/a'), read('src/b')]).to.deep.equal(['a', 'b']);
    }));

  it('undoes last first where two filesystems show one file', async () => {
    const options = { filesystems: { twin: fromNodeFs(fs) } };
    const steps = ['there is a file "src/a"', 'I append to "$TEST_DIR/src/a" in "twin" fs:\nmore'];
    for (const order of [steps, steps.toReversed()]) {
      await inWorkspace(async (workspace) => {
        for (const step of order) await take(workspace, step);
      }, options);
      expect(read('src/a')).to.equal('a');
    }
  });

  describe('between processes', () => {
    const scenario = (steps) => `Scenario: S\n${steps}\n`;
    const run = (script) => `When I successfully run \`node -e "${script}"\``;
    beforeEach(() => {
      link();
      write({
        'features/fs.mjs': "import { FsManager } from 'cucumber-fs'; new FsManager({ commands: true }).register();",
      });
    });

    it('lets two workers each start from a clean directory', async () => {
      const builds = (milliseconds) =>
        scenario(
          `Given there is no directory "dist"\n${run(`setTimeout(() => { fs.mkdirSync('dist'); fs.writeFileSync('dist/app.js', 'built') }, ${milliseconds})`)}`,
        );
      write({ 'features/a.feature': `Feature: F\n${builds(400)}${builds(800)}` });
      const before = picture();
      expect((await node(CUCUMBER, '--parallel', '2')).output).to.include('2 scenarios (2 passed)');
      expect(picture()).to.deep.equal(before);
    });

    it('holds for runs with different temporary, home and backup directories', async () => {
      const steps = `Given there is a file "src/a"\n${run('setTimeout(() => {}, 1500)')}`;
      write({ 'features/a.feature': `Feature: F\n${scenario(steps)}`, [`${sandbox.root}/other/`]: '' });
      const before = picture();
      const first = start([CUCUMBER]);
      await until(() => read('src/a') === '');
      const other = `${sandbox.root}/other`;
      const env = {
        ...process.env,
        TMPDIR: other,
        TEMP: other,
        HOME: other,
        USERPROFILE: other,
        CUCUMBER_FS_BACKUPS: other,
      };
      const ends = await Promise.all([first.ended, start([CUCUMBER], { env }).ended]);
      expect([ends.map(({ status }) => status), picture()]).to.deep.equal([[0, 0], before]);
    });
  });
});
