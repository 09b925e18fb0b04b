import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { lastCommand } from '../../../src/index';
import { needs, program } from '../../support/capabilities';
import { executables, js, SLEEP, started, STRACE, TERMINAL } from '../../support/commands';
import { link } from '../../support/process';
import { put, scenarios, TEMPORARY } from '../../support/run';
import { sandbox, write } from '../../support/sandbox';
import { warns } from '../../support/warnings';

const options = { commands: true, failOnWarning: true };
const TRACED = 'Given commands are traced';
const FILES = put({ 'config.json': '{}', '.env': 'TOKEN=1', 'src/a.js': '', 'src/b.js': '' });
const untraced = scenarios({ options }, [TEMPORARY, 'Given the home directory is temporary', FILES]);
const { passes, fails } = scenarios({ options }, [TEMPORARY, 'Given the home directory is temporary', FILES, TRACED]);
const sh = (script) => `When I successfully run the following script:\n${script}`;
const python = (code) => `When I successfully run \`/usr/bin/python3 -B -c "import os; ${code}"\``;
const PYTHON = program('/usr/bin/python3', '--version');
const INSIDE = 'Then nothing should have been written outside the working directory';
const was = (name, verb) => `Then file "${name}" should have been ${verb}`;
const wasNot = (name, verb) => `Then file "${name}" should not have been ${verb}`;

