import fs from 'node:fs';
import { expect } from 'chai';
import { memoryFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { CAT, executables, isRunning, js, SLEEP, started, STAYS, TRUE } from '../../support/commands';
import { files, run, scenarios, TEMPORARY } from '../../support/run';
import { read, sandbox } from '../../support/sandbox';

const sh = (script, how = '') => `When I run \`sh -c '${script}'\`${how}`;

describe('commands', () => {
  const { passes, fails } = scenarios({ options: { commands: true, variables: { ODD: `a "b"; 'c'` } } }, [TEMPORARY]);
  const hasty = scenarios({ options: { commands: true, commandTimeout: 0.3 } }, [TEMPORARY]);

  it('are off unless asked for', async () => {
    for (const step of [`When I run \`${TRUE}\``, 'Given a directory named "d"'])
      expect((await run([step])).message).to.equal('UNDEFINED');
  });

  it('are split as a shell would, and run without one', () =>
    passes(
      files({ 'words.js': 'console.log(`[${process.argv.slice(2).join("][")}]`)' }),
      'When I run `node words.js a\\ b "c \\"d\\"" \'\' * > $HOME $ODD x$ODD \\$ODD`',
      `Then the output should contain exactly:\n[a b][c "d"][][*][>][$HOME][$ODD][x$ODD][\\$ODD]`,
    ));

  it("run in the working directory, with the project's programs and the scenario's environment", async () => {
    executables({
      'node_modules/.bin/ls':
        '#!/usr/bin/env node\nconst { A, B, C } = process.env; require("fs").writeFileSync("out", `own ${A} ${B} ${C}`)',
    });
    await passes(
      'Given I set the environment variable "A" to "1"',
      'And I set the environment variables to:\n| value | variable |\n| 2 | B |',
      'And I set the environment variables to:\n| C | 3 |',
      'When I successfully run `ls`',
      'Then file "out" should contain "own 1 2 3"',
      () => expect(process.env).not.to.have.property('A'),
    );
  });

  it('keep streams apart, join commands, and drop colours', () =>
    passes(
      js("console.log('\\x1b[31mone\\x1b[0m'); console.error('err')"),
      'And I run the following script:\n#!/usr/bin/env node\nconsole.log("two")\nprocess.exitCode = 4',
      'Then the stdout should contain exactly "one\\ntwo"',
      'And stderr should contain exactly:\nerr',
      'And the output should contain "one\\nerr\\ntwo"',
      'And the stdout should not contain "err"',
      'And the stdout should not contain exactly "one"',
      'And the output should match /\\Aone.err\\z/',
      'And the output should not match %r<^[[:digit:]]>',
      'And the exit status should not be 0',
      'And it should fail with exactly:\ntwo',
    ));

  it('fail each negative, with the command, its directory and its output', async () => {
    const said = js("console.log('said')");
    await fails(
      [said, 'Then the output should not contain "aid"'],
      'should not contain "aid"',
      `$ node -e "console.log('said')"`,
      `in ${sandbox.tmp}`,
      'stdout:\n    said',
    );
    await fails([said, 'Then the output should not contain exactly "said"'], 'should not be exactly');
    await fails([said, 'Then the output should contain exactly "sai"'], '- sai\n+ said');
    await fails([said, 'Then the stderr should contain "said"'], 'The stderr does not contain');
    await fails([said, 'Then the output should not match /(?i)^S\\w+/'], 'but has "said"');
    await fails([said, 'Then the exit status should not be 0'], 'expected any exit status but 0');
    await fails([said, 'Then it should fail'], 'exited with status 0');
    await fails([said, `When I run \`${TRUE}\``, 'Then it should pass with "said"'], 'does not contain');
    await fails([said, `When I run \`${TRUE}\``, 'Then the output should not contain anything'], 'should be empty');
    await fails([said, 'Then the output should contain ""'], 'would check nothing');
    await fails([said, 'Then the output should not match /a++/'], 'not a regular expression');
    await fails([said, 'Then the output should not match /\\G/'], 'not a regular expression');
    const crlf = js("process.stdout.write('a\\r\\nb')");
    await fails([crlf, 'Then the output should not contain "a\\nb"'], 'should not contain');
    await fails([crlf, 'Then the output should not match /a\\nb/'], 'should not match');
    await fails([crlf, 'Then the output should contain "a\\nb"'], 'The output has CRLF');
    await passes('Given I ignore line endings', crlf, 'Then the output should contain "a\\nb"');
  });

  needs('signals that can be caught').it('tell which signal ended them, and get SIGTERM first', async () => {
    await fails(
      'When I successfully run `node -e "process.kill(process.pid, 9)"`',
      'was ended by SIGKILL (status 137), expected 0',
    );
    await passes(
      js(
        `process.on('SIGTERM', () => (console.log('bye'), process.exit())); console.log('up'); ${STAYS}`,
        ' in the background',
      ),
      'And I wait for the output to contain "up"',
      'And I stop the command started last',
      'Then it should pass with "bye"',
    );
  });

  it('never pass where nothing ran', async () => {
    for (const step of [
      'the output should not contain "x"',
      'the stderr should not contain anything',
      'the output should not match /x/',
      'the exit status should not be 1',
    ]) {
      await fails(`Then ${step}`, 'No command has been run');
    }
    await fails('When I run `no-such-program --x`', 'Cannot run `no-such-program --x` in', 'was not found');
    await fails('When I run `no-such-program` in the background', '"no-such-program" was not found');
    await fails([files({ script: '' }), 'When I run `./script` in the background'], 'is not executable');
    await fails('When I run `echo "open`', 'never closed');
    await fails('When I run ` `', 'empty');
    await scenarios({ options: { commands: true, defaultFilesystem: memoryFs } }).fails(
      `When I run \`${TRUE}\``,
      'the default filesystem is memory',
    );
  });

  it('talk to a command that is running', async () => {
    const asks = js(
      "console.log('name?'); process.stdin.on('data', (name) => console.log('hi ' + name))",
      ' interactively',
    );
    await passes(
      asks,
      'And I wait for output to contain "name?"',
      'And I type "you"',
      'Then within 5 seconds, the output should contain "hi you"',
      'When I close the stdin stream',
      'Then it should pass',
    );
    await passes(
      asks,
      js("console.log('client')"),
      'Then the output should contain "client"',
      'And the output should match /^client/',
      'And it should pass',
    );
    await fails([asks, 'Then within 0.1 seconds, the exit status should not be 1'], 'is still running');
    await fails(
      [js('process.exit(2)', ' in the background'), 'And I wait for output to contain "up"'],
      'ended before its output contained "up"',
    );
    await fails([`When I run \`${TRUE}\``, 'And I type "late"'], 'the command has ended');
  });

  it('wait for the end before a negative passes', async () => {
    for (const step of [
      'the output should not contain "late"',
      'the output should not match /late/',
      'the stdout should not contain anything',
    ]) {
      await fails(
        [js("setTimeout(console.log, 700, 'late')", ' in the background'), `And I run \`${TRUE}\``, `Then ${step}`],
        'stdout:\n    late',
      );
    }
  });

  it('have a time limit of their own', async () => {
    await hasty.fails(`When I run \`${SLEEP}\``, 'did not exit within 0.3 seconds');
    await hasty.fails(
      [js(`console.log('so far'); ${STAYS}`, ' in the background'), started('so far'), 'Then it should pass'],
      'did not exit within 0.3 seconds',
      'stdout:\n    so far',
    );
    await hasty.fails(
      [`When I run \`${CAT}\` interactively`, 'Then the exit status should not be 0'],
      'timed out',
      'I close the stdin stream',
    );
    await hasty.fails(
      [`When I run \`${CAT}\` interactively`, 'And I wait for output to contain "x"'],
      'did not contain "x" within 0.3 seconds',
    );
    await hasty.passes('When I successfully run `node -e "setTimeout(() => {}, 500)"` for up to 40 seconds');
    await scenarios({ options: { commands: true }, after: (runner) => runner.setDefaultTimeout(50) }).passes(
      'When I successfully run `node -e "setTimeout(() => {}, 200)"`',
    );
  });

  needs('sh', 'signals that can be caught').it(
    'end with their children, even those that ignore SIGTERM or outlive them',
    async () => {
      await passes(
        sh('sleep 60 & echo $! > $TEST_DIR/orphan'),
        sh('trap "" TERM; sleep 60 & echo $! > $TEST_DIR/stubborn; echo up; wait', ' in the background'),
        'And I wait for output to contain "up"',
      );
      expect(['orphan', 'stubborn'].map((name) => isRunning(Number(read(name))))).to.deep.equal([false, false]);
      expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
    },
  );

  it('do not judge output that was not kept', async () => {
    const flood = js("console.log('first'); console.log(('a'.repeat(49) + '\\n').repeat(340000) + 'SECRET')");
    await fails(
      [flood, 'Then the output should contain "first"', 'And the output should not contain "SECRET"'],
      'past the limit of 16 MiB',
    );
    await fails([flood, 'Then the output should not match /SECRET/'], 'past the limit of 16 MiB');
  });
});
