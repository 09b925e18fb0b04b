import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import { basePath, copyOnWrite, fromNodeFs, memoryFs, osFs } from '../../../src/index';
import { s3Fs } from '../../../src/s3';
import { sftpFs } from '../../../src/sftp';
import { processTag } from '../../../src/core/undo/owners';
import { needs } from '../../support/capabilities';
import { withLimits } from '../../support/direct';
import { makeOnOtherDevice, OTHER_DEVICE } from '../../support/disk-capabilities';
import { CLI, CUCUMBER, link, node, start, until } from '../../support/process';
import { fails, files, passes, run, runFeature, scenarios } from '../../support/run';
import { failure, startS3InMemory } from '../../support/s3-in-memory';
import { picture, read, sandbox, unprivileged, write } from '../../support/sandbox';
import { startSftp } from '../../support/sftp';
import { backupsIn, leavesNoTrace, takeDisplaced } from '../../support/traces';

const WRITES = 'Given there is a file "config" with content "step"';
const saveByRename = (name, content) => () => [write({ draft: content }), fs.renameSync('draft', name)];
const elsewhere = () => (process.env.CUCUMBER_FS_BACKUPS = makeOnOtherDevice());

/** Each is steps, with the user's or a program's deeds among them, and what must be displaced. */
const CASES = {
  'a save in place, of the same size and at once': [[WRITES, files({ config: 'mine' })], ['config: mine']],
  'a save by renaming': [[WRITES, saveByRename('config', 'mine')], ['config: mine']],
  'a save after a step set only the time': [
    ['Given file "config" was modified at "2001-02-03"', files({ config: 'mine' })],
    ['config: mine'],
  ],
  'a new file in a directory that a step removed': [
    ['Given there is no directory "src"', files({ 'src/deep/new': 'mine' })],
    ['src/deep/new: mine'],
  ],
  "a new file beside a step's own": [
    ['Given there are these files in "out":\n- a: step\n- b/c: step', files({ 'out/b/d': 'mine', 'out/a': 'more' })],
    ['out/a: more', 'out/b/d: mine'],
  ],
  'a save that a later step writes over': [[WRITES, files({ config: 'mine' }), WRITES], ['config: mine']],
  'a save by renaming that a later step writes over': [
    [WRITES, saveByRename('config', 'mine'), WRITES],
    ['config: mine'],
  ],
  'a save that a later step appends to': [
    [WRITES, files({ config: 'mine' }), 'And I append to "config":\nstep'],
    ['config: mine'],
  ],
  'a save that a later step removes': [
    [WRITES, files({ config: 'mine' }), 'And there is no file "config"'],
    ['config: mine'],
  ],
  'a file that a later step removes from a new directory': [
    ['Given there is a directory "out"', files({ 'out/f': 'mine' }), 'And there is no directory "out"'],
    ['out/f: mine'],
  ],
  'each of several saves, once': [
    [WRITES, ...['first', 'second', 'first'].flatMap((config) => [files({ config }), WRITES])],
    ['config: first', 'config: second'],
  ],
  'a file, and later a directory of its name': [
    [
      'Given there is a directory "out"',
      files({ 'out/f': 'file' }),
      'And there is no file "out/f"',
      files({ 'out/f/g': 'below' }),
    ],
    ['out/f/g: below', 'out/f: file'],
  ],
  'nothing where only steps wrote': [
    [
      'Given I append to "config":\nmore',
      'And I replace "more" with "less" in "config"',
      'And I copy "src" to "out/copy"',
      'And I move "out/copy" to "out/moved"',
      'And there are these files in "out":\n- a: step\n- b/c',
      'And there is a file "out/a" with content "again"',
      'And file "src/main" was modified at "2001-02-03"',
      'And there is a file "src/main"',
      'And I sync "out" to "src"',
      'And there is no directory "out/b"',
    ],
    [],
  ],
};

