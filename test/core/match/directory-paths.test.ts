// One feature passes everywhere. Paths come from node:path, as a program's do, so each system tests its own spelling.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { workspaceOf } from '../../../src/index';
import { has, needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { attempt, withLimits } from '../../support/direct';
import { inTemporary, onDiskAndInMemory, put, runFeature, scenarios, TEMPORARY } from '../../support/run';
import { isWindows, read, sandbox } from '../../support/sandbox';
import { updates } from '../../support/updating';

/** Writes the file "f". `at` joins names to the working directory. */
const holding = (textOf) => (workspace) =>
  put({ f: textOf((...names) => path.join(workspace.cwd, ...names), workspace.cwd) })(workspace);
const contentIs = (text) => `Then there should be a file "f" with content:\n${text}`;
const slashed = (text) => text.replaceAll(path.sep, '/');

onDiskAndInMemory('a path after a directory variable', ({ passes, fails }) => {
  const built = holding((at) => `wrote ${at('dist', 'app.js')} and/or ${slashed(at('dist', 'b.js'))}`);

  it('matches as the system spells it, and with slashes', () =>
    passes(
      built,
      contentIs('wrote $CWD/dist/app.js and/or ${CWD}/dist/b.js'),
      'And file "f" should contain "$WORKING_DIR/dist/app.js"',
      'And file "f" should contain "$CWD/<regexp:\\w+/>/app.js and"',
      'And file "f" should contain "<regexp:$CWD/dist/\\w+\\.js and/>"',
      'And every file matching "*" should contain "$CWD/dist/"',
      'And there should be only these files:\n- f: wrote $CWD/dist/app.js and/or $CWD/dist/b.js',
      'And file "f" should not contain "$CWD/dist/c.js"',
      'When I replace "$CWD/dist/" with "" in "f"',
      contentIs('wrote app.js and/or b.js'),
    ));

  it('is found by a negative in each spelling', async () => {
    for (const spell of [String, slashed, JSON.stringify]) {
      const there = holding((at) => `in ${spell(at('my dir', 'a'))}`);
      for (const text of ['$CWD/my', '$CWD/my dir/a', '<regexp:./>$CWD/my dir/a', '$CWD/<regexp:.*/>/a'])
        await fails([there, `Then file "f" should not contain "${text}"`], 'should not contain', 'line 1: in ');
    }
    await fails([built, 'Then no file matching "*" should contain "$CWD/dist/app"'], 'should not be in 1 of 1');
  });

  it('matches in JSON, as text and as data', async () => {
    const json = holding((at) => JSON.stringify({ [at('a', 'b')]: `${at('my dir', 'c')}\nnext` }));
    const data = (text) => `Then there should be a file "f" with JSON containing:\n${text}`;
    await passes(
      json,
      contentIs('{"$CWD/a/b":"$CWD/my dir/c\\nnext"}'),
      data('{ "$CWD/a/b": "$CWD/my dir/c\\nnext" }'),
      data('{ "$CWD/a/c": "<absent/>" }'),
    );
    for (const key of ['$CWD/a/b', '$CWD/*/b'])
      await fails([json, data(`{ "${key}": "<absent/>" }`)], 'should be absent');
    const twice = holding((at) => JSON.stringify({ a: at('b').replaceAll(path.sep, path.sep + path.sep) }));
    await fails([twice, data('{ "a": "$CWD/b" }')], '$.a: is');
  });

  it('ends at a space or a mark, and takes no other slip', async () => {
    for (const end of [' b', ':b', ',b', ';b', '"b', '\nb'])
      await fails([holding((at) => `in ${at('a')}${end}\\c`), contentIs(`in $CWD/a${end}/c`)], 'expected content');
    await fails([holding((at) => `${at('a')}${path.sep.repeat(2)}b`), contentIs('$CWD/a/b')], 'expected content');
    await fails([holding((at) => `${at('a')} a\\b`), 'Then file "f" should contain "a/b"'], 'does not contain');
  });

  it('has a backslash for a separator only on Windows', async () => {
    const verdicts = async (workspace) => {
      const errors = [
        await attempt(workspace, 'file "f" should contain "$CWD/a"'),
        await attempt(workspace, 'file "f" should not contain "$CWD/a"'),
      ];
      expect(errors.map(Boolean)).to.deep.equal([!isWindows, isWindows]);
    };
    for (const rest of ['\\a', '\\\\a'])
      await passes(
        holding((_, cwd) => (rest.length > 2 ? JSON.stringify(cwd).slice(0, -1) : cwd) + rest),
        verdicts,
      );
  });

  it('is no difference in a failure, where it is right', async () => {
    const there = holding((at) => `${at('a', 'b')}\nnew`);
    for (const step of [contentIs('$CWD/a/b\nold'), 'Then there should be these files:\n- f: "$CWD/a/b\\nold"']) {
      const { message } = await fails([there, step], /- old\s+\+ new/);
      expect(message).not.to.match(/[-+] .*cucumber-fs-.*\n.*[-+] |regexp/);
    }
  });
});

describe('a path after a directory variable', () => {
  const PRINTS = 'When I run `node -p "path.resolve(\'dist/a.js\')"`';
  const withCommands = scenarios({ options: { commands: true } }, [TEMPORARY]);

  it('matches what a command prints', async () => {
    const checks = ['contain exactly "$CWD/dist/a.js"', 'match /^$CWD\\/dist\\/a\\.js$/'];
    await withCommands.passes(
      PRINTS,
      'And I wait for the output to contain "$CWD/dist"',
      ...checks.map((check) => `Then the output should ${check}`),
    );
    for (const check of checks) await withCommands.fails([PRINTS, `Then the output should not ${check}`], 'should not');
  });

  needs(TERMINAL).it('matches on the screen', () =>
    withCommands.passes(
      `${PRINTS} in a terminal of 300 columns and 5 rows`,
      'Then the screen should be:\n$CWD/dist/a.js',
    ),
  );

  it('follows a variable of your own that holds a path, and no other', async () => {
    const variables = { OUT: path.join(sandbox.project, 'out'), NAME: 'a', ROUTE: '/api' };
    const { passes, fails } = scenarios({ options: { variables } }, [TEMPORARY]);
    await passes(
      holding(() => path.join(variables.OUT, 'a', 'b')),
      contentIs('$OUT/$NAME/b'),
      contentIs('$TEST_DIR/out/a/b'),
    );
    for (const name of ['NAME', 'ROUTE'])
      await fails([holding(() => `${variables[name]}\\b`), contentIs(`$${name}/b`)], 'expected content');
  });

  it('matches in a file URL', () =>
    inTemporary.passes(
      holding((at) => pathToFileURL(at('a')).href),
      contentIs('file://$CWD/a'),
    ));

  it('is shown to be absent from a file that is too large to hold', () =>
    withLimits({ wholeFileBytes: 4 }, () =>
      inTemporary.passes(put({ f: 'long text' }), 'Then file "f" should not contain "$CWD/a"'),
    ));

  it('is written into a snapshot as on every system', async () => {
    const steps = [
      'Given I mask "$TEST_DIR" as "$TEST_DIR"',
      'And I mask "$CWD/log/<regexp:\\d+/>" as "LOG"',
      'And I mask "hash" as "H"',
      holding((at) =>
        [
          `in ${at('a', 'hash')} \\d ${at('log', '1')}`,
          JSON.stringify([`${at('my dir', 'b')}\n`, path.join(sandbox.project, 'c', 'd')]),
          `${slashed(at('e'))}\\n ${pathToFileURL(at('g', 'h'))}`,
        ].join('\n'),
      ),
      'Then file "f" should match the snapshot "snapshots/f"',
    ];
    process.env.CUCUMBER_FS_UPDATE = '1';
    await inTemporary.passes(...steps);
    delete process.env.CUCUMBER_FS_UPDATE;
    expect(read('snapshots/f')).to.equal(
      'in $CWD/a/H \\d LOG\n["$CWD/my dir/b\\n","$TEST_DIR/c/d"]\n$CWD/e\\n file://$CWD/g/h',
    );
    await inTemporary.passes(...steps);
  });

  it('is kept by an update, and written as on every system', async () => {
    const build = holding((at) =>
      JSON.stringify([at('a', 'b'), at('my dir', 'c'), path.join(sandbox.project, 'assets', 'new'), 2], null, 1),
    );
    const log = (workspace) => put({ log: `to ${path.join(workspace.cwd, 'a', 'b')} \\d` })(workspace);
    const after = (runner) =>
      runner.When('I build', function () {
        for (const step of [build, log]) step(workspaceOf(this));
      });
    const feature = (list, line) =>
      [
        `Feature: F\nScenario: S\n${TEMPORARY}\nWhen I build`,
        `Then there should be a file "f" with content:\n"""\n${list}\n"""`,
        `And there should be a file "f" with JSON content:\n"""\n${list}\n"""`,
        `And there should be only these files:\n"""\n- f\n- log: ${line}\n"""\n`,
      ].join('\n');
    const old = feature('[\n "${CWD}/a/b",\n "other",\n "$TEST_DIR/assets/old",\n 1\n]', 'none');
    expect((await updates(old, { after })).text).to.equal(
      feature('[\n "${CWD}/a/b",\n "$CWD/my dir/c",\n "$TEST_DIR/assets/new",\n 2\n]', 'to $CWD/a/b \\d'),
    );
  });
});

describe('a directory variable in JSON', () => {
  const JSON_TEXT = '{ "out": "$CWD/dist", "root": "$TEST_DIR", "own": "$OWN" }';
  const OWN = path.resolve('/new/"tab\\t');
  const expectPaths = (text, cwd) =>
    expect(Object.values(JSON.parse(text)).map((one) => path.resolve(one))).to.deep.equal([
      path.join(cwd, 'dist'),
      sandbox.project,
      OWN,
    ]);

  it('is written so that the file can be read', async () => {
    const { passes } = scenarios({ options: { aruba: true, variables: { OWN } } });
    for (const step of [
      `Given there is a file "f" with content:\n${JSON_TEXT}`,
      `Given there is a file "f" with content "${JSON_TEXT.replaceAll('"', '\\"')}"`,
      `Given there are these files:\n- f: '${JSON_TEXT}'`,
      `Given I append to "f":\n${JSON_TEXT}`,
      `Given a file named "f" with:\n${JSON_TEXT}`,
    ]) {
      await passes(
        step,
        ({ cwd }) => expectPaths(read(path.join(cwd, 'f')), cwd),
        `Then there should be a file "f" with JSON content:\n${JSON_TEXT}`,
      );
    }
  });

  it('is written so that a script can be read too, unless a backslash follows it', () =>
    inTemporary.passes(
      'Given there is a file "f.cjs" with content:\nexports.out = \'$CWD/dist\'; // $CWD\\a',
      ({ cwd }) => {
        expect(path.resolve(require(path.join(cwd, 'f.cjs')).out)).to.equal(path.join(cwd, 'dist'));
        expect(fs.readFileSync('f.cjs', 'utf8')).to.include(`// ${cwd}\\a`);
      },
    ));

  it('reaches a step of your own as JSON', async () => {
    const { message, steps } = await runFeature(`Feature: F\nScenario: S\nGiven mine:\n"""\n${JSON_TEXT}\n"""`, {
      options: { variables: { OWN } },
      after: (runner) => runner.Given('mine:', (text) => expectPaths(text, sandbox.project)),
    });
    expect([message, steps.length]).to.deep.equal(['', 1]);
  });
});

describe('a directory in other spellings', () => {
  const { passes, fails } = scenarios({ options: { commands: true } }, [TEMPORARY]);
  const inJson = (text) => JSON.stringify(text);
  const absent = (key) => `Then there should be a file "f" with JSON containing:\n{ "${key}": "<absent/>" }`;
  const verdicts = (steps) => async (workspace) => {
    for (const [step, complaint] of steps) {
      const error = await attempt(workspace, step);
      if (complaint) expect(error?.message, step).to.include(complaint);
      else expect(error?.message, step).to.equal(undefined);
    }
  };
  const isThere = (subject, check) => [
    [`${subject} should ${check}`],
    [`${subject} should not ${check}`, 'should not'],
  ];

  it('goes on through groups and classes', () =>
    passes(
      `When I run \`node -p "'Wrote ' + path.resolve('dist/a.js')"\``,
      verdicts([
        ...['(dist|build)/a', '[a-z]+/a', '(?:\\w{1,9}/)+a', '[^/]+[/]a', '[\\w/]+', '(x|dist/a)'].flatMap((rest) =>
          isThere('the output', `match %r<$CWD/${rest}\\.js>`),
        ),
        ['the output should not match %r<$CWD/[^-/]+\\.js>'],
        ['the output should not match %r<$CWD/(src|lib)/a\\.js>'],
        ['the output should not match %r<($CWD|none)/dist/a>', 'should not match'],
      ]),
    ));

  it('goes on through placeholders, and ends as in text', () =>
    passes(
      holding((at) => `in ${at('src', 'a.js')} b\\c`),
      verdicts([
        ...['$CWD/<regexp:(src|lib)/a/>.js', '$CWD<regexp:/src/[a-z]+/>.js', '<regexp:$CWD/\\w+/>/a.js'].flatMap(
          (text) => isThere('file "f"', `contain "${text}"`),
        ),
        ['file "f" should contain "in <regexp:$CWD/(src)/a.js b/c/>"', 'does not contain'],
        ['file "f" should contain "<regexp:$CWD/x|b/c/>"', 'does not contain'],
      ]),
    ));

  it('is found by a negative where it is escaped again, or encoded', async () => {
    for (const spell of [(text) => inJson(inJson(text)), (text) => inJson(inJson(inJson(text))), encodeURI])
      await passes(
        holding((at) => `${spell(at('src', 'a.js'))} ${spell(path.join(sandbox.project, 'b'))}`),
        verdicts([
          ['no file matching "**" should contain "$TEST_DIR"', 'should not be in 1 of 1'],
          ...['$CWD', '$CWD/src/a.js', '$CWD/<regexp:\\w+/a/>'].map((text) => [
            `file "f" should not contain "${text}"`,
            'should not contain',
          ]),
          ['file "f" should not contain "$CWD/lib"'],
        ]),
      );
  });

  it('is masked in a snapshot where it is escaped again, or encoded', async () => {
    const spellings = (text) =>
      [inJson(inJson(`${text}\n`)), inJson(inJson(inJson(text))), encodeURI(text), encodeURIComponent(text)].join('\n');
    const steps = [holding((at) => spellings(at('a', 'b'))), 'Then file "f" should match the snapshot "snapshots/f"'];
    process.env.CUCUMBER_FS_UPDATE = '1';
    await passes(...steps);
    delete process.env.CUCUMBER_FS_UPDATE;
    expect(read('snapshots/f')).to.equal(spellings('CWD/a/b').replaceAll('CWD', '$$CWD'));
    await passes(...steps);
  });

  it('is found by a negative as the system names its temporary directory', async () => {
    // Without links, letter case gives the directory a second name.
    const given = has('links') ? path.join(sandbox.root, 'link') : sandbox.tmp.toUpperCase();
    if (has('links')) fs.symlinkSync(sandbox.tmp, given, 'dir');
    Object.assign(process.env, { TMPDIR: given, TEMP: given });
    const there = holding((_, cwd) => inJson({ [path.join(given, path.basename(cwd), 'a')]: 1 }));
    await fails([there, 'Then file "f" should not contain "$CWD"'], 'as the system names it');
    await fails([there, absent('$CWD/a')], 'should be absent');
    await fails(
      [there, "When I run `node -p \"fs.readFileSync('f', 'utf8')\"`", 'Then the output should not match %r<$CWD/a>'],
      'should not match',
    );
    await passes(there, 'Then file "f" should not contain "$CWD/b"');
  });

  it('stays a variable in the hint for an absent key', async () => {
    const there = holding((at) => inJson({ [at('src', 'a.js')]: 1 }));
    await fails([there, absent('$CWD/src/*')], /a pattern: +\$CWD\/src\/<regexp:\.\*\/>/);
    await passes(there, absent('$CWD/src/<regexp:\\*/>'));
  });

  it('reaches a program whole in its environment', () =>
    passes(
      put({ 'a/m.js': '', 'b/n.js': '', 'first.js': 'globalThis.first = 1' }),
      'Given I set the environment variable "CFG" to "{\\"out\\":\\"$CWD/dist\\"}"',
      'And I set the environment variable "NODE_OPTIONS" to "--require \\"$CWD/first.js\\""',
      'And I set the environment variable "NODE_PATH" to "$CWD/a:$CWD/b"',
      'And I set the environment variable "PLUGIN_DIRS" to "$CWD/a:$CWD/b"',
      'And I set the environment variable "DB_PATH" to "file:$CWD/db"',
      'And I set the environment variable "API_PATH" to "/users/:id"',
      `When I successfully run \`node -e "require('m'); require('n'); first; fs.writeFileSync('f', JSON.stringify(process.env))"\``,
      ({ cwd }) => {
        const env = JSON.parse(read(path.join(cwd, 'f')));
        expect(path.resolve(JSON.parse(env.CFG).out)).to.equal(path.join(cwd, 'dist'));
        expect(env.PLUGIN_DIRS.split(path.delimiter)).to.deep.equal([path.join(cwd, 'a'), path.join(cwd, 'b')]);
        expect([env.DB_PATH, env.API_PATH]).to.deep.equal([`file:${path.join(cwd, 'db')}`, '/users/:id']);
      },
    ));

  it('reaches a program whole in its words and input', () =>
    passes(
      put({ 'words.js': "require('fs').writeFileSync('f', JSON.stringify(process.argv.slice(2)))" }),
      `When I successfully run \`node -\` with input "require('fs').statSync('$CWD')"`,
      'And I successfully run `node words.js $CWD/a/b --out=$CWD/c,d/e $CWD/src/*.js file://$CWD/m.js`',
      ({ cwd }) =>
        expect(JSON.parse(read(path.join(cwd, 'f')))).to.deep.equal([
          path.join(cwd, 'a', 'b'),
          `--out=${path.join(cwd, 'c')},d/e`,
          `${slashed(cwd)}/src/*.js`,
          `file://${slashed(cwd)}/m.js`,
        ]),
    ));
});
