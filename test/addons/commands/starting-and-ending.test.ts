// Where Windows needs work of ours for what other systems do themselves. Each test has a meaning on both.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { lastCommand } from '../../../src/index';
import { asWindowsStarts } from '../../../src/addons/commands/windows/programs';
import { executables, isRunning, js, leavesChild, STAYS } from '../../support/commands';
import { until } from '../../support/process';
import { files, run, scenarios, TEMPORARY } from '../../support/run';
import { isWindows, sandbox, write } from '../../support/sandbox';

const options = { commands: true };
const { passes, fails } = scenarios({ options }, [TEMPORARY]);
const setPath = (value) => `Given I set the environment variable "PATH" to "${value}"`;

describe('the search for a program on Windows', () => {
  const at = (name) => path.resolve(name);
  function found(words, ...directories) {
    const env = { PATH: directories.map(at).join(path.delimiter), PATHEXT: '.EXE;.JS;.CMD', SYSTEMROOT: at('Windows') };
    return asWindowsStarts({ words: words.split(' '), cwd: process.cwd(), env }).words;
  }
  const there = (...names) => executables(Object.fromEntries(names.map((name) => [name, ''])));

  it('goes by PATH, then by PATHEXT, and last to the working directory', () => {
    there('tool.exe', 'own.exe', 'a/tool.js', 'a/tool.exe/inside', 'a/tool', 'b/tool.exe', 'b/tool.cmd', 'c/tool.exe');
    expect(found('tool x', 'a', 'b', 'c')).to.deep.equal([at('b/tool.exe'), 'x']);
    expect(found('tool.exe', 'c', 'b')).to.deep.equal([at('c/tool.exe')]);
    expect([found('own', 'a'), found('./tool', 'b')]).to.deep.equal([[at('own.exe')], [at('tool.exe')]]);
    expect(() => found('inside', 'a')).to.throw('ENOENT');
    expect(() => found('a/tool.js')).to.throw('EACCES');
  });

  it('follows a #! line, with its options, but not in a circle', () => {
    there('bin/lang.exe');
    write({ a: '#!/usr/bin/env -S lang "-x y"\r\n', b: '#! /opt/lang -e\n', 'bin/loop': '#!/bin/loop\n' });
    expect(found('./a z', 'bin')).to.deep.equal([at('bin/lang.exe'), '-x y', at('a'), 'z']);
    expect(found('./b', 'bin')).to.deep.equal([at('bin/lang.exe'), '-e', at('b')]);
    expect(() => found('loop', 'bin')).to.throw('ENOENT');
  });

  it("passes over WSL's bash, and finds that of Git", () => {
    const wsl = ['Windows/System32', 'Local/Microsoft/WindowsApps'];
    there(...wsl.map((directory) => `${directory}/bash.exe`), 'Git/cmd/git.exe', 'Git/bin/bash.exe', 'msys/bash.exe');
    expect(() => found('bash', ...wsl)).to.throw('ENOENT');
    expect(found('bash', ...wsl, 'Git/cmd')).to.deep.equal([at('Git/bin/bash.exe')]);
    expect(found('bash', ...wsl, 'Git/cmd', 'msys')).to.deep.equal([at('msys/bash.exe')]);
    expect(found('Windows/System32/bash')).to.deep.equal([at('Windows/System32/bash.exe')]);
  });
});

describe('starting a command', () => {
  const SCRIPT = 'When I run the following commands:\necho hi';

  it('falls back from bash to sh, and says what to install without either', async () => {
    executables({ 'only/sh': '#!/usr/bin/env node\nconsole.log("by sh")' });
    fs.copyFileSync(process.execPath, path.join('only', path.basename(process.execPath)));
    await passes(setPath('$TEST_DIR/only'), SCRIPT, 'Then it should pass with exactly "by sh"');
    await fails(
      [setPath('$TEST_DIR/none'), SCRIPT],
      '"sh" was not found',
      ...(isWindows ? ['install Git for Windows'] : []),
    );
  });

  it('is not misled by a script of the same name in the working directory', () =>
    passes(files({ 'node.js': '' }), 'When I run `node -p 6*7`', 'Then it should pass with exactly "42"'));

  it('gives echo its words as they are', () =>
    passes(
      'Given I ignore line endings',
      `When I successfully run \`echo a  'b & c' '>' '(^)'\``,
      'And I successfully run `echo "" x`',
      'Then the output should contain exactly "a b & c > (^)\\n x"',
      'When I successfully run `mkdir "a b"`',
      'Then there should be only these files:\n- a b:',
    ));

  it("goes through an installed package's shim", async () => {
    executables({
      'node_modules/.bin/tool': '#!/bin/sh\nexec node "$(dirname "$0")/../tool.js" "$@"',
      'node_modules/.bin/tool.cmd': '@node "%~dp0..\\tool.js" %*\r\n',
      'node_modules/tool.js': 'console.log(process.argv.slice(2).join("|")); process.exitCode = 1',
    });
    await passes(
      'When I run `tool "a b" "c&d"`',
      'Then the exit status should be 1',
      'And the output should contain exactly "a b|c&d"',
    );
  });
});

describe('stopping a command', () => {
  const { kill } = process;
  let pid;
  const notePid = () => (pid = Number(fs.readFileSync(`${sandbox.root}/pid`, 'utf8')));
  const writesPid = (of) => `fs.writeFileSync('$TEST_DIR/../../pid', String(${of}.pid)); console.log('up')`;
  const starts = (code) => [js(code, ' in the background'), 'And I wait for the output to contain "up"', notePid];
  const losesTaskkill = () => (process.env.SystemRoot = sandbox.home);

  afterEach(async () => {
    process.kill = kill;
    if (pid && isRunning(pid)) process.kill(pid, 'SIGKILL');
    await until(() => !pid || !isRunning(pid));
    pid = undefined;
  });

  it('ends it without taskkill, and says that its children were out of reach', async () => {
    const { warnings } = await passes(
      ...starts(`${writesPid('process')}; ${STAYS}`),
      losesTaskkill,
      'And I stop the command started last',
      async (workspace) => expect([isRunning(pid), (await lastCommand(workspace)).status]).to.deep.equal([false, 143]),
    );
    expect(warnings).to.match(isWindows ? /a process that it started may still run \(taskkill failed: .*ENOENT/ : /^$/);
  });

  it('fails where it goes on running', async () => {
    const refuses = () => {
      process.kill = (target, signal) => {
        if (signal === 0) return kill(target, 0);
        throw Object.assign(new Error('kill EPERM'), { code: 'EPERM' });
      };
    };
    const { message, warnings } = await scenarios({ options }).fails(
      [
        ...starts(`process.chdir(os.homedir()); ${writesPid('process')}; ${STAYS}`),
        losesTaskkill,
        refuses,
        'And I terminate the command started last',
      ],
      'The command could not be ended',
    );
    for (const text of [message, warnings]) expect(text).to.include(`still runs as process ${pid}`);
  });

  for (const [which, rest] of [
    ['that runs', STAYS],
    ['that has exited', ''],
  ]) {
    it(`passes only once the child of one ${which} has ended`, async () => {
      const steps = starts(`${leavesChild(STAYS)}; ${writesPid('child')}; ${rest}`);
      const { message } = await run([...steps, losesTaskkill, 'And I stop the command started last'], { options });
      expect(message).to.match(isWindows ? /has ended, but a process that it started still runs/ : /^$/);
      expect(isRunning(pid)).to.equal(isWindows);
    });
  }
});
