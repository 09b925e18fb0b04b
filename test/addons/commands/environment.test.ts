import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { markRunStart } from '../../../src/core/filesystem/machine/run-start';
import { lastCommand } from '../../../src/index';
import { unsetBundlerVariables } from '../../../src/addons/commands/bundler';
import { has as can, needs } from '../../support/capabilities';
import { executables, isRunning, STAYS } from '../../support/commands';
import { CLI, CUCUMBER, link, node, start } from '../../support/process';
import { files, scenarios, TEMPORARY } from '../../support/run';
import { isWindows, picture, sandbox, write } from '../../support/sandbox';

const { passes, fails } = scenarios({ options: { commands: true, variables: { TOKEN: 'secret' } } }, [TEMPORARY]);
const aruba = scenarios({ options: { aruba: true } });

const set = (name, value) => `Given I set the environment variable "${name}" to "${value}"`;
const says = (line, text) => [
  `When I successfully run \`${line}\``,
  `Then the stdout should contain exactly:\n${text}`,
];
const has = (expected) =>
  says(
    `node -p "JSON.stringify(process.env, '${Object.keys(expected)}'.split(','))"`,
    JSON.stringify(expected).replaceAll('$', '<regexp:[$]/>'),
  );
/** The programs a, b and c give these words: each run by a step, and where there is one, by a shell. */
const eachSays = (words) => [
  ...['a', 'b', 'c'].map((name) => `When I successfully run \`${name}\``),
  `Then the stdout should contain exactly:\n${words.replaceAll(' ', '\n')}`,
  ...(can('sh')
    ? [
        'When I run `sh -c "echo $(a) $(b) $(c)"`',
        `Then the stdout of the last command should contain exactly "${words}"`,
      ]
    : []),
];
const program = (code) => `#!/usr/bin/env node\nconsole.log(${code})`;

