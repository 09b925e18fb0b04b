import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../../support/capabilities';
import {
  fails as failsInProject,
  files,
  inTemporary,
  onDiskAndInMemory,
  put,
  runFeature,
  TEMPORARY,
} from '../../../support/run';
import { picture, read, sandbox, write } from '../../../support/sandbox';
import { needsOnDisk } from '../../../support/step-needs';

const create = (tree) => `Given there are these files:\n${tree}`;

onDiskAndInMemory('comparing directories', (setting) => {
  const { passes, fails } = setting;

  const SAME = 'Then directory "a" should be the same as "b"';

  needsOnDisk(setting, 'links').it('looks at names, kinds, bytes and link targets', () =>
    fails(
      [
        create(
          '- a:\n  - ok\n  - new/x\n  - kind/\n  - text: one\n  - l \'link:"x"\'\n  - same \'link:"ok"\'\n- b:\n  - same \'link:"ok"\'\n  - ok\n  - old/\n  - kind\n  - text: two\n  - l \'link:"y"\'',
        ),
        SAME,
      ],
      '(6 differences)',
      /kind\/ +is a directory, expected a file\n~ l +links to "x", expected "y"\n\+ new\/ +unexpected\n\+ +x +unexpected\n- old\/ +missing\n~ text +content differs/,
      '- two\n      + one',
      '(2 entries match)',
    ),
  );

  it('leaves out modes, ignored files and, when asked, line endings', () =>
    passes(
      create('- a/f \'perm:"0755"\': "x\\r\\n"\n- a/x.log\n- b/f: "x\\n"\n- b/y.log'),
      'Given I ignore files matching "*.log"',
      'And I ignore line endings',
      SAME,
    ));

  it('fails for a missing side, another kind, or one more byte', async () => {
    await fails([put({ 'a/': '' }), SAME], '"b" does not exist');
    await fails([put({ 'b/': '' }), SAME], '"a" does not exist');
    await fails([put({ 'a/': '', b: '' }), SAME], 'is a directory, expected a file');
    await fails([put({ a: 'x', b: 'xy' }), SAME], '- xy\n+ x');
    await fails([put({ a: 'xy', b: 'x' }), SAME], '- x\n+ xy');
    await fails([put({ a: 'x\r\n', b: 'x\n' }), SAME], 'CRLF');
    await fails(
      [put({ a: Buffer.of(0, 1, 2), b: Buffer.of(0, 1, 3, 4) }), SAME],
      'byte offset 2. The size is 3 bytes; expected 4 bytes',
    );
  });
});

onDiskAndInMemory('changes', (setting) => {
  const { passes, fails } = setting;

  const before = [create('- same: x\n- text: "one\\n"\n- gone/f\n- kind\n- empty/'), 'Given I remember the files'];
  const NONE = 'Then no files should have changed';
  const onlyThese = (...rows) =>
    `Then only these files should have changed:\n${rows.map((row) => `| ${row.replace(' ', ' | ')} |`).join('\n')}`;

  it('go by content, not by time', () =>
    passes(...before, put({ same: 'x' }), 'Given file "text" was modified at "2001-01-01"', NONE));

  needsOnDisk(setting, 'links', 'modes').it('are seen in permissions and links', async () => {
    const linked = ['Given there is a symlink "l" to "same"', ...before];
    await passes(...linked, NONE);
    await passes(...linked, 'Given there is a symlink "same" to "text"', onlyThese('modified same'));
    await fails([...before, 'Given file "same" permission is 0600', NONE], 'permission is 0600, was 0644');
    await fails([...before, 'Given directory "gone" permission is 0700', NONE], 'permission is 0700, was 0755');
    await fails([...linked, 'Given there is a symlink "l" to "text"', NONE], 'links to "text", was "same"');
  });

  it('are seen in content and kind', async () => {
    await fails([...before, put({ text: 'two\n' }), NONE], '- one\n      + two');
    await fails([...before, put({ text: 'one\r\n' }), NONE], 'CRLF');
    await fails([...before, 'Given there is no directory "empty"', NONE], '- empty/   removed');
    await fails([...before, put({ 'new/f': '' }), NONE], '(1 difference)', '+   f   added');
    await fails(
      [put({ big: 'x'.repeat(300_000) }), before[1], put({ big: `${'x'.repeat(299_999)}y` }), NONE],
      'big   content differs',
    );
  });

  it('follow the rules of the scenario, even those given later', async () => {
    await passes(
      ...before,
      'Given I ignore files matching "gone"',
      'And there is no directory "gone"',
      'And I ignore line endings',
      put({ text: 'one\r\n' }),
      NONE,
    );
    await fails(
      [put({ f: '\0\n' }), before[1], 'Given I ignore line endings', put({ f: '\0\r\n' }), NONE],
      'content differs',
    );
    await fails(
      [put({ f: 'a\r\n' }), before[1], 'Given I ignore line endings', put({ f: 'b\r\n' }), NONE],
      'content differs',
    );
    await fails(
      [put({ f: 'a\r' }), before[1], 'Given I ignore line endings', put({ f: 'a' }), NONE],
      'content differs',
    );
  });

  it('must all be in the table, and all have happened', async () => {
    const changed = [
      ...before,
      'Given there is no directory "gone"',
      'And there is no file "kind"',
      'And there is no directory "empty"',
      put({ text: '', 'kind/f': '', empty: '' }),
    ];
    const rows = ['removed gone/f', 'modified ./text', 'removed kind', 'added kind/f', 'added empty'];
    await passes(...changed, onlyThese(...rows));
    await fails([...changed, onlyThese(...rows.slice(1))], 'Not in the table', '| removed  | gone/f |');
    await fails([...changed, onlyThese(...rows, 'modified same')], '"same" was not changed, expected modified');
    await fails([...changed, onlyThese('added gone/f', ...rows.slice(1))], '"gone/f" was removed, expected added');
  });

  it('name a fault in the table or the scenario', async () => {
    await fails([...before, onlyThese('added a', 'modifed b')], 'Row 2', 'Did you mean "modified"?');
    await fails([...before, onlyThese('added')], 'Row 1', '1 cell');
    await fails([...before, onlyThese('added ')], 'path is empty');
    await fails([...before, onlyThese('added a', 'removed a')], 'listed twice');
    await fails(NONE, 'Nothing is remembered');
    await fails('Given I remember the files in "gone"', 'does not exist');
    await fails([put({ f: '' }), 'Given I remember the files in "f"'], 'not a directory');
    await fails(
      [put({ 'd/': '' }), 'Given I remember the files in "d"', 'And there is no directory "d"', NONE],
      'does not exist',
    );
  });
});

