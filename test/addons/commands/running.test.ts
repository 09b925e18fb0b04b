import fs from 'node:fs';
import { expect } from 'chai';
import { lastCommand } from '../../../src/index';
import { needs, program } from '../../support/capabilities';
import { CAT, js, SLEEP, started, STAYS, TRUE } from '../../support/commands';
import { withLimits } from '../../support/direct';
import { put, scenarios, TEMPORARY } from '../../support/run';
import { isWindows, read, sandbox } from '../../support/sandbox';

const { passes, fails } = scenarios({ options: { commands: true, variables: { MINE: "o'urs" } } }, [TEMPORARY]);
const aruba = scenarios({ options: { aruba: true } });
const withSignals = needs('signals that can be caught');

const gives = (expected) => async (workspace) => expect(await lastCommand(workspace)).to.include(expected);
const script = (...lines) => ['When I run the following script:', ...lines].join('\n');
const CRASH = "When I run `node -e \"console.error('no ' + 'cheese'); process.exit(2)\"`";
const MISSING = 'Then there should be a file "missing"';
const FOREVER = 'node -e "console.log(\'up\'); setTimeout(() => {}, 60000)"';

describe('I run', () => {
  const REPORT = '`node -p "path.basename(process.cwd()) + JSON.stringify(fs.readFileSync(0, \'utf8\'))"`';

  it('takes a directory, input and a time limit in every combination', async () => {
    const steps = [];
    for (const verb of ['run', 'successfully run'])
      for (const where of ['', ' in "out-<regexp:\\d/>"'])
        for (const input of ['', ' with input "a\\n\\"b\\""'])
          for (const limit of ['', ' for up to 20 seconds']) {
            const stdout = `${where ? 'out-1' : 'top'}${JSON.stringify(input && 'a\n"b"')}\n`;
            steps.push(`When I ${verb} ${REPORT}${where}${input}${limit}`, gives({ stdout }));
          }
    await passes(put({ 'top/out-1/': '' }), 'When I change current directory to "top"', ...steps);
  });

  it('fails in each form', async () => {
    for (const how of [' in "."', ' with input ""']) {
      await fails(`When I successfully run \`node -e process.exit(3)\`${how}`, 'exited with status 3, expected 0');
      await fails(`When I run \`${FOREVER}\`${how} for up to .1 seconds`, 'did not exit within 0.1 seconds');
    }
    await fails(`When I run \`${FOREVER}\` for up to 0.1 seconds`, 'did not exit within 0.1 seconds');
    await fails('When I run `node -v` in "absent"', '"absent" does not exist');
    await fails([put({ 'a/': '', 'b/': '' }), 'When I run `node -v` in "<regexp:./>"'], 'exactly one entry');
    await aruba.fails(`When I successfully run \`${FOREVER}\` for up to .1 seconds`, 'within 0.1 seconds');
    await aruba.fails('When I successfully run `node -e process.exit(`ab`.length)`', 'exited with status 2');
  });

  it('gives much input to a command that reads none', () =>
    passes(`When I successfully run \`node -v\` with input "${'a'.repeat(300_000)}"`));
});

describe('lastCommand', () => {
  it('waits, and gives the status and both streams', () =>
    passes(
      "When I run `node -e \"console.log('\\x1b[1mé'); console.error('b'); process.exitCode = 4\"` in the background",
      gives({ status: 4, stdout: 'é\n', stderr: 'b\n' }),
    ));

  it('fails without a command, and rather than give a part', async () => {
    await fails([lastCommand], 'No command has been run');
    await withLimits({ commandOutputBytes: 2 }, () => fails(['When I run `node -v`', lastCommand], 'past the limit'));
  });
});

