import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { needs } from '../../../support/capabilities';
import { HANGING_STEP, interruptNpmTest, INTERRUPTIONS, SHELL_IN_TERMINAL } from '../../../support/in-terminal';
import { CUCUMBER, link, start, until } from '../../../support/process';
import { clientOptions } from '../../../support/s3';
import { startS3InMemory } from '../../../support/s3-in-memory';
import { picture, read, sandbox, write } from '../../../support/sandbox';
import { startSftp } from '../../../support/sftp';
import { takeDisplaced } from '../../../support/traces';

/** Of the commonest case, in which two signals come a moment apart. */
const TRIES = Number(process.env.SIGNAL_TRIES ?? 1);
const withSignals = needs('signals that can be caught');

const support = (options = '{}', more = '') =>
  write({
    'features/support.mjs': `import { FsManager } from 'cucumber-fs';\n${more}\nnew FsManager(${options}).register();${HANGING_STEP}`,
  });
const feature = (...scenarios) =>
  write({
    'features/test.feature': `Feature: F\n${scenarios.map((steps) => `Scenario: S\n${steps}\nAnd it waits for the user\n`).join('')}`,
  });

/** The copy is undone first, which leaves time for a signal to come before the rest is. */
const changesIn = (name) =>
  `Given there is no directory "${name}/src"\nAnd I replace "1" with "2" in "${name}/config.ini"\nAnd I copy "many" to "${name}/out"`;

function expectNoTrace(before) {
  expect(picture()).to.deep.equal(before);
  expect(fs.readdirSync(sandbox.tmp).filter((name) => name.startsWith('cucumber-fs'))).to.deep.equal([]);
}

/** Sends the signals in turn until the run has ended. */
async function signalRepeatedly(isReady, ...signals) {
  const { child, ended } = start([CUCUMBER]);
  await until(isReady);
  for (let i = 0; child.kill(signals[i % signals.length]); i++) await delay(1);
  return ended;
}
const isWaiting = () => fs.readdirSync(sandbox.home).some((name) => name.startsWith('ready'));

