import fs from 'node:fs';
import { expect } from 'chai';
import {
  assertAbsent,
  assertOutput,
  assertTree,
  assertTreeContains,
  createTree,
  runCommand,
  runScript,
  startCommand,
} from '../../../src/index';
import { needs } from '../../support/capabilities';
import { js, STAYS, TERMINAL } from '../../support/commands';
import { put, scenarios, TEMPORARY } from '../../support/run';
import { read, write } from '../../support/sandbox';
import { updates } from '../../support/updating';
import { strictly } from '../../support/warnings';

const options = { commands: true };
const { passes, fails } = strictly(options);

describe('in "D"', () => {
  const MARK = `node -e "fs.writeFileSync('mark', '')"`;
  for (const [step, ...wanted] of [
    [`I run \`${MARK}\` in "d" in the background`],
    [`I run \`${MARK}\` in "d" in a terminal of 40 columns and 5 rows`, TERMINAL],
    [`I run the following script in "d":\n${MARK}`, 'sh'],
    [`I successfully run the following commands in "d" for up to 30 seconds:\n${MARK}`, 'sh'],
  ])
    needs(...wanted).it(`goes with: ${step.split('\n')[0]}`, async () => {
      await passes(
        put({ 'd/': '' }),
        `When ${step}`,
        'Then it should pass',
        'And there should be only these files:\n- d/mark',
      );
      await fails(`When ${step}`, '"d" does not exist');
    });
});

needs('sh').describe('a script that must succeed', () => {
  for (const start of ['', '#!/bin/sh\n', '#!/usr/bin/env sh\n'])
    it(`stops at the first line that fails, after ${JSON.stringify(start)}`, () =>
      fails(
        `When I successfully run the following script:\n${start}echo first\nnode -e "process.exit(3)"\necho $((40 + 2))`,
        'exited with status 3, expected 0',
        /stdout:\n +first\n +stderr/,
      ));

  needs('bash').it('names that line, under bash', async () => {
    for (const start of ['', '#!/bin/bash -u\n']) {
      const script = (line) => `When I successfully run the following script:\n${start}${line}\ntrue`;
      await fails(script('test -f nope'), 'The script stopped at: test -f nope');
      await passes(script('false || true\nset +e\nfalse'), 'Then the stderr should be empty');
    }
  });

  it('may be in another language', () =>
    passes(
      'When I successfully run the following script:\n#!/usr/bin/env node\nconsole.log(7)',
      'Then the output should contain "7"',
    ));
});

describe('a wait for up to N seconds', () => {
  const slow = js(`setTimeout(() => console.log('up'), 600); ${STAYS}`, ' in the background');

  it('has that limit, and not the usual one', async () => {
    const hasty = strictly({ ...options, commandTimeout: 0.1 });
    await hasty.passes(slow, 'When I wait for the stdout to contain "up" for up to 30 seconds');
    await hasty.passes(slow, 'When I wait for the output of the last command to contain for up to 30 seconds:\nup');
    await fails([slow, 'When I wait for the output to contain "down" for up to 0.2 seconds'], '0.2 seconds');
  });
});

describe('output as data', () => {
  it('may be TOML or JSONC', async () => {
    await passes(js("console.log('a = 1')"), 'Then the stdout should be TOML:\na = 1.0');
    await fails([js("console.log('[1,] // c')"), 'Then the stdout should be JSONC containing:\n[2]'], 'has no item 2');
  });
});