describe('environment variables', () => {
  it('lead from a temporary directory neither to the project nor to the prefix that npm exports', async () => {
    const before = { ...process.env };
    Object.assign(process.env, { INIT_CWD: sandbox.project, npm_config_prefix: path.join(sandbox.home, 'global') });
    try {
      await passes(...says('node -p process.env.INIT_CWD', '$CWD'));
      await passes('Given I reset current directory', ...says('node -p process.env.INIT_CWD', '$TEST_DIR'));
      await passes(
        'Given the home directory is temporary',
        ...says('node -p process.env.npm_config_prefix', 'undefined'),
      );
    } finally {
      for (const name of ['INIT_CWD', 'npm_config_prefix'])
        if (name in before) process.env[name] = before[name];
        else delete process.env[name];
    }
  });

  it('are not expanded in a line, and that warns, but ~ is a temporary home', async () => {
    const MAKES = (word) =>
      `When I successfully run \`node -e "fs.mkdirSync(process.argv[1], { recursive: true })" ${word}\``;
    const HOME = 'Given the home directory is temporary';
    const expanded = await passes(
      HOME,
      MAKES('~/a'),
      'Then there should be a directory "~/a"',
      MAKES("'~/b'"),
      'Then there should be a directory "./~/b"',
    );
    expect(expanded.warnings).to.equal('');
    expect((await passes(MAKES('~/a'))).warnings).to.include('gets "~" as plain text');
    expect((await passes(HOME, MAKES('$HOME/a'))).warnings).to.include('gets "$HOME" as plain text');
  });

  it('take their own name as their present value', () => {
    Object.assign(process.env, { A: 'a', OTHER: 'o', TOKEN: 'inherited' });
    return passes(
      set('A', '[$A|${A}|\\$A|$AB|$OTHER]'),
      'And I set the environment variables to:\n| B | 1$B |\n| B | $B-2 |',
      set('TOKEN', '$TOKEN'),
      set('constructor', '$constructor!'),
      ...has({ A: '[a|a|$A|$AB|$OTHER]', B: '1-2', TOKEN: 'secret', constructor: '!' }),
    );
  });

  it('are appended to, prepended to and unset', () => {
    Object.assign(process.env, { A: 'a', GONE: 'x', AGAIN: 'x' });
    return passes(
      'Given I append "\\"1" to the environment variable "A"',
      'And I prepend "say "0" " to the environment variable "A"',
      'And I append the values to the environment variables:\n| note | value | variable |\n| x | 2 | A |\n| y | b | B |',
      'And I prepend the value to the environment variable:\n| B | a |',
      'And I unset the environment variable "GONE"',
      'And I unset the environment variable "AGAIN"',
      'And I append "new" to the environment variable "AGAIN"',
      ...has({ A: 'say "0" a"12', B: 'ab', GONE: undefined, AGAIN: 'new' }),
      () => expect(process.env.GONE).to.equal('x'),
    );
  });

  it('are refused where they cannot be', async () => {
    await fails('Given I unset the environment variable "A=1"', 'cannot be the name');
    await fails('Given I set the environment variables to:\n| a | b | c |', 'needs two columns');
  });

  it("take Aruba's quotes", () =>
    aruba.passes(
      set('A', '{"a":"b\\"c"}'),
      set('B', '"b"'),
      set('C', '\\"c\\"'),
      ...has({ A: '{"a":"b\\"c"}', B: '"b"', C: '"c"' }),
    ));

  it("are only PATH, what the platform needs and the scenario's own in a clean environment", () => {
    const NAMES = 'Object.keys(process.env).map((name) => name.toUpperCase()).join()';
    const added = execFileSync(process.execPath, ['-p', NAMES], { env: {}, encoding: 'utf8' }).match(/[^,\s]+/g) ?? [];
    const needed = isWindows ? ['COMSPEC', 'PATHEXT', 'TMP'] : [];
    const expected = new Set(['BEFORE', 'GIT_CEILING_DIRECTORIES', 'HOME', 'PATH', 'PWD', ...added, ...needed]);
    return passes(
      set('BEFORE', '1'),
      'And the environment is clean',
      set('HOME', '[$HOME]'),
      ...says('node -p process.env.HOME', '[]'),
      `When I successfully run \`node -p "${NAMES}"\``,
      async (workspace) =>
        expect((await lastCommand(workspace)).stdout.trim().split(',')).to.have.members([...expected]),
    );
  });

  it('keep their spelling, and differ by case only where the platform says so', () => {
    Object.assign(process.env, { my_Inherited: 'i', my_Twice: 'a', my_Gone: 'g' });
    return passes(
      set('my_own', 'o'),
      set('MY_twice', '$my_twice+'),
      'And I unset the environment variable "MY_GONE"',
      ...says(
        'node -p "Object.entries(process.env).filter(([name]) => /^my_/i.test(name)).sort().join(\' \')"',
        isWindows
          ? 'MY_twice,a+ my_Inherited,i my_own,o'
          : 'MY_twice,$my_twice+ my_Gone,g my_Inherited,i my_Twice,a my_own,o',
      ),
    );
  });

  it("move a program's home directory with HOME", async () => {
    const isThere = says('node -p "path.basename(os.homedir())"', 'other');
    await passes(set('HOME', '$CWD/other'), ...isThere);
    await passes('Given the home directory is temporary', set('HOME', '$CWD/other'), ...isThere);
    await passes(set('USERPROFILE', 'own'), set('HOME', '$CWD/other'), ...has({ USERPROFILE: 'own' }));
  });

  it('warn where one cannot be unset', async () => {
    const { warnings } = await passes(
      'Given I unset the environment variable "TEMP"',
      ...says('node -p "\'TEMP\' in process.env"', String(isWindows)),
    );
    expect(warnings.includes("Node gives every command the run's TEMP")).to.equal(isWindows);
  });

  it('go back to what they were before Bundler', () => {
    write({ 'gem/lib/bundler/setup.rb': '' });
    Object.assign(process.env, {
      BUNDLE_GEMFILE: 'Gemfile',
      GEM_HOME: 'vendor',
      BUNDLER_ORIG_GEM_HOME: 'BUNDLER_ENVIRONMENT_PRESERVER_INTENTIONALLY_NIL',
      GEM_PATH: 'vendor',
      BUNDLER_ORIG_GEM_PATH: 'gems',
      RUBYOPT: '-w -r/gem/lib/bundler/setup',
      RUBYLIB: [path.resolve('gem/lib'), 'mine'].join(path.delimiter),
    });
    const gone = { BUNDLE_GEMFILE: undefined, GEM_HOME: undefined, BUNDLER_ORIG_GEM_PATH: undefined };
    return aruba.passes(unsetBundlerVariables, ...has({ ...gone, GEM_PATH: 'gems', RUBYOPT: '-w', RUBYLIB: 'mine' }));
  });
});