describe('snapshots', () => {
  const { passes, fails } = inTemporary;
  const matches = (snapshot = 'snapshots/site', path = 'out') =>
    `Then directory "${path}" should match the snapshot "${snapshot}"`;
  const updating = () => (process.env.CUCUMBER_FS_UPDATE = '1');
  const inSnapshot = (name) => `${sandbox.project}/snapshots/site/${name}`;

  it('fail when missing, say how to write them, and write nothing', async () => {
    await fails([files({ 'out/a': '' }), matches()], 'CUCUMBER_FS_UPDATE=1');
    expect(fs.readdirSync('.')).to.deep.equal([]);
  });

  needs('modes').it('compare the executable bit, and no other, nor empty directories', async () => {
    write({ 'snapshots/site/run': '', 'snapshots/site/empty/': '' });
    await passes(create('- out/run \'perm:"0600"\'\n- out/other/empty/'), matches());
    await fails([create('- out/run \'perm:"0700"\''), matches()], 'is executable, and should not be');
    await fails([create('- out/run\n- out/deep/er/x'), matches()], 'unexpected');
    fs.chmodSync(inSnapshot('run'), 0o755);
    await fails([create('- out/run'), matches()], 'is not executable, and should be');
  });

  needs('links', 'modes').it('are updated only where they differ', async () => {
    write({
      'snapshots/site/same': 'x',
      'snapshots/site/stale/f': '',
      'snapshots/site/text': 'old',
      'snapshots/site/was-dir/empty/': '',
      'snapshots/site/was-file': '',
      'snapshots/site/kept.log': '',
      precious: 'mine',
    });
    fs.symlinkSync('../../precious', inSnapshot('was-link'));
    fs.utimesSync(inSnapshot('same'), 1000, 1000);
    const build = [
      'Given I ignore files matching "*.log"',
      create(
        '- out:\n  - same: x\n  - text: new\n  - was-dir\n  - was-file/f\n  - was-link: y\n  - run \'perm:"0700"\'\n  - l \'link:"text"\'\n  - empty/\n  - new.log',
      ),
    ];
    updating();
    await passes(...build, matches());
    delete process.env.CUCUMBER_FS_UPDATE;
    await passes(...build, matches());
    expect(fs.readdirSync(inSnapshot('')).sort()).to.deep.equal([
      'kept.log',
      'l',
      'run',
      'same',
      'text',
      'was-dir',
      'was-file',
      'was-link',
    ]);
    expect([
      fs.statSync(inSnapshot('same')).mtimeMs,
      fs.statSync(inSnapshot('run')).mode & 0o777,
      read('precious'),
    ]).to.deep.equal([1_000_000, 0o755, 'mine']);
  });

  it('are updated in content and kind, and lose what is stale', async () => {
    write({ [inSnapshot('stale/f')]: '', [inSnapshot('Text')]: 'old', [inSnapshot('was-dir/')]: '' });
    updating();
    await passes(files({ 'out/text': 'new', 'out/was-dir': '' }), matches());
    expect([fs.readdirSync(inSnapshot('')).sort(), read(inSnapshot('text'))]).to.deep.equal([
      ['text', 'was-dir'],
      'new',
    ]);
  });

  it('may be one file, from any filesystem, and may change kind', async () => {
    updating();
    await passes(
      'Given there is a file "a" in "mem" fs with content:\nx',
      'Then file "a" in "mem" fs should match the snapshot "test/__snapshots__/a"',
    );
    expect(read('test/__snapshots__/a')).to.equal('x');
    await passes(files({ 'out/b': 'y' }), matches('test/__snapshots__/a'));
    expect(read('test/__snapshots__/a/b')).to.equal('y');
    await fails([files({ out: 'z' }), matches('test/__snapshots__/a')], 'a file would take the place of the folder');
    fs.rmSync('test/__snapshots__/a/b');
    await passes(files({ out: 'z' }), matches('test/__snapshots__/a'));
    expect(read('test/__snapshots__/a')).to.equal('z');
  });

  it('are never written outside a snapshots folder, or over their subject', async () => {
    write({ 'src/precious': 'mine', 'snapshots/site/a': '', '../snapshots/x/a': '' });
    const before = picture(`${sandbox.project}/..`);
    await failsInProject(matches('snapshots/site', 'snapshots/site'), 'overlap');
    updating();
    for (const path of ['src', 'snapshots', 'snapshots/../src', '../snapshots/x', 'my-snapshots/a']) {
      await fails([files({ 'out/b': '' }), matches(path)], 'Refusing to update');
    }
    for (const path of ['.', 'snapshots/site/a']) await failsInProject(matches('snapshots/site', path), 'overlap');
    await fails(matches(), '"out" does not exist');
    await fails(matches(''), 'empty');
    process.env.CUCUMBER_FS_UPDATE = 'yes';
    await fails([files({ 'out/b': '' }), matches()], 'Set it to 1');
    expect(picture(`${sandbox.project}/..`)).to.deep.equal(before);
  });

  needs('links').it('are never written through a link that leads out of the folder', async () => {
    write({ 'src/precious': 'mine', 'snapshots/': '' });
    fs.symlinkSync('../src', 'snapshots/door');
    const before = picture();
    updating();
    for (const path of ['snapshots/door', 'snapshots/door/x'])
      await fails([files({ 'out/b': '' }), matches(path)], 'Refusing to update');
    expect(picture()).to.deep.equal(before);
  });

  it('are not overwritten by another snapshot of the run', async () => {
    updating();
    const scenario = (text, snapshot) =>
      `Scenario: S\n${TEMPORARY}\n${create(`"""\n- out/a: ${text}\n"""`)}\n${matches(snapshot)}\n`;
    const { problems } = await runFeature(
      `Feature: F\n${scenario(1, 'snapshots/x')}${scenario(1, 'snapshots/x')}${scenario(2, 'snapshots/x')}${scenario(1, 'snapshots/x/inner')}`,
    );
    expect(problems).to.have.length(2);
    expect(problems[0].message).to.include('uses it for other content');
    expect(problems[1].message).to.include('it overlaps "snapshots/x"');
    expect(Object.keys(picture('snapshots/x'))).to.deep.equal(['', '/a']);
    expect(read('snapshots/x/a')).to.equal('1');
  });

  it('wait, under "within", until the files stop changing', async () => {
    updating();
    const slowly = ({ cwd }) => [1, 2, 3].forEach((n) => setTimeout(() => write({ [`${cwd}/out/${n}`]: '' }), n * 150));
    await passes(files({ 'out/0': '' }), slowly, `Then within 10 seconds, ${matches().slice(5)}`);
    expect(fs.readdirSync('snapshots/site').sort()).to.deep.equal(['0', '1', '2', '3']);
  });
});

describe('within', () => {
  const { passes, fails } = inTemporary;

  it("retries past Cucumber's time limit", async () => {
    const late = () => void setTimeout(() => write({ a: 'ok' }), 400);
    const steps = `${TEMPORARY}\nAnd it is late\nThen within 9 seconds, file "a" should contain "ok"`;
    const { message, steps: results } = await runFeature(`Feature: F\nScenario: S\n${steps}`, {
      after: (runner) => [runner.setDefaultTimeout(100), runner.Given('it is late', late)],
    });
    expect([message, results.length]).to.deep.equal(['', 3]);
  });

  it('takes a table, and no time at all', () =>
    passes(
      'Given I remember the files',
      files({ a: '' }),
      'Then within 0 seconds, only these files should have changed:\n| added | a |',
    ));

  it('fails at once for what can never hold', async () => {
    await fails(
      'Then within 500 seconds, there is a file "a"',
      'checks nothing',
      'Did you mean: there should be a file "a"',
    );
    await fails('Then within 500 seconds, pigs fly', "not one of this library's sentences");
    await fails('Then within 500 seconds, there should be these files:\n- *.js', 'Line 1');
    await fails('Then within 500 seconds, there should be these files:', 'needs a doc string');
  });
});
