import fs from 'node:fs';
import { expect } from 'chai';
import { HANGING_STEP, interruptNpmTest, INTERRUPTIONS } from '../support/in-terminal';
import { install, tarball } from '../support/packed';
import { THIS_PLATFORM } from '../support/platforms';
import { start, until } from '../support/process';
import { picture, read, sandbox, write } from '../support/sandbox';

const CUCUMBER = 'node_modules/@cucumber/cucumber/bin/cucumber.js';

// The hooks come first by name, and are CommonJS where the steps are ESM.
const HOOKS = `
const assert = require('node:assert');
const fs = require('node:fs');
const { After, Before, Given, setWorldConstructor, World, world } = require('@cucumber/cucumber');
const { workspaceOf } = require('cucumber-fs');
setWorldConstructor(class extends World {});
Before(() => assert.equal(workspaceOf(world).cwd, workspaceOf(world).expand('$TEST_DIR')));
Given(/^there should be a file "(.*)\\.first"$/, function (path) { assert.equal(path, workspaceOf(this).cwd); });
After(function () { assert.ok(fs.existsSync(workspaceOf(this).cwd)); });
`;
const STEPS = `
import assert from 'node:assert';
import fs from 'node:fs';
import { Given } from '@cucumber/cucumber';
import { FsManager, workspaceOf } from 'cucumber-fs';
new FsManager({ commands: true, variables: { TWO: 'two words' }, chdir: process.env.CHDIR }).register();
Given('I am in {string}', function (path) { assert.equal(path, workspaceOf(this).cwd); });
Given('there is a file "last"', () => {});
Given('one {word}', (word) => assert.ok(word));
Given('it fails once', () => { const mark = process.env.HOME + '/failed'; const failed = fs.existsSync(mark); fs.writeFileSync(mark, ''); assert.ok(failed); });
Given('it hangs', { timeout: -1 }, () => new Promise((resolve) => { fs.writeFileSync(process.env.HOME + '/ready', ''); setTimeout(resolve, 50000); }));
Given('it exits once the other hangs', () => new Promise(() => setInterval(() => fs.existsSync(process.env.HOME + '/ready') && process.exit(7), 20)));
`;
const SCENARIO = (n) => `Scenario: ${n}
  Given there is a file "own/a" with content:
    """
    ${n}
    """
  And the working directory is temporary
  And I am in "$CWD"
  And there should be a file "$CWD.first"
  And there is a file "last"
  When I successfully run \`touch made\`
  Then there should be only these files:
    """
    - made: ""
    """
  When I run \`sh -c 'echo Name?; read name; echo Hello $name; cat'\` in a terminal
  And I type "${n}"
  Then the screen should contain "Hello ${n}"
  When I successfully run \`sh -c 'echo named > /dev/stdout'\`
  Then the output should contain "named"
  And within 1 second, file "$TEST_DIR/own/a" should contain "${n}"
  And there should be no file "m" in "mem" fs
  Given there is a file "m" in "mem" fs
`;

