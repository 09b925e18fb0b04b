import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { bin, install, npm, tarball } from '../support/packed';
import { node } from '../support/process';
import { read, REPOSITORY, sandbox, write } from '../support/sandbox';

const USE = `
const workspace: Workspace = workspaceOf({});
const check: Promise<void> = assertTree(workspace.locate('dist'), '- a');
new FsManager({ filesystems: { mem: memoryFs }, keep: 'failed' }).register();
async function plain() { await using own = createWorkspace({ commands: true }); await own.step('a:', [['b']]); await own.close(); }
// @ts-expect-error
new FsManager({ keep: true });
workspace.nodeFs('mem').writeFileSync('a', String([check, contractTests, chaiFs, rcloneFs, s3Fs]));
`;
const IMPORTS = `import 'cucumber-fs/register';
import { assertTree, createWorkspace, FsManager, memoryFs, workspaceOf, type Workspace } from 'cucumber-fs';
import { chaiFs } from 'cucumber-fs/chai';
import { contractTests } from 'cucumber-fs/conformance';
import { rcloneFs } from 'cucumber-fs/rclone';
import { s3Fs } from 'cucumber-fs/s3';`;

async function loadsWithTypes() {
  write({
    'a.mts': IMPORTS + USE,
    'a.cts': IMPORTS + USE,
    'one-copy.mjs':
      "import { createRequire } from 'node:module'; import { FsManager } from 'cucumber-fs'; console.log(FsManager === createRequire(import.meta.url)('cucumber-fs').FsManager);",
  });
  const flags = [
    '--strict',
    '--noEmit',
    '--module',
    'node16',
    '--target',
    'es2022',
    '--typeRoots',
    `${REPOSITORY}/node_modules/@types`,
    '--types',
    'node',
  ];
  expect((await node(require.resolve('typescript/bin/tsc'), ...flags, 'a.mts', 'a.cts')).output).to.equal('');
  expect((await node('one-copy.mjs')).output).to.equal('true\n');
}

describe('installing', function () {
  this.timeout(600_000);

  it('goes from an empty folder through init to a green run, with nothing optional installed', async () => {
    install('@cucumber/cucumber@12', tarball());
    expect((await bin('cucumber-fs', 'init')).status).to.equal(0);
    expect((await bin('cucumber-js')).output).to.include('1 scenario (1 passed)');
    expect(['ssh2', '@aws-sdk', 'chai'].filter((name) => fs.existsSync(`node_modules/${name}`))).to.deep.equal([]);
    await loadsWithTypes();

    write({
      'peer.cjs':
        "require('cucumber-fs/sftp').sftpFs({ root: '/' }).stat('/').catch((error) => console.log(error.message))",
    });
    expect((await node('peer.cjs')).output).to.include('npm install --save-dev ssh2');
    write({ 'features/files.feature': 'Feature: F\nScenario: S\nGiven there is a file "a" in "mem" fs' });
    fs.rmSync('features/support', { recursive: true });
    expect((await bin('cucumber-js', '--require-module', 'cucumber-fs/register')).output).to.include(
      '1 scenario (1 passed)',
    );
  });

  it('takes less than 20 MB of the disk', () => {
    install(tarball());
    const blocks = fs
      .readdirSync('node_modules', { recursive: true })
      .map((name) => fs.lstatSync(`node_modules/${name}`).blocks);
    expect(blocks.reduce((sum, count) => sum + count * 512, 0)).to.be.within(1e6, 20e6);
    expect(read('node_modules/cucumber-fs/dist/memfs.licences.txt')).to.match(
      /^memfs [\d.]+ \(Apache-2.0\)$[^]*Apache License/m,
    );
  });

  for (const type of ['module', 'commonjs']) {
    it(`sets up a ${type} project that uses tsx`, async () => {
      write({ 'package.json': JSON.stringify({ type }), 'tsconfig.json': '{}' });
      install('@cucumber/cucumber@12', 'tsx', tarball());
      expect((await bin('cucumber-fs', 'init')).output).to.include('Wrote features/support/fs.ts');
      if (type === 'module') write({ 'features/support/a.ts': 'export const one: number = await Promise.resolve(1);' });
      expect((await bin('cucumber-js')).output).to.include('1 scenario (1 passed)');
    });
  }

  it('works from a git URL', async () => {
    const clone = `${sandbox.root}/clone`;
    const git = (cwd, ...args) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
        cwd,
        encoding: 'utf8',
        stdio: 'pipe',
      });
    for (const name of ['src', 'scripts', 'editor', 'package.json', 'package-lock.json', 'tsconfig.json', '.gitignore'])
      fs.cpSync(`${REPOSITORY}/${name}`, `${clone}/${name}`, { recursive: true });
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Copy']]) git(clone, ...args);
    install(`git+file://${clone}`);
    await loadsWithTypes();
  });

  it('is clean for publint and arethetypeswrong', () => {
    expect(npm(['exec', '--', 'publint', 'run', '--strict', tarball()], REPOSITORY)).to.include('All good');
    expect(npm(['exec', '--', 'attw', tarball()], REPOSITORY)).to.include('No problems found');
  });
});