describe('a script', () => {
  it('is run by the interpreter of its first line, and leaves nothing', async () => {
    const REPORT = 'console.log(JSON.stringify([require("fs").readdirSync("."), process.execArgv]))';
    await passes(
      script('#!/usr/bin/env node', REPORT),
      gives({ stdout: '[[],[]]\n' }),
      script('#! /usr/bin/env -S node "--title=a b" --no-warnings', REPORT),
      gives({ stdout: '[[],["--title=a b","--no-warnings"]]\n' }),
    );
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  needs('bash', program('awk', 'BEGIN {}')).it('takes the options and the other forms of that line', () =>
    passes(
      script('#!/bin/sh -e', 'false', 'echo went on'),
      gives({ status: 1, stdout: '' }),
      script('#!/elsewhere/bash -e -u', 'echo $UNSET', 'echo went on'),
      gives({ status: 1, stdout: '' }),
      script('#!/usr/bin/env -S A="b c" sh -e', 'echo "$A"', 'cat'),
      gives({ status: 0, stdout: 'b c\n' }),
      script('#!/usr/bin/env awk -f', 'BEGIN { print "$MINE" }'),
      gives({ stdout: "o'urs\n" }),
    ),
  );

  it('fails where its interpreter is missing', async () => {
    await fails(script('#!/usr/bin/env no-such-language', '1'), '"no-such-language" was not found');
    // Windows knows an interpreter by its name alone.
    const [path, missing] = isWindows ? ['/elsewhere/nod', 'nod'] : ['/elsewhere/node', '/elsewhere/node'];
    await fails(script(`#!${path}`, '1'), `"${missing}" was not found`);
    await aruba.fails('When I run the following commands in `no-such-shell`:\n1', '"no-such-shell" was not found');
  });

  it("takes Aruba's shell where it has no such line", () =>
    aruba.passes(
      'When I run the following commands with `node`:\nconsole.log(1 + 1)',
      gives({ stdout: '2\n' }),
      'When I run the following script in `sh`:\n#!/usr/bin/env node\nconsole.log(1 + 2)',
      gives({ stdout: '3\n' }),
      'Then there should be no files matching "**"',
    ));

  needs('bash').it('keeps a variable that it assigns', () => {
    const assignments = [
      ...['', 'export ', 'readonly ', 'declare -x A="b c" ', 'true && ', 'A="b c" ', 'eval ', 'export \\\n  '].map(
        (before) => `${before}NAME=own`,
      ),
      'if true; then NAME=own; fi',
      'case a in a) NAME=own;; esac',
      'NAME[0]=own',
      'for NAME in own; do :; done',
      'IFS=, read -r a NAME <<< b,own',
      'printf -v NAME own',
      'mapfile -t NAME <<< own',
      ': "${NAME:=own}"',
      'NAME=${NAME:-own}',
      'if [ -z "$NAME" ]; then NAME=own; fi',
    ];
    const names = ['WORKING_DIR', 'CWD', 'TEST_DIR', 'MINE'];
    return passes(
      ...assignments.flatMap((assignment, i) => [
        script(`show() { echo "$NAME \${NAME} \\$NAME"; }\n${assignment}\nshow`.replaceAll('NAME', names[i % 4])),
        gives({ stdout: 'own own own\n' }),
      ]),
      script('f() { local MINE; MINE=own; echo $MINE; }; f', '(( CWD = 2 )); echo $CWD'),
      gives({ stdout: 'own\n2\n' }),
      script(`sh -c 'MINE=own; echo $MINE'`),
      gives({ stdout: 'own\n' }),
    );
  });

  it('keeps one that it declares in JavaScript', () =>
    passes(
      script('#!/usr/bin/env node', 'const MINE = "$MINE".length;', 'console.log(`${MINE}`)'),
      gives({ stdout: '5\n' }),
    ));

  needs(program('perl', '-e', '1')).it('keeps one that it declares in Perl', () =>
    passes(script('#!/usr/bin/env perl', 'my $CWD = "own";', 'print $CWD, "$MINE";'), gives({ stdout: "owno'urs" })),
  );

  needs('bash').it('has our value until then, and where it only seems to assign', () =>
    passes(
      script('#!/bin/sh', 'echo "$MINE"', 'MINE="$MINE/sub"', 'echo "$MINE"'),
      gives({ stdout: "o'urs\no'urs/sub\n" }),
      script('# MINE=a', 'echo MINE=b', 'export OTHER_MINE=c', "cat <<'END'", 'MINE=$MINE', '$MINE', 'END'),
      gives({ stdout: "MINE=b\nMINE=o'urs\no'urs\n" }),
    ),
  );
});

describe('a failure after a command that ended badly', () => {
  const times = ({ message }) => message.split('no cheese').length - 1;

  for (const step of [
    MISSING,
    'Then within 0.05 seconds, there should be a file "missing"',
    'When I copy "missing" to "other"',
    'When I run `no-such-program`',
    'Then the output should contain "other"',
    'When I successfully run `node -e process.exit(1)`',
  ]) {
    it(`shows that command once: ${step}`, async () =>
      expect(times(await fails([CRASH, 'And I run `node -v`', step], 'exited with status 2'))).to.equal(1));
  }

  it('shows it once where it is the last', async () => {
    expect(times(await fails([CRASH, 'Then it should pass'], 'exited with status 2'))).to.equal(1);
    expect(times(await fails([CRASH, 'And I stop the command started last', MISSING], 'status 2'))).to.equal(1);
  });

  it('shows a watcher that still runs, once', async () => {
    const watcher = [
      `When I run \`node -e "console.log('no cheese'); setTimeout(() => {}, 60000)"\` in the background`,
      'And I wait for the output to contain "cheese"',
    ];
    await fails([...watcher, MISSING], /Meanwhile, a command is running:[^]*stdout:\s+no cheese/);
    const { message } = await fails(
      [...watcher, 'Then within 0.05 seconds, the output should contain "x"'],
      'still running',
    );
    expect(message).not.to.include('Meanwhile');
  });

  it('shows none that succeeded, or that the scenario ended', async () => {
    for (const step of ['I terminate', 'I send the signal "KILL" to']) {
      const steps = [`When I run \`${FOREVER}\` in the background`, `And ${step} the command started last`];
      const { message } = await fails(['When I run `node -v`', ...steps, 'Then it should fail', MISSING], '"missing"');
      expect(message).not.to.include('$ node');
    }
    const { message } = await fails(`When I run \`${FOREVER}\` for up to 0.1 seconds`, 'timed out');
    expect(message.split('$ node')).to.have.length(2);
  });
});

describe('stopping and signalling', () => {
  const SERVER = put({
    'server.js': `process.on('SIGHUP', () => (console.log('hup'), require('fs').writeFileSync(process.argv[2], ''), process.exit(7)));
      process.on('SIGUSR2', () => console.log('usr2'));
      console.log('up'); console.error('warm'); ${STAYS}`,
    'cat.js': 'process.stdin.pipe(process.stdout)',
  });
  const UP = ['When I run `node server.js hup` in the background', 'And I wait for the output to contain "up"'];

  it('reach the command that is named', () =>
    passes(
      SERVER,
      ...UP,
      'And I run `node cat.js` interactively',
      'When I terminate the command "node server.js hup"',
      'And I type "alive"',
      'And I wait for the output to contain "alive"',
      'And I stop the command "node cat.js"',
      gives({ status: 143, stdout: 'alive\n' }),
    ));

  withSignals.it('reach its handlers', async () => {
    await passes(
      SERVER,
      ...UP,
      'And I run `node cat.js` interactively',
      'And I send the signal "sigusr2" to the command "node server.js hup"',
      'Then within 5 seconds, the output should contain "usr2"',
    );
    await passes(SERVER, ...UP, 'And I send the signal "1" to the command started last', gives({ status: 7 }));
  });

  it('give the status of a signal that is not handled, and warn where none can be', async () => {
    const { warnings } = await passes(
      SERVER,
      ...UP,
      'And I send the signal "INT" to the command started last',
      gives({ status: 130 }),
    );
    expect(warnings.includes('Windows cannot send SIGINT')).to.equal(isWindows);
  });

  it('fail where there is nothing to reach', async () => {
    await fails(
      [`When I run \`${TRUE}\``, 'And I send the signal "HUP" to the command "node -e 0"'],
      'Cannot send SIGHUP',
    );
    await fails([`When I run \`${TRUE}\``, 'And I stop the command "tru"'], 'No command "tru"');
    await fails('When I send the signal "HUPP" to the command started last', 'Did you mean "HUP"?');
    await fails('When I terminate the command started last', 'No command has been run');
  });

  it('wait as long as Aruba does, and say how not to', async () => {
    await aruba.passes(
      'When I run `node -e "setTimeout(console.log, 1300, \'done\')"` in background',
      'And I stop the command started last',
      gives({ status: 0, stdout: 'done\n' }),
    );
    const { warnings } = await scenarios({ options: { aruba: true, commandTimeout: 0.2 } }).passes(
      `When I run \`${SLEEP}\` in background`,
      'And I stop the command started last',
      gives({ status: 143 }),
    );
    expect(warnings).to.include('write "I terminate the command"');
  });

  it("make the stopped command's status the one that Aruba checks", () =>
    aruba.passes(
      SERVER,
      UP[0],
      `And I run \`${TRUE}\``,
      'And I terminate the command "node server.js hup"',
      'Then the exit status should be 143',
      `When I run \`${TRUE}\``,
      'Then the exit status should be 0',
    ));

  it('follow the output', async () => {
    const start = [SERVER, 'Given the aruba stop signal is "HUP"', UP[0]];
    await aruba.passes(
      ...start,
      'And I stop the command if stderr contains:\nwarm',
      gives({ status: isWindows ? 129 : 7 }),
    );
    await aruba.fails(
      [
        'Given the aruba exit timeout is .2 seconds',
        js(`console.log('up'); ${STAYS}`, ' in background'),
        started('up'),
        'And I stop the command started last if stderr contains:\nup',
        'Then it should fail',
      ],
      'timed out',
    );
  });

  withSignals.it('use the stop signal when the scenario ends, and fail where it is ignored', async () => {
    await aruba.passes(
      SERVER,
      'Given the default aruba stop signal is "HUP"',
      'When I run `node server.js $TEST_DIR/ended` in background',
      UP[1],
    );
    expect(read('ended')).to.equal('');
    await scenarios({ options: { aruba: true, commandTimeout: 0.3 } }).fails(
      [
        'Given the aruba stop signal is "CONT"',
        `When I run \`${SLEEP}\` in background`,
        'And I terminate the command started last',
      ],
      'did not exit within 0.3 seconds of its stop signal, SIGCONT',
    );
  });

  describe("with Aruba's exit timeout", () => {
    const SHORT = 'Given the default aruba exit timeout is 0.3 seconds';

    it('ends a command, and goes on', async () => {
      await aruba.passes(SERVER, SHORT, UP[0], 'Then the output should not contain "error"');
    });

    needs('sh', 'signals that can be caught').it('ends it with the stop signal', () =>
      aruba.passes(
        SHORT,
        'And the default aruba stop signal is "HUP"',
        `When I run \`sh -c 'trap "echo hup; exit 7" HUP; while :; do sleep 0.02; done'\``,
        'Then the exit status should be 7',
        'And it should fail with "hup"',
      ),
    );

    it('lets no hang pass for a success or a failure', async () => {
      await aruba.fails([SHORT, `When I successfully run \`${SLEEP}\``], 'did not exit within 0.3 seconds');
      await aruba.fails(
        [SHORT, `When I run \`${SLEEP}\``, 'Then the exit status should not be 0'],
        'no exit status of its own',
      );
      await aruba.fails([SHORT, `When I run \`${SLEEP}\``, MISSING], 'a command ran out of time', `$ ${SLEEP}`);
      await scenarios({ options: { aruba: true, commandTimeout: 0.2 } }).fails(`When I run \`${SLEEP}\``, 'timed out');
    });

    it('leaves earlier commands their time', () =>
      aruba.fails(
        [
          js("setTimeout(console.log, 300, 'late')", ' in background'),
          'And the aruba exit timeout is 0 seconds',
          'Then the output should not contain "late"',
        ],
        'should not contain "late"',
      ));
  });

  it('give a command time to start up, but no longer than it runs', () =>
    aruba.passes(
      'Given I wait 4.5 seconds for the command to start up',
      js(`setTimeout(fs.writeFileSync, 100, 'ready', ''); ${STAYS}`, ' in background'),
      'Then there should be a file "ready"',
      'Given I wait 600. seconds for a command to start up',
      `When I successfully run \`${CAT}\``,
    ));
});