describe('what no step wrote is displaced', () => {
  beforeEach(() => {
    write({ config: 'original', 'src/main': 'original' });
    for (const name of ['config', 'src/main']) fs.utimesSync(name, 1e9, 1e9);
  });

  for (const [name, [steps, displaced]] of Object.entries(CASES))
    it(name, () => leavesNoTrace(() => passes(...steps), displaced));

  async function expectCases(options, prefix, parent) {
    const before = picture();
    for (const [name, [steps, displaced]] of Object.entries(CASES)) {
      await scenarios({ options }).passes(...steps);
      const found = takeDisplaced(parent).map((line) => line.replace(prefix, ''));
      expect([picture(), found], name).to.deep.equal([before, displaced]);
    }
  }

  it('through a layer over the disk', () => expectCases({ defaultFilesystem: basePath(osFs(), '.') }, ''));

  it('through a look-alike of node:fs', () =>
    expectCases({ defaultFilesystem: basePath(fromNodeFs(fs), sandbox.project) }, /^[^/]+\/(?:.*\/project\/)?/));

  needs('modes').it('over SFTP', async () => {
    const server = await startSftp();
    const defaultFilesystem = sftpFs({ ...server.connection, root: sandbox.project });
    await expectCases({ defaultFilesystem }, /^sftp_\/[^/]+\//).finally(() => server.stop());
  });

  it('on S3, whatever its key, and with a warning where it may not be read', async () => {
    const bucket = await startS3InMemory();
    const { passes } = scenarios({ options: { defaultFilesystem: s3Fs({ client: bucket.client, bucket: 'bucket' }) } });
    try {
      bucket.put('config');
      const before = bucket.picture();
      const saves = () => ['config', 'out/../../up', 'out/dir/'].forEach((key) => bucket.put(key, { body: 'mine' }));
      await passes(WRITES, 'And there is a file "out/a"', saves);
      expect([bucket.picture(), takeDisplaced()]).to.deep.equal([
        before,
        ['s3_/bucket/config: mine', 's3_/bucket/out/._/._/up: mine', 's3_/bucket/out/dir: mine'],
      ]);

      const denyReading = () => (bucket.intercept = ({ action }) => action === 'GET' && failure(403, 'AccessDenied'));
      const { warnings } = await passes('Given there is a file "out/a"', denyReading);
      expect(warnings).to.include('No copy of "s3://bucket/out/a" is kept, since it cannot be read');
      expect(bucket.picture()).to.deep.equal(before);
    } finally {
      bucket.stop();
    }
  });

  it('from the layer of a copyOnWrite on the disk, and never from memory', async () => {
    write({ 'layer/': '' });
    const saves = (workspace) => workspace.fs().write('/main', Buffer.from('mine'));
    for (const [layer, displaced] of [
      [basePath(osFs(), 'layer'), ['layer/main: mine']],
      [memoryFs(), []],
    ]) {
      const { passes } = scenarios({ options: { defaultFilesystem: copyOnWrite(basePath(osFs(), 'src'), layer) } });
      await leavesNoTrace(() => passes('Given there is a file "main"', saves), displaced);
    }
  });

  it('a save between the backup and the write of a step', async () => {
    const { copyFileSync } = fs;
    fs.copyFileSync = (...args) => [copyFileSync(...args), (fs.copyFileSync = copyFileSync), write({ config: 'mine' })];
    await leavesNoTrace(() => passes(WRITES), ['config: mine']).finally(() => (fs.copyFileSync = copyFileSync));
  });

  it('a file that the program moved onto its own copy', async () => {
    await passes('Given I copy "config" to "config.1"', () => fs.renameSync('config', 'config.1'));
    expect(takeDisplaced()).to.deep.equal(['config.1: original']);
  });

  it('a file that a step moves from a new directory to a temporary one', () =>
    leavesNoTrace(
      () =>
        passes(
          'Given there is a directory "out"',
          files({ 'out/f': 'mine' }),
          'And the working directory is temporary',
          'And I move "$TEST_DIR/out/f" to "f"',
          files({ built: 'goes with the temporary directory' }),
        ),
      ['out/f: mine'],
    ));

  it('a save through another hard link', () => {
    fs.linkSync('config', 'twin');
    const steps = [WRITES, files({ twin: 'mine' }), 'And there is a file "twin"'];
    return leavesNoTrace(() => passes(...steps), ['config: mine']);
  });

  needs('links').it('a link, through which nothing is written later', () => {
    const steps = [
      'Given there is a symlink "out/own" to "nowhere"',
      () => fs.symlinkSync(`${sandbox.project}/src`, 'out/link'),
      'And there is no file "out/link"',
      files({ 'out/link/f': 'mine' }),
    ];
    return leavesNoTrace(() => passes(...steps), ['out/link/f: mine', `out/link: ${sandbox.project}/src`]);
  });

  unprivileged('from a directory that is shut, and not a shut file of a step', () => {
    const steps = [
      'Given there are these files in "out":\n- own \'perm:"0000"\': step',
      () => [write({ 'out/shut/f': 'mine' }), fs.chmodSync('out/shut', 0)],
    ];
    return leavesNoTrace(() => passes(...steps), ['out/shut/f: mine']);
  });

  unprivileged('or else stays, with its original in the backup', async () => {
    write({ [`${backupsIn(sandbox.tmp)}/displaced/`]: '' });
    fs.chmodSync(`${backupsIn(sandbox.tmp)}/displaced`, 0o500);
    const { message } = await run([WRITES, files({ config: 'mine' })]);
    expect(message).to.include('could not be put back').and.include('npx cucumber-fs restore');
    expect([read('config'), read(`${/The originals are in (.+)\. Remove/.exec(message)[1]}/1`)]).to.deep.equal([
      'mine',
      'original',
    ]);
  });

  needs(OTHER_DEVICE).it('to another device, smallest first, with a warning past the limit', async () => {
    const parent = elsewhere();
    try {
      await expectCases({}, '', parent);
      await withLimits({ displacedBytes: 10 }, async () => {
        const built = files({ 'out/a-large': '12345678', 'out/b': '123', 'out/c': '1234' });
        const { warnings } = await passes('Given there is a directory "out"', built);
        expect(warnings).to.include('No copy is kept of 1 file that no step wrote').and.include('a-large"');
      });
      expect([takeDisplaced(parent), fs.existsSync('out')]).to.deep.equal([['out/b: 123', 'out/c: 1234'], false]);
    } finally {
      fs.rmSync(parent, { recursive: true });
    }
  });

  needs(OTHER_DEVICE, '/proc').it("and not a step's file that is copied back from another device", async () => {
    const parent = elsewhere();
    // While it is open, its copy cannot happen to get the same inode.
    const descriptor = fs.openSync('src/main', 'r');
    try {
      await passes('Given there is a file "src/main" with content "step"', 'And there is no directory "src"');
      expect([takeDisplaced(parent), read('src/main')]).to.deep.equal([[], 'original']);

      await passes(
        'Given there is a file "out/copy" with content "same"',
        saveByRename('out/copy', 'same'),
        'And there is no directory "out"',
      );
      expect(takeDisplaced(parent)).to.deep.equal(['out/copy: same']);
    } finally {
      fs.closeSync(descriptor);
      fs.rmSync(parent, { recursive: true });
    }
  });

  needs('/proc', 'signals that can be caught').it(
    "to its run's folder, also by a worker whose parent has died",
    async () => {
      link();
      write({
        'features/a.feature': 'Feature: F\nScenario: S\nGiven there is a file "a"\nAnd the user saves, and waits',
        'features/steps.mjs': `import fs from 'node:fs'; import { Given } from '@cucumber/cucumber'; import 'cucumber-fs/register';
        Given('the user saves, and waits', { timeout: -1 }, () => (fs.writeFileSync('a', 'mine'), new Promise((resolve) => setTimeout(resolve, 50_000))));`,
      });
      const { child, ended } = start([CUCUMBER, '--parallel', '2']);
      await until(() => fs.existsSync('a') && read('a') === 'mine');
      const tag = processTag(child.pid);
      child.kill('SIGKILL');
      await ended;
      expect(fs.readdirSync(`${backupsIn(sandbox.tmp)}/displaced`).join()).to.include(`.${tag}.`);
      expect(takeDisplaced()).to.deep.equal(['a: mine']);
    },
  );

  it('for the last three runs, of which no run complains, and restore says where', async () => {
    link();
    const scenario = (name) => `Scenario: S\nGiven there is a file "${name}"\nAnd the user saves "${name}"\n`;
    write({
      'features/a.feature': `Feature: F\n${scenario('a')}${scenario('b')}`,
      'features/steps.mjs': `import fs from 'node:fs'; import { Given } from '@cucumber/cucumber'; import 'cucumber-fs/register';
        Given('the user saves {string}', (name) => fs.writeFileSync(name, process.env.RUN));`,
    });
    for (const run of [1, 2, 3, 4]) {
      process.env.RUN = `run ${run}`;
      expect(await node(CUCUMBER, ...(run === 3 ? ['--parallel', '2'] : []))).to.include({ status: 0, stderr: '' });
    }
    const { status, stdout } = await start([CLI, 'restore'], { cwd: path.resolve('src') }).ended;
    const newest = /displaced, from the last 3 runs.*\n {2}(.+)/.exec(stdout)[1];
    expect(stdout).to.include(`${path.sep}project${path.sep}a\n`);
    expect([status, read(path.join(newest, sandbox.project.replace(':', ''), 'a'))]).to.deep.equal([0, 'run 4']);
    expect(takeDisplaced()).to.deep.equal(['a', 'b'].flatMap((name) => [2, 3, 4].map((run) => `${name}: run ${run}`)));
  });
});

describe('an update of snapshots', () => {
  const matches = (what, snapshot) => `Then ${what} should match the snapshot "snapshots/${snapshot}"`;
  beforeEach(() => {
    write({ 'snapshots/cli/help.txt': 'mine', 'snapshots/cli/a': 'old', 'out/a': 'new', file: 'new' });
    process.env.CUCUMBER_FS_UPDATE = '1';
  });

  it('displaces what is stale and what it replaces', async () => {
    const { warnings } = await passes(matches('directory "out"', 'cli'));
    expect(warnings).to.include('snapshots/cli   (without 1 stale file, such as "help.txt")');
    expect(fs.readdirSync('snapshots/cli')).to.deep.equal(['a']);
    expect(takeDisplaced()).to.deep.equal(['snapshots/cli/a: old', 'snapshots/cli/help.txt: mine']);
  });

  it('never puts a file in place of a folder that holds anything', async () => {
    await leavesNoTrace(() => fails(matches('file "file"', 'cli'), 'the folder "snapshots/cli", which holds 2 files'));
    write({ 'snapshots/cli/sub/kept.log': 'mine', 'out/sub': '' });
    for (const before of [[], ['Given I ignore files matching "*.log"']])
      await leavesNoTrace(() =>
        fails([...before, matches('directory "out"', 'cli')], '"snapshots/cli/sub"', '"kept.log"'),
      );
  });

  it('is refused where clean-up would undo it', async () => {
    for (const [step, snapshot] of [
      ['Given there is no directory "snapshots/cli"', 'cli'],
      ['Given there is a file "snapshots/new/README"', 'new/out'],
    ])
      await leavesNoTrace(() => fails([step, matches('directory "out"', snapshot)], 'clean-up would undo the update'));
  });

  it('takes no files from a snapshot that it then refuses as overlapping', async () => {
    const steps = [matches('directory "out"', 'cli'), matches('file "file"', 'cli/help.txt')];
    for (const order of [steps, steps.toReversed()]) {
      write({ file: 'mine' });
      const { message } = await runFeature(`Feature: F\n${order.map((step) => `Scenario: S\n${step}\n`).join('')}`);
      expect([message.includes('overlaps'), read('snapshots/cli/help.txt')]).to.deep.equal([true, 'mine']);
    }
  });
});

describe('backups', () => {
  const feature = (steps) => write({ 'features/a.feature': `Feature: F\nScenario: S\n${steps.join('\n')}\n` });
  beforeEach(() => {
    link();
    write({
      'features/fs.mjs': `import { FsManager } from 'cucumber-fs'; new FsManager({ commands: true }).register();`,
    });
  });

  it('outlive a command that empties its temporary directory', async () => {
    delete process.env.CUCUMBER_FS_BACKUPS;
    const empties = `for (const n of fs.readdirSync(process.argv[1])) fs.rmSync(path.join(process.argv[1], n), { recursive: true, force: true })`;
    write({ 'src/main': 'original', config: 'original' });
    feature([
      'Given there is no directory "src"',
      `When I successfully run \`node -e "${empties}" '${os.tmpdir()}'\``,
      'And there is a file "config"',
    ]);
    await leavesNoTrace(async () => expect((await node(CUCUMBER)).output).to.include('1 scenario (1 passed)'));
  });

  for (const [where, choose, ...capabilities] of [
    ['on the device of the project', () => undefined],
    ['on another device', elsewhere, OTHER_DEVICE],
  ]) {
    needs('sh', ...capabilities).it(
      `${where} take 1,500 hard-linked files under a limit of 1,024 open ones`,
      async () => {
        const parent = choose();
        write({ 'store/': '', 'linked/': '', 'new/': '' });
        for (let i = 0; i < 1500; i++) {
          write({ [`store/${i}`]: 'original', [`new/${i}`]: 'step' });
          fs.linkSync(`store/${i}`, `linked/${i}`);
        }
        feature(['Given I copy "new" to "linked"', 'Then file "linked/1499" should contain "step"']);
        const run = () =>
          start(['-c', 'ulimit -n 1024 && exec "$@"', 'sh', process.execPath, CUCUMBER], { program: 'sh' }).ended;
        try {
          await leavesNoTrace(async () => expect((await run()).output).to.include('1 scenario (1 passed)'));
        } finally {
          if (parent) fs.rmSync(parent, { recursive: true });
        }
      },
    );
  }
});
