import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { quote } from '../../../src/core/util/words';
import { fromNative } from '../../../src/core/filesystem/paths';
import { has, needs } from '../../support/capabilities';
import { CLI, CUCUMBER, link, node, start, until } from '../../support/process';
import { clientOptions, startS3 } from '../../support/s3';
import { picture, read, sandbox, write } from '../../support/sandbox';
import { backupsIn } from '../../support/traces';

const SUPPORT = `
import fs from 'node:fs';
import { Given } from '@cucumber/cucumber';
import { FsManager } from 'cucumber-fs';
new FsManager({ commands: true }).register();
Given('it hangs', { timeout: -1 }, () => new Promise((resolve) => { fs.writeFileSync(process.env.HOME + '/ready', ''); setTimeout(resolve, 50_000); setInterval(() => fs.existsSync(process.env.HOME + '/exit') && process.exit(7), 20).unref(); }));
Given('it exits', () => process.exit(7));
Given('it takes a moment', () => new Promise((resolve) => setTimeout(resolve, 150)));
`;
const CHANGES =
  'Given there is a file "a"\nAnd there is no directory "dir"\nAnd there is a file "new/f"\nAnd current directory is temporary\n';
const LEAKS = `And I run \`node -e "setTimeout(() => fs.writeFileSync(process.argv[1], ''), 1000)" $TEST_DIR/leaked\` in the background`;
const withSignals = needs('signals that can be caught');
const feature = (...scenarios) =>
  write({ 'features/test.feature': `Feature: F\n${scenarios.map((steps) => `Scenario: S\n${steps}\n`).join('')}` });

async function interrupt(signal, ...args) {
  const { child, ended } = start([CUCUMBER, ...args]);
  await until(() => fs.existsSync(`${sandbox.home}/ready`));
  child.kill(signal);
  return ended;
}

/** In the temporary directory, where earlier releases kept their backups. */
function leaveBackup(sample) {
  delete process.env.CUCUMBER_FS_BACKUPS;
  const folder = `${backupsIn(sandbox.tmp)}/1700000000000.1-gone.abc`;
  fs.cpSync(path.join(__dirname, sample), folder, { recursive: true });
  const index = read(`${folder}/index.jsonl`).replaceAll('PROJECT', fromNative(sandbox.project));
  write({ [`${folder}/index.jsonl`]: index });
  return { folder, index };
}