needs(STRACE).describe('in a traced command', () => {
  it('a read is seen, and a look at an entry is none', async () => {
    const steps = [sh('cat ./src/../config.json src/a.js; ls -l .env src')];
    await passes(
      ...steps,
      was('config.json', 'read'),
      wasNot('.env', 'read'),
      wasNot('src/b*', 'read'),
      wasNot('config.json', 'written'),
    );
    await fails(
      [...steps, was('.env', 'read')],
      '".env" was not read by a traced command',
      'these were read: config.json, src/a.js',
    );
    await fails(
      [...steps, wasNot('config.json', 'read')],
      '"config.json" was read by cat, in `cat ./src',
      'should not have been',
    );
    await fails([...steps, wasNot('src/**', 'read')], '"src/a.js" was read by cat');
    await fails([...steps, wasNot('src', 'read')], 'is a directory');
    await fails([...steps, wasNot('.evn', 'read')], '".evn" does not exist');
  });

  it('a file is read under any of its names', async () => {
    for (const script of [
      'ln -s .env l; cat l; rm l',
      'ln .env h; cat h; rm h',
      'mv .env x; cat x; mv x .env',
      'cd src; cat ../.env',
      'cat < .env',
      'cp .env /dev/null',
    ])
      await fails([sh(script), wasNot('.env', 'read')], '".env" was read');
    await fails([sh('mv src s; cat s/a.js; mv s src'), wasNot('src/a.js', 'read')], 'under an earlier or later name');
    await fails(
      [({ cwd }) => fs.linkSync(`${cwd}/.env`, `${cwd}/h`), sh('cat h'), wasNot('.env', 'read')],
      'through a hard link by cat',
    );
  });

  it('a read is seen where Node would use io_uring', () =>
    fails(
      [
        'Given I set the environment variable "UV_USE_IO_URING" to "1"',
        js("fs.readFile('.env', () => {})"),
        wasNot('.env', 'read'),
      ],
      'was read by node',
    ));

  it('a write is seen, and a file that is only opened passes neither check', async () => {
    for (const script of [
      'echo x > a',
      'echo x >> a',
      'cp config.json a',
      'echo x > t; mv t a',
      'mkdir d; echo > d/a; mv d/a .',
    ]) {
      await passes(sh(script), was('a', 'written'), wasNot('.env', 'written'));
      await fails([sh(script), wasNot('a', 'written')], '"a" was written by');
    }
    await fails([sh(': >> .env'), was('.env', 'written')], 'opened for writing by bash', 'no write was seen');
    await fails([sh(': >> .env'), wasNot('.env', 'written')], 'was opened for writing');
    await fails([sh('echo > a; rm a'), wasNot('a', 'written')], '"a" was written');
  });

  it('names may hold any character', async () => {
    const odd = 'a, "b" <c>) = 0\n\u00e9\\';
    const make = `fs.mkdirSync(${JSON.stringify(odd)}); process.chdir(${JSON.stringify(odd)}); fs.writeFileSync(Buffer.of(0xff), ''); fs.mkdirSync('d');`;
    await passes(
      put({ 'main.js': `const fs = require('fs'); ${make}` }),
      'When I successfully run `node main.js`',
      INSIDE,
    );
    await fails(
      [
        put({ 'main.js': `const fs = require('fs'); process.chdir(process.env.HOME); ${make}` }),
        'When I successfully run `node main.js`',
        INSIDE,
      ],
      '3 entries were changed',
      '/a, "b" <c>) = 0\\n\u00e9\\/d: made by node',
    );
  });

  it('every kind of change elsewhere is named, with its program', async () => {
    for (const [script, line] of [
      ['echo > ~/new; rm ~/new', /new: written by bash[^]*new: removed by rm/],
      ['mkdir ~/new', 'new: made by mkdir'],
      ['ln -s x ~/new', 'new: made by ln'],
      ['ln .env ~/new', 'new: made as a hard link by ln'],
      ['mv .env ~/new', 'new: put there by a rename by mv'],
      ['mv ~/old .', 'old: renamed away by mv'],
      ['chmod 600 ~/old', 'old: given another mode, owner or time by chmod'],
      ['touch -c ~/old', 'old: given another mode, owner or time by touch'],
      ['truncate -s 0 ~/old', 'old: written by truncate'],
      ['cd ~; (cd /; true); mkdir new', 'new: made by mkdir'],
      ['ln -s ~ l; mkdir l/new; rm l', 'new: made by mkdir'],
      ['ln -s ~/old l; chmod 600 l; rm l', 'old: given another mode'],
      ['ln ~/old h; echo >> h', 'old: written by bash'],
    ])
      await fails(['Given there is a file "~/old"', sh(script), INSIDE], 'changed outside the working directory', line);
  });

  it('a link that was there before is followed, or said to be unknown', async () => {
    const LINK = 'Given there is a symlink "l" to "$TEMP_HOME"';
    await fails([LINK, sh('mkdir l/new'), 'When I delete "l"', INSIDE], 'new: made by mkdir');
    await fails([LINK, sh('mkdir l/new; rm l'), INSIDE], 'used the link', 'where that led is not known');
  });

  it('devices, pipes, failed calls and the allowed directories do not count', () =>
    passes(
      () => execFileSync('mkfifo', [`${sandbox.root}/pipe`]),
      sh(
        `echo > /dev/null; echo x > /dev/stderr; echo | cat; mkdir -p ~; rm -f ~/none; echo > ${sandbox.root}/pipe & cat ${sandbox.root}/pipe; wait; rm -r src`,
      ),
      INSIDE,
      'Given the temp directory is temporary',
      sh('mkdir -p ~/.cache/tool; mktemp'),
      `${INSIDE} and "~/.cache" and "$TEMP_DIR"`,
      'Then nothing should have been written outside "." and "~" and "$TEMP_DIR"',
    ));

  needs(PYTHON).it('threads share a directory, and processes do not', async () => {
    const inThread = (call) => `import threading; t = threading.Thread(target=lambda: ${call}); t.start(); t.join()`;
    await fails(
      [python(`${inThread("os.chdir(os.environ['HOME'])")}; os.mkdir('new')`), INSIDE],
      'new: made by python3',
    );
    await passes(
      python("os.fork() or (os.chdir(os.environ['HOME']), os._exit(0)); os.wait(); os.mkdir('new')"),
      INSIDE,
    );
    await passes(python(inThread("os.execv('/bin/cat', ['cat', '.env'])")), was('.env', 'read'), INSIDE);
    await fails(
      [python("import socket; socket.socket(socket.AF_UNIX).bind(os.environ['HOME'] + '/new')"), INSIDE],
      'new: made by',
    );
  });

  it('calls of many threads and processes at once are all seen', async () => {
    const many =
      "Promise.all(Array.from({ length: 200 }, (_, i) => fs.promises.mkdir(os.homedir() + '/' + process.pid + '-' + i)))";
    await fails([sh(`for i in 1 2 3; do node -e "${many}" & done; wait`), INSIDE], '600 entries were changed');
  });

  it('an atomic replacement is told from any other', async () => {
    const ATOMIC = 'Then file "config.json" should have been replaced atomically';
    await passes(sh('echo x > t; mv t config.json; chmod 600 config.json'), ATOMIC);
    for (const [script, phrase] of [
      ['echo x > config.json', '"config.json": written by bash'],
      ['echo x > t; rm config.json; mv t config.json', 'removed by rm'],
      ['echo x > t; mv config.json old; mv t config.json', 'renamed away by mv'],
      ['exec 3> t; mv t config.json; echo x >&3', 'written by bash'],
      ['echo x > t', /No traced command replaced a file "config.json"[^]*these were written: t/],
    ])
      await fails([sh(script), ATOMIC], phrase);
  });

  it("a sweep's own temp directory is outside", () =>
    fails(
      [
        put({ 'main.js': "require('fs').mkdirSync(require('os').tmpdir() + '/leak')" }),
        `Then wherever \`node main.js\` is killed, ${INSIDE.slice(5)}`,
      ],
      'leak: made by node',
    ));

  it('faults and sweeps work, and their own files do not count', () =>
    passes(
      put({ 'main.js': "require('fs').writeFileSync('t', 'x'); require('fs').renameSync('t', 'config.json')" }),
      `Then wherever \`node main.js\` is killed, ${INSIDE.slice(5)}`,
      'Given writing "t" fails with EIO for commands',
      'When I run `node main.js`',
      'Then it should fail',
      INSIDE,
    ));
});

