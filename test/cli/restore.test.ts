import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { quote } from '../../src/core/util/words';
import { fromNative } from '../../src/core/filesystem/paths';
import { has, needs } from '../support/capabilities';
import { BIRTH_TIMES, PROCESS_AGES } from '../support/disk-capabilities';
import { CLI, CUCUMBER, link, node, start, until } from '../support/process';
import { isWindows, picture, read, sandbox, write } from '../support/sandbox';
import { backupsIn } from '../support/traces';

const SUPPORT = `
import fs from 'node:fs';
import { Given } from '@cucumber/cucumber';
import 'cucumber-fs/register';
Given('it is killed', () => process.kill(process.pid, 'SIGKILL'));
Given('it waits to be told', { timeout: -1 }, async () => {
  while (!fs.existsSync(process.env.HOME + '/go')) await new Promise((resolve) => setTimeout(resolve, 20));
});
`;
const NO_PROC = `
const fs = require('node:fs');
const { readFileSync } = fs;
fs.readFileSync = (path, ...rest) => readFileSync(String(path).startsWith('/proc/') ? '/nonexistent' : path, ...rest);
`;
const feature = (last) =>
  `Feature: F\nScenario: S\nGiven there is a file "a"\nAnd there is no directory "dir"\nAnd ${last}`;
const restore = (options, ...args) => start([CLI, 'restore', ...args], options).ended;