describe('a run that is cut short', () => {
  beforeEach(() => {
    link('@aws-sdk/client-s3');
    write({ 'features/support.mjs': SUPPORT, a: 'one', 'dir/b': 'two' });
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    withSignals.it(`cleans up on ${signal}, ends its commands, and then dies of it`, async () => {
      feature(`${CHANGES}${LEAKS}\nAnd it hangs`);
      const before = picture();
      expect((await interrupt(signal)).signal).to.equal(signal);
      await new Promise((resolve) => setTimeout(resolve, 1200));
      expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
    });
  }

  it('cleans up when the code under test exits', async () => {
    feature(`${CHANGES}And it exits`);
    const before = picture();
    expect((await node(CUCUMBER)).status).to.equal(7);
    expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
  });

  describe('with a remote filesystem', () => {
    let server;
    beforeEach(async () => {
      server = await startS3();
      const s3 = `s3Fs({ client: new S3Client(${JSON.stringify(clientOptions(server.port))}), bucket: 'bucket' })`;
      write({
        'features/support.mjs': `import { S3Client } from '@aws-sdk/client-s3'; import { s3Fs } from 'cucumber-fs/s3';${SUPPORT.replace('commands: true', `defaultFilesystem: ${s3}`)}`,
      });
    });
    afterEach(() => server.stop());

    withSignals.it('cleans that up on a signal too', async () => {
      feature(`${CHANGES}And it hangs`);
      expect((await interrupt('SIGTERM')).signal).to.equal('SIGTERM');
      feature('Then there should be no files matching "**"');
      expect((await node(CUCUMBER)).output)
        .to.include('1 passed')
        .and.not.include('earlier run');
    });

    it('lists what an exit leaves there', async () => {
      feature(`${CHANGES}And it exits`);
      expect((await node(CUCUMBER)).stderr)
        .to.include('"/a" on s3://bucket: the process ended first')
        .and.match(/The temporary directory s3:\S+ was not removed/);
    });
  });

  it('leaves the originals after kill -9, says so, and puts them back without losing later work', async () => {
    feature(`${CHANGES}And it hangs`);
    const before = picture();
    await interrupt('SIGKILL');
    write({ a: 'later work', 'new/mine': 'later work' });

    const { stderr } = await node(CUCUMBER, '--name', 'none of them');
    expect(stderr)
      .to.include('could undo 3 changes')
      .and.include(`removed ${quote(path.join(sandbox.project, 'dir'))}`)
      .and.include('npx cucumber-fs restore');
    expect(read(`${/The originals are in (.+)\. To/.exec(stderr)[1]}/2/b`)).to.equal('two');

    const { stdout } = await node(CLI, 'restore');
    expect(picture()).to.deep.equal(before);
    expect(
      Object.values(picture(/is kept in (.+)/.exec(stdout)[1])).filter((entry) => entry.endsWith('later work')),
    ).to.have.length(2);
    expect((await node(CLI, 'restore')).stdout).to.include('Nothing to restore');
  });

  it('restores a backup of format 1, and leaves a later format alone', async () => {
    const { folder, index } = leaveBackup('backup-format-1');
    write({ [`${folder}/index.jsonl`]: index.replace('"version":1', '"version":2'), 'made/f': '', kept: '' });
    expect(await node(CLI, 'restore'))
      .to.include({ status: 1 })
      .and.have.property('stdout')
      .that.includes('newer cucumber-fs');

    write({ [`${folder}/index.jsonl`]: index });
    expect((await node(CLI, 'restore')).status).to.equal(0);
    expect([read('a'), read('gone/f'), fs.existsSync('made'), fs.existsSync('kept')]).to.deep.equal([
      'original\n',
      'removed\n',
      false,
      true,
    ]);
    expect([
      fs.statSync('a').mode & 0o777,
      Math.round(fs.statSync('a').mtimeMs),
      fs.statSync('dir').mode & 0o777,
    ]).to.deep.equal(has('modes') ? [0o600, 1e12, 0o700] : [0o666, 1e12, 0o666]);
  });

  it('restores a backup of format 1 with its optional fields, of which the next run warns', async () => {
    const { folder } = leaveBackup('backup-format-1-timed');
    feature('Given there is a file "a"');
    write({ 'made/f': '' });
    for (const name of ['h', 'twin']) fs.linkSync(`${folder}/5.link`, name);
    expect((await node(CUCUMBER, '--dry-run')).stderr).to.include('could undo 5 changes');
    expect((await node(CLI, 'restore')).status).to.equal(0);
    expect([...['a', 'gone/f', 'h', 'twin'].map(read), fs.existsSync('made')]).to.deep.equal([
      'original\n',
      'removed\n',
      'linked\n',
      'linked\n',
      false,
    ]);
  });

  describe('with parallel workers', () => {
    it('lets them take turns on a path, its parent and its hard link', async () => {
      fs.linkSync('dir/b', 'twin');
      const writes = (path, text) =>
        `Given there is a file "${path}" with content:\n"""\n${text}\n"""\nAnd it takes a moment\nThen file "${path}" should contain "${text}"`;
      feature(
        ...[1, 2, 3].flatMap((n) => [
          writes('dir/b', n),
          writes('twin', `t${n}`),
          writes(`made/${n}`, n),
          writes(`made/x${n}`, n),
        ]),
        writes('dir/c', 'c'),
        'Given there is no directory "dir"\nAnd it takes a moment',
      );
      const before = picture();
      expect((await node(CUCUMBER, '--parallel', '3')).output).to.include('14 scenarios (14 passed)');
      expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
    });

    withSignals.it('cleans up when only the process that started them is ended', async () => {
      feature(`${CHANGES}And it hangs`);
      const [before, began] = [picture(), Date.now()];
      await interrupt('SIGTERM', '--parallel', '2');
      expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
      expect(Date.now() - began).to.be.below(30_000);
    });

    it('fails the second clearly where the first takes too long', async () => {
      write({ 'second.feature': 'Feature: F\nScenario: S\nGiven there is no file "a"' });
      feature(`${CHANGES}And it hangs`);
      const before = picture();
      const first = start([CUCUMBER]);
      await until(() => fs.existsSync(`${sandbox.home}/ready`));
      expect((await node(CUCUMBER, '--import', 'features/support.mjs', 'second.feature')).output)
        .to.include('Another scenario')
        .and.not.include('earlier run');
      write({ [`${sandbox.home}/exit`]: '' });
      await first.ended;
      expect(picture()).to.deep.equal(before);
    });

    it('refuses two that update one snapshot with different content', async () => {
      const updates = (text) =>
        `Given there is a file "f" in "mem" fs with content:\n"""\n${text}\n"""\nAnd it takes a moment\nThen file "f" in "mem" fs should match the snapshot "snapshots/f"`;
      feature(updates(1), updates(2));
      process.env.CUCUMBER_FS_UPDATE = '1';
      expect((await node(CUCUMBER, '--parallel', '2')).output)
        .to.include('1 failed, 1 passed')
        .and.include('uses it for other content');
    });
  });
});