needs(STRACE).describe('a negative on a trace fails', () => {
  const NEGATIVES = [INSIDE, wasNot('.env', 'read'), wasNot('.env', 'written')];

  it('after a command that ran untraced, and without any command or trace', async () => {
    for (const negative of NEGATIVES) {
      await untraced.fails([sh('true'), TRACED, sh('true'), negative], '`true` ran untraced');
      await fails(negative, 'No command has been run');
      await untraced.fails([sh('true'), negative], 'Given commands are traced');
    }
  });

  it('while a command or its child still runs, and not once it is stopped', async () => {
    const RUNNING = `When I run \`${SLEEP}\` in the background`;
    for (const negative of NEGATIVES) await fails([RUNNING, negative], 'still runs');
    await fails([sh('sleep 30 > /dev/null 2>&1 &'), INSIDE], 'a process that it started still runs');
    for (const stop of ['terminate', 'stop'])
      await passes(RUNNING, `And I ${stop} the command started last`, ...NEGATIVES);
  });

  it('where the log is damaged', () => {
    const damage = (workspace) => {
      const [directory] = workspace.temporary.scratch();
      fs.appendFileSync(`${directory}/0.trace`, 'nonsense\n');
    };
    return fails([sh('true'), damage, INSIDE], 'has a line that cannot be read');
  });

  it('or warns, after a command that crashed unchecked', () =>
    warns({
      options: { commands: true },
      given: [TRACED, js('process.exit(3)')],
      step: INSIDE,
      says: 'status 3',
      atEnd: true,
    }));
});

needs(STRACE).describe('under a trace, as without it', () => {
  const results = [];
  const keep = async (workspace) => void results.push(await lastCommand(workspace));
  async function same(...steps) {
    results.length = 0;
    await scenarios({ options: { commands: true } }, [TEMPORARY]).passes(...steps, keep, TRACED, ...steps, keep);
    expect(results[1]).to.deep.equal(results[0]);
    return results[1];
  }

  it('a command has its status, input, output, arguments and environment', async () => {
    const shows =
      "console.error(process.argv0, process.env, String(fs.readFileSync(0))); fs.writeFileSync('/dev/stdout', 'out'); process.exitCode = 7";
    expect(await same(js(shows, ' with input "given"'))).to.include({ status: 7, stdout: 'out' });
    expect((await same(js("process.kill(process.pid, 'SIGKILL')"))).status).to.equal(137);
  });

  it('a signal reaches the program', async () => {
    const code = "process.on('SIGHUP', () => process.exit(5)); console.log('ready'); setTimeout(() => {}, 60000)";
    const steps = [js(code, ' in the background'), started('ready').replace('output', 'output of the last command')];
    expect((await same(...steps, 'When I send the signal "HUP" to the command started last')).status).to.equal(5);
  });

  needs(TERMINAL).it('it has its terminal, and Ctrl+C', async () => {
    const code =
      "process.on('SIGINT', () => process.exit(5)); console.log('tty', process.stdin.isTTY); setTimeout(() => {}, 60000)";
    const steps = [
      js(code, ' in a terminal'),
      started('tty true').replace('output', 'output of the last command'),
      'When I press Ctrl+C',
    ];
    expect((await same(...steps)).status).to.equal(5);
    await passes(...steps, 'Then the exit status should be 5', INSIDE);
  });

  it('a script without a #! line runs, and a missing program is an error', async () => {
    executables({ plain: 'echo "$1"' });
    expect((await same('When I run `$TEST_DIR/plain word`')).stdout).to.equal('word\n');
    await fails('When I run `no-such-program`', 'The program "no-such-program" was not found');
  });
});

needs('/proc', 'sh').describe('without a working strace, the step says', () => {
  it('how to install it', () => {
    process.env.PATH = sandbox.tmp;
    return untraced.fails(TRACED, 'apt-get install strace', 'skip');
  });

  it('how to skip on another system', () => {
    const platform = Object.getOwnPropertyDescriptor(process, 'platform');
    const pretend = () => void Object.defineProperty(process, 'platform', { value: 'darwin' });
    return untraced
      .fails([pretend, TRACED], 'needs Linux and strace', 'Given the platform is Linux')
      .finally(() => Object.defineProperty(process, 'platform', platform));
  });

  needs(STRACE).it('that ptrace is forbidden, as it is to a run that is traced itself', async () => {
    link();
    write({
      'inner.js':
        "require('cucumber-fs').createWorkspace({ commands: true }).step('commands are traced').catch((error) => console.log(error.message))",
    });
    await passes('When I run `node $TEST_DIR/inner.js`', 'Then the output should contain "This system forbids ptrace"');
  });
});
