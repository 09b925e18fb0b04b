import fs from 'node:fs';
import { expect } from 'chai';
import { CLI, CUCUMBER, link, node } from '../support/process';
import { passes } from '../support/run';
import { onPosix, picture, read, REPOSITORY, write } from '../support/sandbox';

describe('the command line', () => {
  it('has help and a version, and names a slip', async () => {
    expect((await node(CLI, '--help')).stdout).to.include('Usage: cucumber-fs');
    expect((await node(CLI, '--version')).stdout.trim()).to.equal(
      JSON.parse(read(`${REPOSITORY}/package.json`)).version,
    );
    const slips = {
      tre: 'Did you mean "tree"?',
      'tree gone': '"gone" does not exist',
      'tree --colour': '--colour',
      'init now': 'does not take "now"',
      'steps zebra': 'No step has',
    };
    for (const [args, phrase] of Object.entries(slips)) {
      const { status, stderr } = await node(CLI, ...args.split(' '));
      expect([status, stderr.includes(phrase)], stderr).to.deep.equal([1, true]);
    }
  });

  onPosix('prints a tree that passes', async () => {
    write({ 'd/@a/b.txt': 'one\ntwo\n', 'd/x.log': '', 'd/bin': Buffer.of(0) });
    expect((await node(CLI, 'tree', 'd', '-i', '*.log')).stdout).to.equal('- "@a":\n    - b.txt\n- bin\n');
    const { stdout } = await node(CLI, 'tree', 'd', '--permissions', '--content');
    expect(stdout).to.include('perm:').and.include(': |\n        one');
    await passes(`Then there should be only these files in "d":\n${stdout}`);
  });

  it('lists sentences with an example each', async () => {
    const { stdout } = await node(CLI, 'steps', 'SYMLINK');
    expect(stdout)
      .to.include('there is a symlink "P" FS to "Q"   (create-symlink)')
      .and.include('Given there is a symlink "current" to "dist"')
      .and.not.include('I run');
  });

  const PROJECTS = {
    CommonJS: [{ 'package.json': '{}' }, 'features/support/fs.js', 'require('],
    ESM: [{ 'package.json': '{"type":"module"}' }, 'features/support/fs.js', 'import {'],
    'ts-node': [
      {
        'package.json': '{"devDependencies":{"ts-node":"*"}}',
        'tsconfig.json': '{"compilerOptions":{"module":"node16","skipLibCheck":true}}',
      },
      'features/support/fs.ts',
      'import {',
    ],
    'ts-node and ESM': [
      {
        'package.json': '{"type":"module","devDependencies":{"ts-node":"*"}}',
        'tsconfig.json': '{"compilerOptions":{"module":"node16","skipLibCheck":true}}',
      },
      'features/support/fs.ts',
      'import {',
    ],
    'TypeScript without a loader': [{ 'tsconfig.json': '{}' }, 'features/support/fs.js', 'require('],
    'steps of its own': [
      {
        'cucumber.json': '{"default":{"paths":["e2e/**/*.feature"],"import":["e2e/steps/*.mjs"]}}',
        'e2e/steps/own.mjs': '',
      },
      'e2e/steps/fs.mjs',
      "import 'cucumber-fs/register'",
    ],
  };
  for (const [kind, [project, supportFile, phrase]] of Object.entries(PROJECTS)) {
    it(`sets up a project with ${kind}, and overwrites nothing`, async () => {
      link('ts-node', 'typescript', '@types/node');
      write(project);
      expect((await node(CLI, 'init')).stdout).to.include(`Wrote ${supportFile}`);
      expect(read(supportFile)).to.include(phrase);
      expect((await node(CUCUMBER)).output).to.include('1 scenario (1 passed)');
      fs.appendFileSync(supportFile, '// mine');
      const before = picture();
      expect((await node(CLI, 'init')).stdout).not.to.include('Wrote');
      expect(picture()).to.deep.equal(before);
    });
  }
});