describe('the temp directory and the temporary home', () => {
  const BOTH = ['Given the temp directory is temporary', 'And the home directory is temporary'];
  const PRINTS = js("console.log(path.join(os.tmpdir(), 'a'), os.homedir(), process.env.TMP === process.env.TEMP)");

  it('have variables, and are removed', async () => {
    let path;
    await passes(
      ...BOTH,
      js("fs.writeFileSync(path.join(os.tmpdir(), 'litter'), '')"),
      'Then there should be only these files in "$TEMP_DIR":\n- litter',
      PRINTS,
      'Then the output should contain "$TEMP_DIR/a $TEMP_HOME true"',
      (workspace) => (path = workspace.expand('$TEMP_DIR')),
    );
    expect(fs.existsSync(path)).to.equal(false);
  });

  it('are named where a step uses one too early', () =>
    fails('Then there should be no file "$TEMP_DIR/a"', 'Given the temp directory is temporary'));

  it("leave a suite's own variables alone", async () => {
    const own = scenarios({ options: { variables: { TEMP_HOME: 'h', TEMP_DIR: 'd' } } });
    await own.passes(BOTH[1], (workspace) => expect(workspace.expand('$TEMP_HOME')).to.equal('h'));
    await own.fails(BOTH[0], 'is set by the option');
  });

  it('are written by name, unless a mask of the suite hides the home', async () => {
    const snapshot = (name) => `Then the stdout should match the snapshot "snapshots/${name}"`;
    const steps = [...BOTH, PRINTS, 'Then the stdout should contain exactly:\n"""\n"""', snapshot('named')];
    const masked = [
      BOTH[1],
      js('console.log(os.homedir())'),
      'And I mask "<regexp:.*cucumber-fs-.*/>" as "HOME"',
      snapshot('masked'),
    ];
    write({ 'snapshots/masked': 'HOME\n' });
    const { text } = await updates(['Feature: F', 'Scenario: A', ...steps, 'Scenario: B', ...masked, ''].join('\n'), {
      options,
    });
    expect(text).to.include('"""\n$TEMP_DIR/a $TEMP_HOME true\n"""');
    expect(read('snapshots/named')).to.match(/^\$TEMP_DIR[/\\]a \$TEMP_HOME true\n$/);
    expect(read('snapshots/masked')).to.equal('HOME\n');
  });
});

describe('the operations', () => {
  it('give the result of a command, whose words may be a list', () =>
    passes(async (workspace) => {
      const words = ['node', '-e', 'console.log(process.argv[1]); console.error(1); process.exit(2)', 'a "b" && $CWD'];
      expect(await runCommand(workspace, words)).to.deep.equal({ status: 2, stdout: 'a "b" && $CWD\n', stderr: '1\n' });
      // Reading the status has checked it, so this does not warn.
      await assertAbsent(workspace.locate('out'));
      expect((await runScript(workspace, '#!/usr/bin/env node\nconsole.log(3)')).stdout).to.equal('3\n');
      await startCommand(workspace, ['node', '-p', '"x y"']);
      await assertOutput(workspace, 'x y', { last: true });
      for (const bad of [[], ['node', 1]])
        expect(await runCommand(workspace, bad).catch(String)).to.include('a program and its arguments as strings');
    }));

  it('check a tree that is an object', () =>
    scenarios({}, [TEMPORARY]).passes(async (workspace) => {
      const at = workspace.locate('.');
      const tree = {
        'a: #b': 'x "y"\n\\ $CWD',
        empty: '',
        none: {},
        'd/e': Buffer.from([0xff, 0, 0x3c]),
        d: { typed: '1' },
      };
      await createTree(at, tree);
      await assertTree(at, tree);
      await assertTree(workspace.locate('none'), {});
      await assertTreeContains(at, { '<regexp:d/>': { typed: '<regexp:\\d/>' } });
      for (const [other, phrase] of [
        [{ ...tree, 'a: #b': '' }, 'content differs'],
        [{ ...tree, 'd/e': Buffer.from([0xfe, 0, 0x3c]) }, 'content differs'],
        [{ ...tree, empty: {} }, 'is a file'],
        [{ empty: '' }, 'unexpected'],
        [{ empty: /x/ }, 'must be a string, bytes, or an object'],
      ])
        expect(await assertTree(at, other).catch(String)).to.include(phrase);
    }));
});
