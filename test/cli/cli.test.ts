import fs from 'node:fs';
import { expect } from 'chai';
import { listSteps } from '../../src/cli/steps';
import { has } from '../support/capabilities';
import { CLI, CUCUMBER, link, node, start } from '../support/process';
import { passes } from '../support/run';
import { picture, read, REPOSITORY, write } from '../support/sandbox';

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

  it('prints a tree that passes', async () => {
    write({ 'd/@a/b.txt': 'one\ntwo\n', 'd/x.log': '', 'd/bin': Buffer.of(0) });
    expect((await node(CLI, 'tree', 'd', '-i', '*.log')).stdout).to.equal('- "@a":\n    - b.txt\n- bin\n');
    const { stdout } = await node(CLI, 'tree', 'd', '--content', ...(has('modes') ? ['--permissions'] : []));
    expect(stdout).to.include(': |\n        one');
    expect(stdout.includes('perm:')).to.equal(has('modes'));
    await passes(`Then there should be only these files in "d":\n${stdout}`);
  });

  it('lists sentences with an example each', async () => {
    const { stdout } = await node(CLI, 'steps', 'SYMLINK');
    expect(stdout)
      .to.include('there is a symlink "P" FS to "Q"   (create-symlink)')
      .and.include('Given there is a symlink "current" to "dist"')
      .and.not.include('I run');
  });

  it('finds sentences by meaning', () => {
    const found = {
      delete: 'there is no file|directory',
      rename: 'I copy|move',
      exists: '(file-exists)',
      code: '(exit-status',
      'folder size': '(size)',
      'Then the folder "out" is gone': 'Nearest sentences:\n  directory "out" should not exist',
      'I execute "ls"': 'I run `ls`   (needs commands: true)',
    };
    for (const [words, phrase] of Object.entries(found)) expect(listSteps(words).join('\n'), words).to.include(phrase);
    expect(() => listSteps('When I click "Save"')).to.throw('No step has');
  });

  for (const steps of ['features/steps/own.js', 'elsewhere/own.js']) {
    it(`leaves $CWD alone in the steps of a suite that has ${steps}`, async () => {
      link();
      write({
        'features/own.feature': 'Feature: F\nScenario: S\nThen "$CWD" is four characters',
        [steps]: `require('@cucumber/cucumber').Then('{string} is four characters', (text) => require('assert').equal(text.length, 4));`,
      });
      await node(CLI, 'init');
      const { output } = await node(CUCUMBER, '--require', 'features/support/fs.js', '--require', steps);
      expect(output).to.include('2 scenarios (2 passed)');
    });
  }

  it('registers with a second copy of Cucumber as the docs say', async () => {
    link();
    const copy = 'node_modules/@cucumber/cucumber';
    fs.cpSync(`${REPOSITORY}/${copy}`, copy, { recursive: true });
    // The copy finds its own dependencies in this checkout.
    const options = { env: { ...process.env, NO_COLOR: '1', NODE_PATH: `${REPOSITORY}/node_modules` } };
    const runWith = async (call) => {
      write({
        'features/a.feature': 'Feature: F\nScenario: S\nThen there should be a directory "features"',
        'features/fs.js': `const { FsManager } = require('cucumber-fs');\n${call}`,
      });
      return (await start([`${copy}/bin/cucumber.js`], options).ended).output;
    };
    expect(await runWith('new FsManager().register()')).to.include("instance of Cucumber that isn't running");
    const [, documented] = /`(new FsManager\(\)\.register\(require.*?)`/.exec(
      read(`${REPOSITORY}/docs/reference/api.md`),
    );
    expect(await runWith(documented)).to.include('1 scenario (1 passed)');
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
    'TypeScript without a loader': process.features.typescript
      ? [{ 'tsconfig.json': '{}' }, 'features/support/fs.mts', 'import {']
      : [{ 'tsconfig.json': '{}' }, 'features/support/fs.js', 'require('],
    'TypeScript and ESM without a loader': [
      { 'tsconfig.json': '{}', 'package.json': '{"type":"module"}' },
      `features/support/fs.${process.features.typescript ? 'ts' : 'js'}`,
      'import {',
    ],
    'steps of its own': [
      {
        'cucumber.json': '{"default":{"paths":["e2e/**/*.feature"],"import":["e2e/steps/*.mjs"]}}',
        'e2e/steps/own.mjs': '',
      },
      'e2e/steps/fs.mjs',
      'expandAllSteps: false',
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