describe('cucumber-fs restore', () => {
  let before;
  const backups = () => backupsIn(sandbox.tmp);
  const folder = () => path.join(backups(), fs.readdirSync(backups())[0]);
  const editHeader = (change) => {
    const [header, ...rest] = read(`${folder()}/index.jsonl`).split('\n');
    write({ [`${folder()}/index.jsonl`]: [JSON.stringify(change(JSON.parse(header))), ...rest].join('\n') });
  };

  beforeEach(async () => {
    link();
    write({ 'features/fs.mjs': SUPPORT, 'features/a.feature': feature('it is killed'), a: 'one', 'dir/b': 'two' });
    write({ 'waits.feature': feature('it waits to be told') });
    before = picture();
    expect(await node(CUCUMBER)).to.include(isWindows ? { status: 1, stderr: '' } : { signal: 'SIGKILL' });
    expect(read('a')).to.equal('');
  });

  it('finds backups that other settings chose, and the next run warns of them', async () => {
    const env = { ...process.env, TMPDIR: sandbox.home, TEMP: sandbox.home, CUCUMBER_FS_BACKUPS: undefined };
    expect((await start([CUCUMBER, '--dry-run'], { env }).ended).stderr).to.include('could undo 2 changes');
    expect((await restore({ env })).stdout).to.include(`Put back ${path.join(sandbox.project, 'a')}`);
    expect(picture()).to.deep.equal(before);
  });

  needs(BIRTH_TIMES).it('follows a project that was renamed, from any directory in it', async () => {
    const renamed = `${sandbox.root}/renamed`;
    process.chdir(sandbox.root);
    fs.renameSync(sandbox.project, renamed);
    expect((await restore({ cwd: `${renamed}/features` })).status).to.equal(0);
    expect([picture(renamed), fs.existsSync(sandbox.project)]).to.deep.equal([before, false]);
  });

  it('knows the project under another spelling', async () => {
    const alias = has('names that ignore case') ? sandbox.project.toUpperCase() : `${sandbox.root}/alias`;
    if (!fs.existsSync(alias)) fs.symlinkSync(sandbox.project, alias, 'junction');
    editHeader(({ format, version }) => ({ format, version, project: fromNative(alias) }));
    await restore();
    expect(picture()).to.deep.equal(before);
  });

  it('says where it looked, and how to restore a project that it cannot recognise', async () => {
    editHeader((header) => ({ ...header, projectId: undefined }));
    const cwd = `${sandbox.root}/renamed`;
    expect((await restore({ cwd: sandbox.home })).stdout)
      .to.include(`Nothing to restore for this project, ${quote(sandbox.home)}. Looked in:\n  ${backups()}\n`)
      .and.include(`2 changes in ${quote(sandbox.project)}. Run restore there.`);

    process.chdir(sandbox.root);
    fs.renameSync(sandbox.project, cwd);
    expect((await restore({ cwd })).stdout).to.include(
      `which is gone. If this is that project, use: npx cucumber-fs restore ${quote(folder())}`,
    );
    expect((await restore({ cwd }, folder())).status).to.equal(0);
    expect(picture(cwd)).to.deep.equal(before);
    expect((await restore({ cwd }, 'dir')).stderr).to.include('"dir" is not a backup folder');
  });

  it('undoes the changes of runs that overlapped in the order that they were made', async () => {
    await restore();
    write({
      'slow.feature':
        'Feature: F\nScenario: S\nGiven there is a file "other"\nAnd it waits to be told\nAnd there is a file "a"\nAnd it is killed',
    });
    before = picture();
    const slow = start([CUCUMBER, '--import', 'features/fs.mjs', 'slow.feature']);
    await until(() => fs.existsSync('other'));
    await node(CUCUMBER);
    write({ [`${sandbox.home}/go`]: '' });
    await slow.ended;
    expect((await restore()).status).to.equal(0);
    expect(picture()).to.deep.equal(before);
  });

  it('names an index that it cannot read, and keeps its folder', async () => {
    fs.appendFileSync(`${folder()}/index.jsonl`, '{"numb\n');
    expect((await restore()).stdout).to.include(`The index in ${folder()} cannot be read`);
    expect(read(`${folder()}/1`)).to.equal('one');
  });

  needs('/proc').it('refuses the folder of a run under way', async () => {
    write({ a: 'since' });
    const running = start([CUCUMBER, '--import', 'features/fs.mjs', 'waits.feature']);
    await until(() => read('a') === '');
    const { stderr } = await restore({}, path.join(backups(), fs.readdirSync(backups()).sort().at(-1)));
    write({ [`${sandbox.home}/go`]: '' });
    await running.ended;
    expect(stderr).to.include(`Process ${running.child.pid} is still running`);
  });

  it('leaves a run under way alone, and waits for it where it has the same paths', async () => {
    write({ a: 'since' });
    const running = start([CUCUMBER, '--import', 'features/fs.mjs', 'waits.feature']);
    await until(() => read('a') === '');
    const restoring = restore();
    await delay(1000);
    write({ [`${sandbox.home}/go`]: '' });
    await running.ended;
    expect(await restoring)
      .to.include({ status: 0 })
      .and.have.property('stdout')
      .that.does.not.include('running');
    expect(picture()).to.deep.equal(before);
  });

  describe("where there is no /proc, and another process has the dead run's id", () => {
    let other;
    const withoutProc = (more) => ({
      env: { ...process.env, NODE_OPTIONS: `--require ${fromNative(sandbox.home)}/no-proc.cjs`, ...more },
    });
    beforeEach(() => {
      write({ [`${sandbox.home}/no-proc.cjs`]: NO_PROC });
      other = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 50000)']);
      fs.renameSync(folder(), path.join(backups(), `${Date.now() - 60_000}.${other.pid}-0.abc`));
    });
    afterEach(() => (other.kill(), once(other, 'exit')));

    needs(PROCESS_AGES).it('sees that it started later', async () => {
      await restore(withoutProc());
      expect(picture()).to.deep.equal(before);
    });

    it('says what it found where that cannot be told, and takes the folder', async () => {
      const blind = withoutProc({ PATH: sandbox.home });
      expect((await restore(blind)).stdout)
        .to.include(`Process ${other.pid} has 2 changes to undo in this project, and seems to be running`)
        .and.include(`npx cucumber-fs restore ${quote(folder())}`);
      expect(read('a')).to.equal('');
      await restore(blind, folder());
      expect(picture()).to.deep.equal(before);
    });
  });
});