for (const version of [10, 11, 12, 13]) {
  describe(`Cucumber ${version}`, function () {
    this.timeout(600_000);

    it('runs the packed package in every mode', async () => {
      // Cucumber 13 refuses Node 20.
      const node24 = `node-${process.platform === 'darwin' ? 'bin-darwin' : 'linux'}-${process.arch}`;
      install(
        `@cucumber/cucumber@${version}`,
        tarball(),
        '@lydell/node-pty@1',
        '@xterm/headless@6',
        ...(version === 13 ? [`${node24}@24`] : []),
      );
      const program = version === 13 ? `${sandbox.project}/node_modules/${node24}/bin/node` : process.execPath;
      const launch = (...args) => start([CUCUMBER, ...args], { program });
      const cucumber = async (...args) => (await launch(...args).ended).output;
      const only = (steps, ...args) => (
        write({ 'one.feature': `Feature: F\nScenario: S\n${steps}` }),
        launch('one.feature', '--import', 'features/*js', ...args)
      );
      write({ 'features/a.cjs': HOOKS, 'features/b.mjs': STEPS, 'own/a': 'original' });
      write({
        'features/all.feature': `\ufeffFeature: F\n${[1, 2, 3, 4].map(SCENARIO).join('')}`.replaceAll('\n', '\r\n'),
      });
      const before = picture('own');

      for (const args of [[], ['--parallel', '2'], ['--order', 'random:7']])
        expect(await cucumber(...args)).to.include('4 scenarios (4 passed)');
      expect(await cucumber('--dry-run')).to.include('4 scenarios (4 skipped)');
      const usage = JSON.parse((await launch('--dry-run', '--format', 'usage-json').ended).stdout);
      const usesOf = (text) =>
        usage
          .filter(({ matches }) => matches.some((match) => match.text === text))
          .map(({ uri }) => uri.split('/').at(-1));
      expect(['there should be a file "$CWD.first"', 'there is a file "last"'].map(usesOf)).to.deep.equal([
        ['a.cjs'],
        ['b.mjs'],
      ]);
      if (version > 11) expect(await cucumber('--shard', '1/2')).to.include('2 scenarios (2 passed)');
      expect(
        (
          await only('Given the working directory is temporary\nAnd I am in "$CWD"\nAnd it fails once', '--retry', '1')
            .ended
        ).status,
      ).to.equal(0);
      const elsewhere = `Given there is a file "own/a"\nAnd the platform is not ${THIS_PLATFORM}\nThen there should be a file "b"`;
      expect((await only(elsewhere).ended).output).to.include('1 scenario (1 skipped)');
      const failures = {
        'Given one $TWO': 'no longer matches',
        'Then there should be no file "x"\n* there is a file "x"': 'Then there should be a file "x"',
        'Then within 1 second, there should be a file "x.first"': "exclude: ['file-exists']",
        'Given there is a file "x" with content:': 'needs a doc string',
        'Then there should be a file "own/b"': '"own" holds: a',
      };
      for (const [step, phrase] of Object.entries(failures))
        expect((await only(step).ended).output)
          .to.include(phrase)
          .and.include('1 scenario (1 failed)');
      expect([picture('own'), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);

      const differs = 'Then there should be only these files in "own":\n"""\n- b\n"""';
      write({ 'one.feature': `Feature: F\nScenario: S\n${differs}` });
      const coloured = await start(
        [CUCUMBER, 'one.feature', '--import', 'features/*js', '--parallel', '2', '--format', 'json:report.json'],
        { program, env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: '1' } },
      ).ended;
      expect(coloured.stdout).to.include('\x1b[32m+ a   unexpected').and.include('\x1b[31m- b   missing');
      expect(coloured.stdout.split('unexpected')).to.have.length(2);
      expect(read('report.json')).to.include('+ a   unexpected').and.not.include('\\u001b');
      if (version < 13) return;

      for (const [step, phrase] of [
        ['Given there is a file "x" with content:', 'both a doc string and a table'],
        ['Then there should be no file "x"', 'takes no doc string or table'],
      ])
        expect((await only(`${step}\n"""\na\n"""\n| b |`).ended).output).to.include(phrase);

      expect(await cucumber('--parallel', '2')).to.include('still point at the project');
      process.env.CHDIR = 'always';
      expect(await cucumber('--parallel', '2'))
        .to.include('4 failed')
        .and.include('Run without --parallel');
      delete process.env.CHDIR;

      const hangs =
        'Given there is a file "own/a"\nAnd the working directory is temporary\nAnd I run `sleep 60` in a terminal\nAnd it hangs';
      const { child, ended } = only(hangs, '--parallel', '2');
      await until(() => fs.existsSync(`${sandbox.home}/ready`));
      child.kill('SIGINT');
      expect((await ended).signal).to.equal('SIGINT');
      expect([picture('own'), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);

      write({
        'waits.mjs': `import 'cucumber-fs/register';${HANGING_STEP}`,
        'one.feature': `Feature: F\n${['own', 'new'].map((name) => `Scenario: S\nGiven there is no directory "${name}"\nAnd I copy "node_modules/yaml" to "${name}"\nAnd it waits for the user\n`).join('')}`,
      });
      for (const interrupt of Object.values(INTERRUPTIONS)) {
        await interruptNpmTest(`${program} ${CUCUMBER} one.feature --import waits.mjs --parallel 2`, interrupt, 2);
        expect([picture('own'), fs.existsSync('new')]).to.deep.equal([before, false]);
      }

      const exits = 'Given there is a file "own/b"\nAnd it exits once the other hangs';
      for (const scenarios of [
        [hangs, exits],
        [exits, hangs],
      ]) {
        fs.rmSync(`${sandbox.home}/ready`);
        expect((await only(scenarios.join('\nScenario: T\n'), '--parallel', '2').ended).output).to.include(
          'exited unexpectedly',
        );
        expect([picture('own'), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
      }
    });
  });
}
