import fs from 'node:fs';
import { expect } from 'chai';
import { beginChange, isChangeUnderWay } from '../../../src/core/util/changing';
import { assertAbsent, assertFile, createFile, createWorkspace, memoryFs, within } from '../../../src/index';
import { link, node } from '../../support/process';
import { fails, passes, run, TEMPORARY } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';

const messageOf = (promise) =>
  promise.then(
    () => 'passes',
    ({ message }) => message,
  );

describe('createWorkspace', () => {
  const made = [];
  const open = (options) => made[made.push(createWorkspace(options)) - 1];
  afterEach(() => Promise.all(made.splice(0).map((workspace) => workspace.close())));

  it('leaves the process where it is, undoes once, and then refuses steps and operations', async () => {
    write({ own: 'original' });
    const workspace = open();
    await workspace.step('there is no file "own"');
    await workspace.step('the working directory is temporary');
    const [{ cwd }, at] = [workspace, workspace.locate('a')];
    await createFile(at);
    expect(process.cwd()).to.equal(sandbox.project);
    await Promise.all([workspace[Symbol.asyncDispose](), workspace.close()]);
    expect([read('own'), fs.existsSync(cwd)]).to.deep.equal(['original', false]);
    expect(await messageOf(workspace.step('there should be no file "a"'))).to.include('workspace is closed');
    expect(await messageOf(assertAbsent(at))).to.include('workspace is closed');
  });

  it('lets one workspace at a time move the process', async () => {
    const workspace = open({ chdir: 'auto', aruba: true });
    expect(process.cwd()).to.equal(workspace.cwd).and.not.equal(sandbox.project);
    expect(() => open({ chdir: 'always' })).to.throw('a process has only one directory');
    expect(open().cwd).to.equal(sandbox.project);
    await workspace.close();
    expect(process.cwd()).to.equal(sandbox.project);
  });

  it("starts in Aruba's directory on a filesystem that cannot make it at once", async () => {
    const workspace = open({ aruba: true, defaultFilesystem: memoryFs });
    expect(await messageOf(createFile(workspace.locate('a')))).to.include('Await a step first');
    await workspace.step('an empty file named "a"');
    expect(workspace.cwd).to.match(/^\/cucumber-fs/);
    await assertFile(workspace.locate('~/a'));
  });

  it("refuses to update a snapshot that overlaps another workspace's", async () => {
    write({ 'out/a': 'one' });
    process.env.CUCUMBER_FS_UPDATE = '1';
    try {
      const first = open();
      await first.step('file "out/a" should match the snapshot "snapshots/out/inner"');
      await first.close();
      const refusal = await messageOf(open().step('directory "out" should match the snapshot "snapshots/out"'));
      expect([refusal.includes('it overlaps'), read('snapshots/out/inner')]).to.deep.equal([true, 'one']);
    } finally {
      delete process.env.CUCUMBER_FS_UPDATE;
    }
  });

  it('says what is wrong with a call of step', async () => {
    const workspace = open({ defaultFilesystem: memoryFs, steps: { exclude: ['directory-exists'] } });
    const changed = 'only these files should have changed:';
    for (const [args, phrase] of [
      [[5], 'as a string'],
      [['pigs fly'], '"pigs fly" is not one of'],
      [['the file "a" must not exist'], 'The nearest are:\n  file "a" should not exist'],
      [['there should be more than 2 files matching "*"'], 'at least 3 files matching'],
      [['not every file matching "*" should contain "x"'], '"npx cucumber-fs steps" lists them'],
      [['I run `ls`'], 'Set the option commands: true'],
      [['an empty file named "a"'], 'Set the option aruba: true'],
      [['there should be a directory "a"'], `"steps" leaves out its id, 'directory-exists'`],
      [['there should be no file "a"', ''], 'takes no doc string or table'],
      [['there should be no file "a"', undefined, { not: true }], 'no third argument'],
      [['there should be these files:'], 'needs a doc string as the second argument'],
      [['within 1 second, there should be these files:'], 'needs a doc string'],
      [['there should be these files:', [['a']]], 'needs a doc string'],
      [[changed, '| added | a |'], 'needs a table as the second argument'],
      ...[[], [[]], ['a'], [{ a: 'b' }], [['a', 'b'], ['c']]].map((rows) => [[changed, rows], 'one or more rows']),
    ])
      expect(await messageOf(workspace.step(...args)), JSON.stringify(args)).to.include(phrase);
  });

  it('refuses set-up under Then, and after it', async () => {
    const workspace = open({ defaultFilesystem: memoryFs });
    const refused = [];
    for (const keyword of ['And ', 'Then ', 'And ', '* ', 'But ', 'Given ', 'And ', 'Then ', ''])
      if ((await messageOf(workspace.step(`${keyword}there is a file "a"`))).includes('could never fail'))
        refused.push(keyword);
    expect(refused.join('')).to.equal('Then And * But Then ');
  });

  it('runs steps in order, and fails at close for those that nothing awaited', async () => {
    const workspace = open();
    void workspace.step('the working directory is temporary');
    void workspace.step('there is a file "a"');
    void workspace.step('there should be no file "a"');
    void within(workspace, 0.05, () => assertFile(workspace.locate('b')));
    const handled = messageOf(workspace.step('there should be a file "c"'));
    const message = await messageOf(workspace.close());
    expect(message).to.include('"a" should not exist').and.include('"b" does not').and.include('Put "await"');
    expect([message.includes('"c" does not'), await handled]).to.satisfy(([again, own]) => !again && own !== 'passes');
    expect([fs.existsSync(workspace.cwd), fs.existsSync('a')]).to.deep.equal([false, false]);
  });

  it('fails and cleans up where neither the step is awaited nor the workspace closed', async () => {
    link();
    write({
      own: 'original',
      'script.cjs': `const workspace = require('cucumber-fs').createWorkspace();
        workspace.step('there is no file "own"');
        workspace.step('there should be a file "own"');`,
    });
    const { status, stderr } = await node('script.cjs');
    expect([status, read('own')]).to.deep.equal([1, 'original']);
    expect(stderr).to.include('Put "await"').and.include('script.cjs:3:');
  });

  it('takes turns on a shared filesystem, which the last workspace closes', async () => {
    let closes = 0;
    const shared = Object.assign(memoryFs(), { close: async () => void closes++ });
    const [first, second] = [open({ defaultFilesystem: shared }), open({ defaultFilesystem: shared })];
    await first.step('there is a file "a" with content:', 'first');
    const waiting = messageOf(second.step('there is a file "a" with content:', 'second'));
    await new Promise((resolve) => setTimeout(resolve, 50));
    await first.step('file "a" should contain "first"');
    await first.close();
    expect([await waiting, closes]).to.deep.equal(['passes', 0]);
    await second.close();
    expect([await shared.stat('/a'), closes]).to.deep.equal([undefined, 1]);
  });

  it("does not take another workspace's change for its own", async () => {
    let finish;
    const changing = within(open(), 1, () => new Promise((resolve) => (finish = resolve)).then(beginChange()));
    await within(open(), 0, () => void expect(isChangeUnderWay()).to.equal(false)).finally(finish);
    await changing;
  });
});

describe('workspace.step in a scenario', () => {
  it("shares the scenario's files", async () => {
    await passes(TEMPORARY, (workspace) => workspace.step('there is a file "a"'), 'Then there should be a file "a"');
    await fails([(workspace) => workspace.step('there should be a file "a"')], '"a" does not exist', __filename);
    await fails([(workspace) => workspace.close()], 'closed by its runner');
  });

  it('fails the scenario where nothing awaited it', async () => {
    const forgetful = (workspace) => void workspace.step('within 0.1 seconds, there should be a file "a"');
    expect((await run([forgetful])).message)
      .to.include('"a" does not exist')
      .and.include('Put "await"');
  });
});
