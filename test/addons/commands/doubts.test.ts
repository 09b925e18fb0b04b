import { expect, use } from 'chai';
import { chaiFs } from '../../../src/chai';
import { catalog } from '../../../src/addons';
import { assertAbsent, assertGlobCount, lastCommand } from '../../../src/index';
import { capability, needs } from '../../support/capabilities';
import { js, SLEEP, STAYS, TERMINAL, TRUE } from '../../support/commands';
import { put, run, scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';
import { strictly, warns } from '../../support/warnings';

const options = { commands: true };
const { passes, fails } = strictly(options);
const hasty = strictly({ ...options, commandTimeout: 2 });
const NO_FILE = 'Then there should be no file "out"';
const CRASH = js("console.error('no such module'); process.exit(3)");
const prints = (text, how) => js(`process.stdout.write('${text}')`, how);
const ROOT = capability('root', () => process.geteuid?.() === 0);

describe('a negative with $NAME warns', () => {
  const SECRET = 'Given I set the environment variable "TOKEN" to "hunter2"';

  it('in output, content, a path and a glob', async () => {
    const given = [SECRET, put({ 'log-hunter2': 'hunter2' }), js('console.log(process.env.TOKEN)')];
    for (const [sentence, plain] of [
      [(text) => `the output should not contain "${text}"`, '<regexp:\\$/>TOKEN'],
      [(text) => `file "log-hunter2" should not contain:\n${text}`, '<regexp:\\$/>TOKEN'],
      [(text) => `there should be no file "log-${text}"`, '<regexp:\\$/>TOKEN'],
      [(text) => `there should be no files matching "*-${text}"`, '\\$TOKEN'],
    ])
      await warns({
        options,
        given,
        step: `Then ${sentence('$TOKEN')}`,
        says: 'hunter2',
        ways: [[plain, `Then ${sentence(plain)}`]],
      });
  });

  it('and names a temporary directory by its variable', () =>
    fails(
      ['Given there is a file "a" with content "$CWD"', 'Then file "a" should not contain "$PWD"'],
      /its value: +\$\{CWD\}/,
    ));

  it('for HOME and PWD', async () => {
    const given = ['Given the home directory is temporary', js('console.log(os.homedir(), process.cwd())')];
    for (const name of ['$HOME', '${PWD}'])
      await warns({
        options,
        given,
        step: `Then the output should not contain "${name}"`,
        says: 'as commands have it',
      });
  });
});

describe('a negative on files warns', () => {
  it('at the end, after a command that ended badly and that nothing checks', async () => {
    const ways = [['the exit status should be 3', NO_FILE, 'And the exit status should be 3']];
    await warns({
      options,
      given: [CRASH],
      step: NO_FILE,
      says: ['no such module', 'no file "out"'],
      ways,
      atEnd: true,
    });
    for (const step of [
      'Then no files should have changed',
      'Then directory "." should be empty',
      (workspace) => assertAbsent(workspace.locate('out')),
      (workspace) => assertGlobCount(workspace, '*.map', 0),
      (workspace) => use(chaiFs).expect(workspace.locate('out')).not.to.be.a.file(),
    ])
      await warns({ options, given: ['Given I remember the files', CRASH], step, says: 'status 3', atEnd: true });
  });

  it('not where a step checks it, where it came later, or where the check is positive', async () => {
    await passes(CRASH, 'Then the stderr should contain "no such"', NO_FILE);
    await passes(CRASH, NO_FILE, (workspace) => lastCommand(workspace));
    await passes(NO_FILE, CRASH);
    await passes(
      'Given there is a file "no" with content "not"',
      CRASH,
      'Then file "no" should contain "not"',
      'And file "no" should not be empty',
    );
  });

  it('before any step has waited on a command in the background', () =>
    warns({
      options,
      given: [js(`console.log('up'); ${STAYS}`, ' in the background')],
      step: NO_FILE,
      says: 'no step has waited on it',
      ways: [
        ['I wait for the output', 'When I wait for the output to contain "up"', NO_FILE],
        ['within 5 seconds', 'Then within 5 seconds, there should be a directory "."', NO_FILE],
        ['for 2 seconds', 'Then for 0.1 seconds, there should be no file "out"'],
      ],
    }));

  it('under "within" too, unless it first failed', async () => {
    const server = js(`setTimeout(() => fs.rmSync('out', { force: true }), 300); ${STAYS}`, ' in the background');
    const step = 'there should be no file "out"';
    await warns({ options, given: [server], step: `Then within 0.1 seconds, ${step}`, says: 'no step has waited' });
    await passes(put({ out: '' }), server, `Then within 30 seconds, ${step}`);
  });
});

describe('a negative after a change', () => {
  const WATCHER = "fs.watch('src', () => setTimeout(() => fs.writeFileSync('dist/a', ''), 100)); console.log('up')";

  for (const check of [
    'no files should have changed',
    'no files should have been rewritten',
    'there should be no file "dist/a"',
  ])
    it(`first gives a watcher time: ${check}`, () =>
      fails(
        [
          put({ 'src/': '', 'dist/': '' }),
          js(WATCHER, ' in the background'),
          'And I wait for the output to contain "up"',
          'And I remember the files in "dist"',
          'And there is a file "src/a"',
          `Then ${check}`,
        ],
        /a +added|should not exist/,
      ));
});

describe('a first wait for a text, after a change', () => {
  const given = (onChange) => [
    put({ 'src/': '' }),
    js(`fs.watch('src', () => { ${onChange} }); console.log('built 1, up')`, ' in the background'),
    'And I wait for the output to contain "up"',
    'And there is a file "src/a"',
  ];

  it('warns where the text came only before it', () =>
    warns({
      options,
      given: given(''),
      step: 'When I wait for the output to contain "built"',
      says: 'from before a step changed',
    }));

  it('gives a new one time to come, and captures that', () =>
    passes(
      ...given("setTimeout(() => console.log('built 2,'), 100)"),
      'When I wait for the output to contain "built <capture:N/>,"',
      (workspace) => expect(workspace.expand('$N')).to.equal('2'),
    ));
});

describe('a failure after Ctrl+C without a terminal', () => {
  it('names the signal', () =>
    fails(
      [js(STAYS, ' in the background'), 'And I press Ctrl+C', 'Then there should be a file "bye"'],
      'I send the signal "INT"',
    ));
});

describe('"it should fail" warns', () => {
  for (const status of [126, 127])
    it(`of the status ${status}`, () =>
      warns({
        options,
        given: [js(`console.log('why'); process.exit(${status})`)],
        step: 'Then it should fail',
        says: 'how a shell says',
        ways: [
          [`should be ${status}`, `Then the exit status should be ${status}`],
          ['why', 'Then it should fail with "why"'],
        ],
      }));

  it('where a step ended the command', () =>
    warns({
      options,
      given: [`When I run \`${SLEEP}\` in the background`, 'And I terminate the command started last'],
      step: 'Then it should fail',
      says: 'a step ended it',
    }));
});

describe('a command that runs as root', () => {
  needs(ROOT, 'modes').it('warns of a permission that a step took away', async () => {
    const step = `When I run \`${TRUE}\``;
    for (const given of [
      ['Given there is a file "a"', 'And file "a" permission is 0444'],
      [`Given there are these files:\n- d/ 'perm:"0500"'`],
    ])
      await warns({ options, given, step, says: 'runs as root' });
    await passes('Given there is a file "a"', 'And file "a" permission is 0', 'And file "a" permission is 0600', step);
  });
});

describe('an update after a command that ended badly', () => {
  it('warns unless a step checks its status', async () => {
    process.env.CUCUMBER_FS_UPDATE = '1';
    const snapshot = (name) => `Then the stderr should match the snapshot "snapshots/${name}"`;
    expect((await run([TEMPORARY, CRASH, snapshot('a')], { options })).warnings).to.include(
      'no step checks that status',
    );
    await passes(CRASH, snapshot('b'), 'And it should fail');
  });
});

describe('a final newline', () => {
  it('counts in "contain" and in a wait, in the text and in the output', async () => {
    const TEN = prints('errors: 10\\n');
    await fails([TEN, 'Then the stdout should contain "errors: 1\\n"'], 'does not contain "errors: 1\\n"');
    await fails([TEN, 'Then the stdout should contain:\nerrors: 1\n'], 'does not contain');
    await fails([TEN, 'And I wait for the output to contain "errors: 1\\n"'], 'ended before');
    await fails([TEN, 'Then the stdout should not contain "10\\n"'], 'should not contain');
    await passes(
      TEN,
      'Then the stdout should contain "10\\n"',
      'And the stdout should not contain "errors: 1\\n"',
      'And the stdout should contain exactly "errors: 10"',
    );
  });

  it("is dropped in Aruba's sentences", () =>
    scenarios({ options: { aruba: true } }).passes(
      prints('errors: 10'),
      'Then the stdout should contain "errors: 1\\n"',
    ));

  needs(TERMINAL).it('counts on the screen', async () => {
    const TEN = prints('errors: 10\\n', ' in a terminal');
    await fails([TEN, 'Then the screen should contain "errors: 1\\n"'], 'does not contain');
    await passes(TEN, 'Then the screen should contain "errors: 10\\n"');
  });
});

describe('a check of files after input or a signal', () => {
  const removes = (when) =>
    js(
      `${when}, () => setTimeout(() => { fs.rmSync('db'); process.exit(); }, 100)); console.log('up'); ${STAYS}`,
      ' interactively',
    );
  const UP = 'And I wait for the output to contain "up"';

  it('waits for the program to act', () =>
    fails(
      [put({ db: '' }), removes("process.stdin.once('data'"), UP, 'And I type "n"', 'Then there should be a file "db"'],
      'does not exist',
    ));

  needs('signals that can be caught').it('waits after a signal too', () =>
    fails(
      [
        put({ db: '' }),
        removes("process.on('SIGHUP'"),
        UP,
        'And I send the signal "HUP" to the command started last',
        'Then there should be a file "db"',
      ],
      'does not exist',
    ),
  );

  it('waits a second at most, and once', async () => {
    const { steps } = await passes(`When I run \`${SLEEP}\` interactively`, 'And I type "n"', NO_FILE, NO_FILE);
    const [first, second] = steps.slice(-2).map(({ duration }) => duration.seconds + duration.nanos / 1e9);
    expect([first > 0.5 && first < 5, second < 0.5]).to.deep.equal([true, true]);
  });
});

describe('a second wait for the same text', () => {
  const WATCHER = js(
    "console.log('a built, b built'); process.stdin.on('data', () => console.log('built'))",
    ' interactively',
  );
  const WAIT = 'And I wait for the output to contain "built"';
  const UP = 'Then within 30 seconds, the output should contain "b built"';

  it('needs an occurrence from after a change between them', () =>
    hasty.fails(
      [WATCHER, UP, `When${WAIT.slice(3)}`, 'And there is a file "a"', WAIT],
      '"built" again',
      'a step changed a file or typed',
    ));

  it('takes one that came after the input, and no more', () =>
    hasty.fails([WATCHER, UP, `When${WAIT.slice(3)}`, 'And I type "x"', WAIT, WAIT], 'needs a later occurrence'));

  it('takes the next one where nothing changed', () => passes('Given there is a file "a"', WATCHER, WAIT, WAIT));
});

describe('every sentence about output', () => {
  const PROGRAM = 'node main.js';
  const WAYS = catalog
    .steps({ commands: true })
    .filter(({ sentence }) => /^I(\[? successfully\]?)? run /.test(sentence.shown))
    .map(({ id, example }) => [
      id,
      example.includes('`')
        ? example.replace(/`.*`/, `\`${PROGRAM}\``).replace('"dist"', '"."')
        : `${example.split('\n')[0].replace('"dist"', '"."')}\n${PROGRAM}`,
    ]);
  const CHECKS = catalog
    .steps({ commands: true, aruba: true })
    .filter(({ id }) => /^(aruba-)?(wait-for|output|pass-or-fail-(with|matching))/.test(id) && !/data|size/.test(id));

  for (const [id, way] of WAYS) {
    const isTerminal = id.endsWith('in-terminal');
    needs(...(isTerminal ? [TERMINAL] : /script/.test(id) ? ['sh'] : [])).it(`works after ${id}`, async () => {
      write({ 'main.js': "console.log('hello')", 'snapshots/greeting.txt': 'hello\n' });
      // A wait uses its occurrence up, so each looks for another part of the text.
      const parts = ['h', 'he', 'hel', 'hell', 'hello', 'ello', 'llo', 'lo', 'ell'];
      const examples = CHECKS.map(({ id, example }) =>
        id.startsWith('wait') ? example.replace('hello', parts.shift()) : example,
      );
      const steps = examples.map((example) => `Then ${isTerminal ? example.replace('stderr', 'output') : example}`);
      const holds = steps.filter((step) => !isTerminal || !/be empty|anything/.test(step));
      expect(holds.length).to.be.above(25);
      await scenarios({ options: { aruba: true, failOnWarning: true } }).passes(
        'Given I reset working directory',
        `When ${way}`,
        ...holds,
      );
    });
  }

  needs(TERMINAL).it('refuses stderr in a terminal', async () => {
    for (const step of ['Then the stderr should be empty', 'When I wait for the stderr to contain "x"'])
      await fails([`When I run \`${TRUE}\` in a terminal`, step], 'a terminal does not keep it apart');
  });

  it('names "I wait for" where a server still runs', () =>
    hasty.fails(
      [js(`console.log('up'); ${STAYS}`, ' in the background'), 'Then the output should contain "up"'],
      'I wait for the output to contain',
    ));
});
