import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../../support/capabilities';
import { isRunning, PLAIN_TERMINAL, TERMINAL, TRUE } from '../../../support/commands';
import { runWithSupport } from '../../../support/foreign-run';
import { CUCUMBER, link, start, until } from '../../../support/process';
import { scenarios } from '../../../support/run';
import { read, sandbox, write } from '../../../support/sandbox';

const STAYS = 'setInterval(() => {}, 1000);';
const RAW = 'process.stdin.setRawMode(true);';

/** The steps that run this JavaScript, in which `say` writes to stdout. */
const program = (source, how = 'in a terminal') => [
  () => write({ 'app.js': `const say = (text) => process.stdout.write(text);\n${source}` }),
  `When I run \`node app.js\` ${how}`,
];
const shows = (text, how) => program(`say(${JSON.stringify(text)})`, how);

const [withTerminal, withPlainOne] = [needs(TERMINAL), needs(PLAIN_TERMINAL, 'sh')];

describe('a terminal', () => {
  const { passes, fails } = scenarios({ options: { commands: true } });
  const hasty = scenarios({ options: { commands: true, commandTimeout: 0.8 } });

  describe('runs a command', () => {
    withTerminal.it('with a size and a kind of its own', async () => {
      Object.assign(process.env, { TERM: 'dumb', COLUMNS: '7' });
      const source = `const { stdin, stdout, stderr, env } = process;
        console.log(stdin.isTTY, stderr.isTTY, stdout.getWindowSize().join(), env.TERM, env.COLUMNS)`;
      await passes(
        ...program(source),
        'Then the screen should be:\ntrue true 80,24 xterm-256color undefined',
        'When I set the environment variable "TERM" to "vt100"',
        ...program(source, 'in a terminal of 100 columns and 10 rows'),
        'Then the screen should be:\ntrue true 100,10 vt100 undefined',
      );
    });

    withPlainOne.it('whose status and output can be checked, but not its stderr', async () => {
      const both = program('console.log("one"); console.error("\\x1b[1mtwo\\x1b[m"); process.exitCode = 3');
      await passes(...both, 'Then the exit status should be 3', 'And the output should contain exactly "one\\ntwo"');
      for (const check of ['not contain "two"', 'not contain anything', 'contain "one"'])
        await fails([...both, `Then the stderr should ${check}`], 'a terminal does not keep it apart');
      await fails(
        [...program(`say('up'); ${STAYS}`), 'And I press Ctrl+C', 'Then it should pass'],
        'was ended by SIGINT (status 130)',
        'screen:\n    up^C',
      );
    });

    withPlainOne.it('and loses none of what it writes as it exits', async () => {
      write({ text: `${'a line of text\n'.repeat(3000)}SECRET` });
      await passes(
        ...Array(8).fill(['When I run `cat text` in a terminal', 'Then it should pass with "SECRET"']).flat(),
      );
    });

    it('or says why not, as over pipes', async () => {
      write({ plain: '', orphan: '#!/no/such/interpreter\n', 'folder/': '' });
      fs.chmodSync('orphan', 0o755);
      const cases = {
        absent: 'not found',
        './plain': 'not executable',
        './orphan': /#!|which runs "\.\/orphan"/,
        './folder': 'not executable',
      };
      for (const [name, phrase] of Object.entries(cases)) {
        const said = async (how) => (await fails(`When I run \`${name}\` ${how}`, phrase)).message.split('\n', 2);
        expect(await said('in a terminal')).to.deep.equal(await said('interactively'));
      }
      await fails(`When I run \`${TRUE}\` in a terminal of 0 columns and 5 rows`, '2 to 1000 columns');
      await fails([`When I run \`${TRUE}\``, 'Then the screen should not contain "x"'], 'There is no screen');
    });

    withPlainOne.it('and answers its questions', () =>
      passes(
        ...program(`${RAW} let heard = ''; say('ab\\x1b[6n\\x1b]11;?\\x07\\x1b[18t');
          process.stdin.on('data', (text) => (heard += text).endsWith('t') && say(heard.replaceAll('\\x1b', '')))`),
        'Then the screen should be:\nab[1;3R]11;rgb:0000/0000/0000\\[8;24;80t',
      ),
    );
  });

  withPlainOne.describe('takes keys', () => {
    const listens = (setUp = '') =>
      program(`${RAW} setTimeout(() => say('${setUp}>'), 100);
        process.stdin.on('data', (keys) => say(' ' + keys.toString('hex')))`);

    it('one at a time, as xterm sends them', () =>
      passes(
        ...listens(),
        ...[
          'enter',
          'TAB',
          'Space',
          'Escape',
          'Backspace',
          'Delete',
          'Up 2 times',
          'Home',
          'ctrl+A',
          '"é"',
          '"\\""',
        ].map((key) => `And I press ${key}`),
        'And I type "a\\nb"',
        'Then the screen should be:\n> 0d 09 20 1b 7f 1b5b337e 1b5b41 1b5b41 1b5b48 01 c3a9 22 61 0d 62 0d',
      ));

    it('in application cursor mode', () =>
      passes(
        ...listens('\\x1b[?1h'),
        ...['Down', 'Left', 'Right', 'End'].map((key) => `And I press ${key}`),
        'Then the screen should be:\n> 1b4f42 1b4f44 1b4f43 1b4f46',
      ));

    it('and edits a line for a program that reads whole ones', () =>
      passes(
        ...program(`say('> '); say('[' + require('fs').readFileSync(0) + ']')`),
        ...['"a"', '"é"', 'Backspace', '"b"'].map((key) => `And I press ${key}`),
        'And I close the stdin stream',
        'Then the screen should contain "[ab]"',
      ));

    it('but not after the end, or no times', async () => {
      await fails([...shows('x'), 'Then it should pass', 'When I press Enter'], 'Cannot press Enter', 'has ended');
      await fails([...shows('x'), 'And I press Enter 0 times'], '1 to 1000 times');
    });

    it('and more than it holds, without blocking the run', () => {
      write({ big: 'line\n'.repeat(50_000) });
      return passes(
        ...program(`say('>'); setTimeout(() => console.log(require('fs').readFileSync(0).length, 'bytes'), 200)`),
        'And I pipe in the file "big"',
        'Then the screen should contain "250000 bytes"',
      );
    });
  });

  withTerminal.describe('has a screen', () => {
    it('that shows what was drawn last, with what scrolled off', () =>
      passes(
        ...shows('1\n2  \n\n4\nworking\r\x1b[Kdone\nName? \n\n', 'in a terminal of 20 columns and 3 rows'),
        'Then the screen should be:\n1\n2\n\n4\ndone\nName?',
        'And the screen should not contain "working"',
        'And the screen should contain "Name? "',
        'And the screen should not contain "Name "',
        'And the screen should contain:\n<regexp:\\d/>\ndone',
      ));

    withPlainOne.it('where a wrapped line is found whole and as it is shown', async () => {
      const wraps = shows('abcd efgh日本語', 'in a terminal of 5 columns and 9 rows');
      await passes(
        ...wraps,
        'Then the screen should be:\nabcd efgh日本語',
        'And the screen should be:\nabcd\nefgh\n日本\n語',
      );
      for (const text of ['d efgh日本語', 'efgh\\n日本', '語 ', 'abcd \\nefgh'])
        await fails([...wraps, `Then the screen should not contain "${text}"`], 'The screen should not contain');
    });

    withPlainOne.it('where an emoji takes two columns, and an accent none', () =>
      passes(...shows('ab🚀\b\b\x1b[Kc\n✅e\u0301\x1b[4G!'), 'Then the screen should be:\nabc\n✅e\u0301!'),
    );

    it('that the alternate one hides for a while', () =>
      passes(
        ...program(
          `${RAW} say('shell\\n\\x1b[?1049h\\x1b[Heditor'); process.stdin.on('data', () => say('\\x1b[?1049l'))`,
        ),
        'Then the screen should be:\neditor',
        'When I press "q"',
        'Then the screen should not contain "editor"',
        'And the screen should be:\nshell',
      ));

    withPlainOne.it('that a failure shows, once the time is up', () =>
      hasty.fails(
        ['When I run `sh -c "echo Name?; cat"` in a terminal', 'Then the screen should contain "Kind?"'],
        'After 0.8 seconds: The screen does not contain "Kind?"',
        'is still running\n  screen:\n    Name?',
      ),
    );

    it('whose snapshot is written once it is still', async () => {
      const steps = [
        ...program(`say('a'); setTimeout(() => say('b'), 150); ${STAYS}`),
        'Then the screen should match the snapshot "snapshots/s.txt"',
      ];
      await fails(steps, 'does not exist');
      process.env.CUCUMBER_FS_UPDATE = '1';
      await passes(...steps);
      expect(read('snapshots/s.txt')).to.equal('ab\n');
      delete process.env.CUCUMBER_FS_UPDATE;
      await passes(...steps);
    });
  });

  withPlainOne.describe('passes no negative', () => {
    const NO_ERROR = 'Then the screen should not contain "error"';
    const sh = (script) => `When I run \`sh -c '${script}'\` in a terminal`;

    it('before anything is drawn', async () => {
      await fails([sh('printf "\\033[?25l"; sleep 0.8; echo error'), NO_ERROR], 'should not contain "error"');
      await hasty.fails([sh('sleep 60'), NO_ERROR], 'the program has drawn nothing');
      await fails([sh('sleep 0.1; echo error'), 'Then the screen should be:\n'], '+ error');
    });

    it('on the echo of what was typed', async () => {
      const late = 'setTimeout(() => (say("error"), process.exit()), 800)';
      const asks = `require('readline').createInterface(process.stdin, process.stdout).question('Name? ', () => ${late})`;
      for (const steps of [[sh('echo Name?; read name; sleep 0.8; echo error')], program(asks)])
        await fails([...steps, 'And I type "my name"', NO_ERROR], 'should not contain "error"');
      await hasty.fails([sh('echo up; sleep 60'), 'And I press Down', NO_ERROR], 'no reaction to the last key');
    });

    it('while the screen changes, though it may be drawn again and again', async () => {
      await hasty.fails([sh('while :; do printf .; sleep 0.05; done'), NO_ERROR], 'has not been still');
      await passes(sh('while :; do printf "\\rsame"; sleep 0.05; done'), NO_ERROR);
    });

    it('on rows that were not kept', async () => {
      await passes(sh('seq 10023'), NO_ERROR);
      await fails([sh('echo error; seq 10100'), 'Then it should pass', NO_ERROR], 'past the limit', '10,000 rows');
    });
  });

  needs(PLAIN_TERMINAL, 'bash', 'signals that can be caught').describe('ends', () => {
    it("with the scenario, a shell's jobs included", async () => {
      await passes(
        'When I run `bash --norc -i` in a terminal',
        'And I type "sleep 60 & echo $! > job; echo $((6 * 7))!"',
        'Then the screen should contain "42!"',
      );
      await until(() => !isRunning(Number(read('job'))));
    });

    it('a program that has only just started', async () => {
      await passes('When I run `sh -c "sleep 0.2; touch late"` in a terminal');
      await new Promise((resolve) => spawn('sleep', ['0.4']).on('close', resolve));
      expect(fs.existsSync('late')).to.equal(false);
    });

    for (const signal of ['SIGINT', 'SIGKILL'])
      it(`when the run gets ${signal}`, async () => {
        link();
        write({
          'features/steps.js': `new (require('cucumber-fs').FsManager)({ commands: true }).register();`,
          'features/a.feature': `Feature: F\nScenario: S
          When I run \`sh -c 'trap "" HUP TERM; echo $$ > id; mv id pid; sleep 60'\` in a terminal
          Then the screen should contain "never"`,
        });
        const { child, ended } = start([CUCUMBER]);
        await until(() => fs.existsSync('pid'));
        child.kill(signal);
        expect((await ended).signal).to.equal(signal);
        await until(() => !isRunning(Number(read('pid'))));
      });
  });

  withPlainOne.it('works under mock-fs', async () => {
    link('mock-fs');
    const { output } = await runWithSupport(
      `new (require('cucumber-fs').FsManager)({ commands: true }).register();
      const mock = require('mock-fs'); Before(() => mock({})); After(() => mock.restore());`,
      {
        mocked: [
          "When I run `sh -c 'echo Name?; read name; echo Hello $name'` in a terminal",
          'And I type "you"',
          'Then the screen should contain "Hello you"',
        ],
      },
    );
    expect(output).to.include('1 scenario (1 passed)', output);
  });

  it('says what to install', async () => {
    link();
    const { output } = await runWithSupport(
      `new (require('cucumber-fs').FsManager)({ commands: true }).register();
      const Module = require('node:module');
      const load = Module._load;
      Module._load = (name, parent, ...rest) =>
        name === '@xterm/headless' ? Module.createRequire(${JSON.stringify(`${sandbox.home}/x.js`)}).resolve(name) : load(name, parent, ...rest);`,
      { absent: ['When I run `node -v` in a terminal'] },
    );
    expect(output).to.include('Run: npm install --save-dev @lydell/node-pty @xterm/headless', output);
  });
});