describe('clean-up under further signals', function () {
  this.timeout(this.timeout() * TRIES);

  beforeEach(() => {
    link('@aws-sdk/client-s3', 'signal-exit');
    support();
    for (const name of ['one', 'two']) write({ [`${name}/src/main.js`]: 'original', [`${name}/config.ini`]: 'a=1' });
    write(Object.fromEntries(Array.from({ length: 400 }, (_, i) => [`many/${i}`, ''])));
  });

  for (const [how, interrupt] of Object.entries(INTERRUPTIONS)) {
    for (const [flags, names] of [
      ['', ['one']],
      [' --parallel 2', ['one', 'two']],
    ]) {
      needs(...SHELL_IN_TERMINAL).it(`outlasts ${how} on npm test${flags}`, async () => {
        feature(...names.map(changesIn));
        const before = picture();
        for (let i = 0; i < (how === 'Ctrl-C' && !flags ? TRIES : 1); i++) {
          await interruptNpmTest(`node ${CUCUMBER}${flags}`, interrupt, names.length);
          expectNoTrace(before);
        }
      });
    }
  }

  withSignals.it('outlasts a stream of every kind, and then dies of one', async () => {
    feature(changesIn('one'));
    const before = picture();
    const { signal } = await signalRepeatedly(isWaiting, 'SIGTERM', 'SIGINT', 'SIGHUP');
    expect(signal).to.be.oneOf(['SIGTERM', 'SIGINT', 'SIGHUP']);
    expectNoTrace(before);
  });

  withSignals.it("lets the suite's own use of signal-exit run too", async () => {
    const own = `import { onExit } from 'signal-exit'; onExit(() => console.log('own handler'), { alwaysLast: true });`;
    support('{}', own);
    feature(changesIn('one'));
    const before = picture();
    const { signal, stdout } = await signalRepeatedly(isWaiting, 'SIGINT');
    expect([signal, stdout.includes('own handler')]).to.deep.equal(['SIGINT', true]);
    expectNoTrace(before);
  });

  withSignals.it('says what it is doing where synchronous work takes over a second', async () => {
    const slow = `import fs from 'node:fs'; const { unlinkSync } = fs;
      fs.unlinkSync = (path) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3), unlinkSync(path));`;
    support('{}', slow);
    feature(changesIn('one'));
    const before = picture();
    expect((await signalRepeatedly(isWaiting, 'SIGINT')).stderr).to.include('Cleaning up: putting back');
    expectNoTrace(before);
  });

  withSignals.it("removes the draft of a snapshot's update", async () => {
    const endless = `import fs from 'node:fs'; import { memoryFs } from 'cucumber-fs';
      const memory = memoryFs();
      await memory.write('/f', Buffer.from('new'));
      const slow = { ...memory, async *read(path) {
        yield* memory.read(path);
        if (fs.readdirSync('snapshots').length > 1) await new Promise((resolve) => setTimeout(resolve, 50_000));
      } };`;
    support('{ filesystems: { slow } }', endless);
    feature('Then file "/f" in "slow" fs should match the snapshot "snapshots/f"');
    write({ 'snapshots/f': 'old' });
    process.env.CUCUMBER_FS_UPDATE = '1';
    await signalRepeatedly(() => fs.readdirSync('snapshots').length > 1, 'SIGTERM');
    expect([fs.readdirSync('snapshots'), read('snapshots/f')]).to.deep.equal([['f'], 'old']);
  });

  describe('with changes on S3 and SFTP', () => {
    let bucket, server;
    const onServers = (name) =>
      ['s3', 'sftp']
        .map(
          (on) =>
            `Given there is no directory "${name}/src" in "${on}" fs\nAnd there is a file "${name}/config.ini" in "${on}" fs`,
        )
        .join('\n');
    /** From now on the SFTP server takes its time over each request of these kinds. */
    const slowDown = (milliseconds, kinds = /./) =>
      (server.intercept = (kind, _args, answer) => kinds.test(kind) && setTimeout(answer, milliseconds));

    beforeEach(async () => {
      [bucket, server] = [await startS3InMemory(), await startSftp()];
      for (const name of ['one', 'two']) for (const key of ['src/main.js', 'config.ini']) bucket.put(`${name}/${key}`);
      support(
        `{ filesystems: {
          s3: s3Fs({ client: new S3Client(${JSON.stringify(clientOptions(bucket.port))}), bucket: 'bucket' }),
          sftp: sftpFs(${JSON.stringify({ ...server.connection, root: sandbox.project })}),
        } }`,
        `import { S3Client } from '@aws-sdk/client-s3'; import { s3Fs } from 'cucumber-fs/s3'; import { sftpFs } from 'cucumber-fs/sftp';`,
      );
      for (const name of ['one', 'two'])
        for (const at of ['src/main.js', 'config.ini']) fs.utimesSync(`${name}/${at}`, 1e9, 1e9);
    });
    afterEach(() => [bucket.stop(), server.stop()]);

    for (const [how, flags, names] of [
      ['Ctrl-C again and again', '', ['one']],
      ['Ctrl-C', ' --parallel 2', ['one', 'two']],
      ['a hang-up', ' --parallel 2', ['one', 'two']],
    ]) {
      needs(...SHELL_IN_TERMINAL).it(`outlasts ${how} on npm test${flags}`, async () => {
        feature(...names.map(onServers));
        const [before, objects] = [picture(), bucket.picture()];
        const slowly = (terminal) => slowDown(400, /^WRITE$/) && INTERRUPTIONS[how](terminal);
        await interruptNpmTest(`node ${CUCUMBER}${flags}`, slowly, names.length);
        expectNoTrace(before);
        expect(bucket.picture()).to.deep.equal(objects);
      });
    }

    withSignals.it('lets a removal that is under way end before it is undone, and says what it is doing', async () => {
      write(Object.fromEntries([1, 2, 3].map((n) => [`one/src/${n}/f`, 'original'])));
      for (const n of [1, 2, 3]) fs.utimesSync(`one/src/${n}/f`, 1e9, 1e9);
      feature('Given there is no directory "one/src" in "sftp" fs');
      const before = picture();
      server.intercept = (kind, [path], answer) =>
        kind === 'REMOVE' && path.includes('/one/src/') && setTimeout(answer, 400);
      const { stderr } = await signalRepeatedly(() => fs.readdirSync('one/src').length < 4, 'SIGINT');
      expect([picture(), takeDisplaced()]).to.deep.equal([before, []]);
      expect(stderr).to.include('Cleaning up: putting back');
    });
  });
});