describe("the project's programs", () => {
  const manifest = (fields) => write({ 'package.json': JSON.stringify({ name: '@me/tool', ...fields }) });

  for (const [form, fields] of Object.entries({
    'a string': { bin: './cli/tool' },
    'an object': { bin: { '@me/tool': 'cli/tool', unbuilt: 'dist/x.js', '..': 'x' } },
    'a directory': { directories: { bin: 'cli' } },
  })) {
    it(`run from ${form}, unchanged though not executable`, async () => {
      manifest(fields);
      write({ 'cli/tool': program('process.argv.slice(2).join("|")') });
      const before = picture();
      await passes(...says('tool "a b" * ""', 'a b|*|'));
      expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
    });
  }

  it('run from a shell, with their arguments and their status', async () => {
    manifest({ bin: { tool: 'a (b) & 100%/cli.js', unbuilt: 'x.js' } });
    write({ 'a (b) & 100%/cli.js': program('process.argv.slice(2).join("|")') + '; process.exitCode = 3' });
    const statusOf = (line) => `node -p "child_process.spawnSync('${line}', { shell: true, stdio: 'inherit' }).status"`;
    await passes(...says(statusOf('tool a b'), 'a|b\n3'));
    await passes(...says(statusOf('unbuilt'), '127'), 'And the stderr should contain "Build the project first."');
  });

  it('get any argument, from a project with any name, and are themselves stopped', async () => {
    write({ 'é 日本/package.json': '{"bin":{"tool":"cli.js"}}' });
    process.chdir('é 日本');
    markRunStart();
    write({ 'cli.js': `${program('JSON.stringify([process.pid, ...process.argv.slice(2)])')}; ${STAYS}` });
    await passes(
      "When I run `tool $'a\\nb' %PATH% '^\"&'` in the background",
      'And I wait for the output to contain "]"',
      'And I terminate the command started last',
      async (workspace) => {
        const [pid, ...args] = JSON.parse((await lastCommand(workspace)).stdout);
        expect([isRunning(pid), args]).to.deep.equal([false, ['a\nb', '%PATH%', '^"&']]);
      },
    );
  });

  needs('bash', 'links').it(
    'run from scripts and child processes, under their own name, with every variable',
    async () => {
      manifest({ bin: { tool: "it's a/cli.mjs" } });
      write({ "it's a/cli.mjs": program('process.argv[1].split("/").at(-1), process.env["A-B"]') });
      await passes(
        set('A-B', 'kept'),
        'When I run the following commands:\ntool',
        ...says(`node -e "child_process.execFileSync('tool', { stdio: 'inherit' })"`, 'tool kept\ntool kept'),
      );
    },
  );

  it('run by their #! line, or as they are', async () => {
    const texts = {
      crlf: '#!/usr/bin/env node\r\nconsole.log("ok")\r\n',
      spaced: '#! /usr/bin/env node\nconsole.log("ok")',
      ...(can('sh') && { shell: '#! /bin/sh -e\necho ok' }),
      flags: '#!/usr/bin/env -S node --title=ok\nconsole.log(process.title)',
      ...(can('/proc') && { binary: fs.readFileSync('/bin/sh') }),
    };
    manifest({ bin: Object.keys(texts) });
    write(texts);
    for (const name of Object.keys(texts)) await passes(...says(`${name} -c "echo ok"`, 'ok'));
  });

  it('warn of a missing #! line', async () => {
    manifest({ bin: 'cli.js' });
    write({ 'cli.js': 'console.log(1)' });
    expect((await passes(...says('tool', '1'))).warnings).to.include('will not start once npm has installed it');
  });

  it('say that they are not built', async () => {
    manifest({ bin: 'dist/cli.js' });
    executables({ 'node_modules/.bin/tool': program('"published"') });
    await fails('When I run `tool`', `${path.resolve('dist/cli.js')} does not exist. Build the project first.`);
  });

  needs('sh').it('run in a script once it has built them', async () => {
    manifest({ bin: 'dist/cli.js' });
    executables({ 'node_modules/.bin/tool': program('"published"') });
    const message = `${path.resolve('dist/cli.js')} does not exist. Build the project first.`;
    await passes(
      'When I run the following commands:\ntool\necho $?\nmkdir "$TEST_DIR/dist"\necho \'console.log(1)\' > "$TEST_DIR/dist/cli.js"\ntool',
      `Then the stderr should contain "${message}"`,
      'And the stdout should contain exactly "127\\n1"',
    );
  });

  it('come before installed ones, and after a stub', async () => {
    manifest({ bin: { a: 'a.js', unbuilt: 'x.js' } });
    write({ 'a.js': program('"own"') });
    const at = (directory, text, ...names) =>
      executables(Object.fromEntries(names.map((name) => [`${directory}/${name}`, program(`'${text}'`)])));
    at('node_modules/.bin', 'near', 'a', 'b');
    at('../node_modules/.bin', 'far', 'b', 'c');
    at('stubs', 'stub', 'a', 'b', 'unbuilt');
    const all = (text) => eachSays(text);
    await passes(...all('own near far'));
    await passes(set('PATH', `$TEST_DIR/stubs:${process.env.PATH}`), ...all('own near far'));
    await passes(set('PATH', '$PATH:$TEST_DIR/stubs'), ...all('own near far'));
    await passes(set('PATH', '$TEST_DIR/none:$TEST_DIR/stubs:${PATH}'), ...all('stub stub far'));
    await passes('Given I prepend "$TEST_DIR/stubs:" to the environment variable "PATH"', ...says('unbuilt', 'stub'));
    await fails(['Given I unset the environment variable "PATH"', 'When I run `a`'], 'was not found');
  });

  it("include bin/, exe/ and a directory of the scenario's under Aruba", async () => {
    executables({ 'bin/a': program('"bin"'), 'exe/b': program('"exe"'), 'bin/c': program('"bin"') });
    await fails('When I run `a`', 'was not found');
    await aruba.passes(
      'Given I look for executables in "stubs" within the current directory',
      'And an executable named "stubs/c" with:\n#!/usr/bin/env node\nconsole.log("stub")',
      'And I cd to "stubs"',
      ...eachSays('bin exe stub'),
    );
  });

  it('follow a change to package.json, and are not kept', async () => {
    write({ 'package.json': '{', 'cli.js': program('2') });
    const { warnings } = await scenarios({ options: { commands: true, keep: 'always' } }).passes(
      'When I successfully run `node -p 1`',
      () => manifest({ bin: 'cli.js' }),
      ...says('tool', '1\n2'),
    );
    expect(warnings).to.include('package.json are not used').and.not.include('Kept');
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  function runsTwice(code) {
    link();
    manifest({ bin: 'cli.js' });
    const twice = 'Scenario: a\nWhen I successfully run `tool`\n'.repeat(2);
    write({
      'cli.js': program(code),
      'features/fs.js': "new (require('cucumber-fs').FsManager)({ commands: true }).register();",
      'features/a.feature': `Feature: a\n${twice}`,
    });
  }

  it('leave nothing behind a parallel run', async () => {
    runsTwice('1');
    expect((await node(CUCUMBER, '--parallel', '2')).output).to.include('2 scenarios (2 passed)');
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  needs('signals that can be caught').it('leave nothing behind a run that is interrupted', async () => {
    runsTwice('process.kill(process.ppid)');
    expect((await node(CUCUMBER)).signal).to.equal('SIGTERM');
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  it('are not passed over where PATH cannot hold the temporary directory', async () => {
    manifest({ bin: { node: 'cli.js' } });
    process.env.TMPDIR = process.env.TEMP = `${sandbox.tmp}/a${path.delimiter}b`;
    write({ 'cli.js': program('1'), [`${process.env.TEMP}/`]: '' });
    await fails('When I run `node -v`', `Set ${isWindows ? 'TEMP' : 'TMPDIR'} to another directory`);
  });
});

describe("the run's NODE_OPTIONS", () => {
  const marks = (text) => `globalThis.marks = [...(globalThis.marks ?? []), "${text}"];`;
  beforeEach(() =>
    write({
      'node_modules/hook/package.json': '{"exports":{"dev":"./dev.mjs","import":"./esm.mjs","require":"./cjs.js"}}',
      'node_modules/hook/dev.mjs': marks('dev'),
      'node_modules/hook/esm.mjs': marks('esm'),
      'node_modules/hook/cjs.js': marks('cjs'),
      'my hooks/local.js': marks('local'),
      'loader.mjs': `export const load = (url, context, next) => url.endsWith('main.mjs') ? { format: 'module', source: 'console.log("loaded")', shortCircuit: true } : next(url, context);`,
    }),
  );
  const MAIN = files({ 'main.mjs': 'console.log(String(globalThis.marks))' });

  for (const [options, output] of Object.entries({
    '--import hook --require=hook': 'cjs,esm',
    '-C dev  --import=hook -r "./my hooks/local"': 'local,dev',
    '--no-warnings --import="./my hooks/local.js" --import node:os': 'local',
    '--loader ./loader.mjs': 'loaded',
    '--experimental-loader=./loader.mjs': 'loaded',
  })) {
    it(`work from another directory: ${options}`, () => {
      process.env.NODE_OPTIONS = options;
      return passes(MAIN, ...says('node main.mjs', output));
    });
  }

  it("give way to the scenario's own", async () => {
    process.env.NODE_OPTIONS = '-r hook';
    const own = [MAIN, files({ 'own.js': marks('own') })];
    await passes(...own, set('NODE_OPTIONS', '-r ./own.js'), ...says('node main.mjs', 'own'));
    await passes(...own, set('NODE_OPTIONS', '$NODE_OPTIONS -r ./own.js'), ...says('node main.mjs', 'cjs,own'));
  });

  it('let the feature of "init" pass', async () => {
    link();
    await node(CLI, 'init');
    const { output } = await start([CUCUMBER], { env: { ...process.env, NODE_OPTIONS: '--import hook' } }).ended;
    expect(output).to.include('1 scenario (1 passed)');
  });
});
