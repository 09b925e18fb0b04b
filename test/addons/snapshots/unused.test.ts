import fs from 'node:fs';
import { expect } from 'chai';
import { CUCUMBER, link, start } from '../../support/process';
import { picture, write } from '../../support/sandbox';

const scenario = (kind, path, snapshot) =>
  `Scenario: S\nThen ${kind} "${path}" should match the snapshot "${snapshot}"\n`;
const cucumber = (unused, ...args) =>
  start([CUCUMBER, ...args], { env: { ...process.env, CUCUMBER_FS_UNUSED: unused } }).ended;

describe('CUCUMBER_FS_UNUSED', () => {
  beforeEach(() => {
    link();
    write({
      'features/support/fs.js': "require('cucumber-fs/register');",
      'features/a.feature': `Feature: F\n${scenario('file', 'out/a', 'snapshots/cli/a')}${scenario('directory', 'out', 'snapshots/out')}`,
      'out/a': '',
      'snapshots/cli/a': '',
      'snapshots/out/a': '',
      'snapshots/.gitattributes': '',
      'snapshots/jest/a.test.js.snap': '',
      'other/snapshots/never-used': '',
    });
  });

  for (const args of [[], ['--parallel', '2'], ['--exit']])
    it(`lists what no step used, and fails the run, with [${args}]`, async () => {
      expect((await cucumber('1', ...args)).status).to.equal(0);
      write({ 'snapshots/cli/old': '', 'snapshots/gone/a': '', 'snapshots/gone/b/c': '' });
      const before = picture();
      const { status, stderr } = await cucumber('1', ...args);
      expect(stderr).to.include('as a snapshot:\n  snapshots/cli/old\n  snapshots/gone/\nNothing was deleted.');
      expect([status, picture()]).to.deep.equal([1, before]);
      expect((await cucumber('', ...args)).status).to.equal(0);
    });

  it('says where a failure may be the reason', async () => {
    fs.rmSync('out/a');
    write({
      'features/a.feature': `Feature: F\n${scenario('directory', 'out', 'snapshots/out')}Then there should be a file "x"\n`,
    });
    expect((await cucumber('1')).stderr).to.include('snapshots/cli/\nThe run failed');
  });

  it('is refused where no runner tells of the end', async () => {
    const code = `require('cucumber-fs').createWorkspace().step('file "out/a" should match the snapshot "snapshots/cli/a"')`;
    const { stderr } = await start(['-e', code], { env: { ...process.env, CUCUMBER_FS_UNUSED: '1' } }).ended;
    expect(stderr).to.include('works only under cucumber-js');
  });
});
