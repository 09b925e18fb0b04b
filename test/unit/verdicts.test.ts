// The edges of each assertion, with the whole message.
import fs from 'node:fs';
import { expect } from 'chai';
import {
  assertExitStatus,
  assertGlobCount,
  assertNoOutput,
  assertOutput,
  assertOutputMatches,
  runCommand,
} from '../../src/index';
import { attempt, expectVerdicts, inWorkspace } from '../support/direct';
import { isWindows, read, write } from '../support/sandbox';

const has = (tree) => `there should be these files:\n${tree}`;
const only = (tree) => `there should be only these files:\n${tree}`;
const counts = (number, glob) => `there should be ${number} files matching "${glob}"`;
const data = (how, actual, expected, message) => [
  { f: actual },
  `there should be a file "f" with ${how}:\n${expected}`,
  message,
];
const REMEMBER = 'I remember the files';
const NONE = 'no files should have changed';

/** Steps after this fail where they list or read one of the paths. */
const forbid =
  (...paths) =>
  (workspace) => {
    const filesystem = workspace.fs();
    for (const method of ['list', 'read']) {
      const original = filesystem[method];
      filesystem[method] = (path) => (paths.includes(path) ? expect.fail(`${path} was opened`) : original(path));
    }
  };

/** The path is listed, and gone by the time it is looked at. */
const vanishing = (path) => (workspace) => {
  const { stat } = workspace.fs();
  workspace.fs().stat = async (at) => (at === path ? undefined : stat(at));
};

describe('verdicts on data', () => {
  it('compare numbers by value, and nothing else as one', () =>
    expectVerdicts([
      data('JSON content', '[1000, 1e10, 0e5, -1.5]', '[10e2, 10000000000, -0.0, -15e-1]', 'passes'),
      data('JSON content', '[100, 1e10]', '[10, 1e1]', /is not the expected JSON \(2 differences\)/),
      data('YAML content', '[0x10, 0o7, 1.0]', '[16.0, 7e0, 1]', 'passes'),
      data('YAML content', '[yes, 2024-01-01]', '["yes", "2024-01-01"]', 'passes'),
      data(
        'YAML content',
        'a: !!timestamp 2024-01-01T00:00:00.1Z',
        'a: !!timestamp 2024-01-01T00:00:00.2Z',
        /1 difference/,
      ),
      data('YAML content', '10: a', '"10": a', 'passes'),
      data('YAML content', '<<: [{a: 1}, 2]', 'a: 1', /2 differences/),
      data('YAML content', '{a: 1}: 1', '1', /a key is a list or a map/),
      data('NDJSON content', '[1,\r2]', '\ufeff[1, 2]', 'passes'),
      data('JSON content', '"\ufeff"', '"\ufeff"', 'passes'),
    ]));

  it('check every pattern first, and show only the place of a fault', () =>
    expectVerdicts([
      ...['"<regexp:(/>"', '["<regexp:(/>"]', '{"a": "<regexp:(/>"}', '{"<regexp:(/>": 1}'].map((text) =>
        data('JSON content', 'not JSON', text, /^The placeholder/),
      ),
      data(
        'JSON content',
        `["${'a'.repeat(70)}" "“${'b'.repeat(70)}"]`,
        '1',
        `"f" cannot be read as JSON: line 1, column 75: comma expected.\n\n  ${'a'.repeat(58)}" "“${'b'.repeat(58)}`,
      ),
      data(
        'JSON containing',
        '[1, 2, 3]',
        '[2, 5]',
        '"f" does not contain the expected JSON (1 difference)\n\n- $: has no item 5; it is [1, 2, 3]',
      ),
      data(
        'JSON containing',
        '[{"a": 1, "b": 1, "c": 1}, {"a": 1, "b": 2, "c": 2}, 7]',
        '[{"a": 1, "b": 1, "c": 3}]',
        /\n\n~ \$\[0\]\.c: is 1, expected 3$/,
      ),
      data('JSON containing', '[7]', '[{"a": 1, "b": 1}]', /has no item/),
      data('JSON containing', '{"a": 1, "b": 1}', '{"<regexp:z/>": 1}', /missing/),
    ]));
});

describe('verdicts on trees', () => {
  it('read no more than the tree asks about', () =>
    expectVerdicts([
      [{ a: 'x', d: { b: '' } }, forbid('/a', '/d'), only('- a\n- d:\n  - ...'), has('- <regexp:a/>'), 'passes'],
      [
        { a: 'x' },
        (workspace) =>
          Object.assign(workspace.fs(), {
            stat: (
              (stat) => async (path) =>
                ((found) => found && { ...found, mode: undefined })(await stat(path))
            )(workspace.fs().stat),
          }),
        only('- a: x'),
        'passes',
      ],
      [{ a: '' }, vanishing('/a'), only('- a: x'), "ENOENT: no such file or directory, stat '/a'"],
      [
        { a: { f: '' }, b: { f: '' } },
        vanishing('/a/f'),
        'directory "a" should be the same as "b"',
        "ENOENT: no such file or directory, stat '/a/f'",
      ],
    ]));

  it('serve each expected entry that a name fits', () =>
    expectVerdicts([
      [{ a: '', b: '' }, has('- <regexp:./>\n- <regexp:[ab]/> \'perm:"0644"\''), 'passes'],
      [{ a: '' }, 'there is a symlink "l" to "a"', has('- <regexp:./>\n- <regexp:[al]/> \'link:"a"\''), 'passes'],
      [
        { a: { p: '', x: '' }, b: { p: '', x: '' } },
        only('- <regexp:./>:\n  - p\n  - ...\n- <regexp:./>/p'),
        /x {3}unexpected/,
      ],
      [{ a: { p: '' }, b: { q: '' } }, has('- <regexp:./>/q\n- <regexp:[ab]/>/p'), 'passes'],
      [
        { d: {}, f: '' },
        'I ignore these files:\nd/\nf/',
        has('- f'),
        has('- d/'),
        /- d\/ {3}missing \(the ignore rules/,
      ],
      [{ a: { x: '' }, b: 'other' }, has('- <regexp:./>: text'), /~ b /],
      [{ f: 'a\nb' }, has('- f: "a\\n<regexp:c/>"'), /line 2 of the pattern/],
      [{ f: 'ab' }, has('- f: <regexp:a/>'), /The pattern ends at line 1/],
      [{ a: '' }, has('- <regexp:z/>'), /missing\n/],
    ]));

  it('offer a tree to paste that checks as much as the old one', () =>
    expectVerdicts([
      [{}, has('- a'), 'The working directory does not contain the expected tree (1 difference)\n\n- a   missing'],
      [
        { d: {} },
        'there should be only these files in "d":\n- a',
        '"d" is not the expected tree (1 difference)\n\n- a   missing\n\nTo accept what is there, use:\n  []',
      ],
      [{ d: { f: 'y' } }, has('- d/f: x'), /use:\n {2}- d\/f: y$/],
      [{ a: '', b: '' }, only('- a\n- z\n- ...'), /use:\n {2}- a\n {2}- \.\.\.$/],
      [{ a: '', b: '' }, only('- a\n- <regexp:z/>\n- ...'), /use:\n {2}- a\n {2}- \.\.\.$/],
      [{ f: 'y'.repeat(500) }, has('- f: x'), /- f: y{500}$/],
      [{ d: {} }, forbid('/d'), only('- a'), /unexpected$/],
    ]));

  it('word a comparison as a tree, unless it is of one file', () =>
    expectVerdicts([
      [
        { a: 'x', b: 'y' },
        'file "a" should be the same as "b"',
        '"a" (+) is not the same as "b" (-) (1 difference)\n\n@@ line 1\n- y\n+ x',
      ],
      [
        { a: { f: 'x', g: '', h: '' }, b: { f: 'y', g: '', h: '' } },
        'file "a" should be the same as "b"',
        /~ f {3}content differs[^]*\(2 entries match\)/,
      ],
    ]));

  it('never take a path in memory for one on the disk', () => {
    write({ same: 'x' });
    const path = `${process.cwd()}/same`.replaceAll('\\', '/');
    return inWorkspace(async (workspace) => {
      await attempt(workspace, `there is a file "${path}" in "mem" fs with content:`, 'y');
      await attempt(workspace, 'there should be a file "same"');
      for (const step of [
        `file "${path}" in "mem" fs should be the same as "same"`,
        `file "same" should be the same as "${path}" in "mem" fs`,
      ]) {
        expect((await attempt(workspace, step))?.message).to.include('is not the same');
      }
      expect(
        (await attempt(workspace, `there should be a file "${path}" in "mem" fs with content:`, 'x'))?.message,
      ).to.include('+ y');
    });
  });
});

describe('verdicts on changes', () => {
  const put = (name, text) => `there is a file "${name}" with content:\n${text}`;

  it('give a table to paste, with its rows as typed', () =>
    expectVerdicts([
      [
        { b: '', z: '' },
        REMEMBER,
        ...[put('c', ''), 'there is no file "b"', put('a|', ''), put('z', 'x')],
        'only these files should have changed:\n| added | ././c |\n| added | a| |\n| removed | b |\n| modified | z |\n| added | x/./y |',
        'The changes in "." are not the expected ones\n\n"x/./y" was not changed, expected added\n\nTo accept what happened, use:\n  | added    | ././c |\n  | added    | a\\| |\n  | removed  | b |\n  | modified | z |',
      ],
      [
        {},
        REMEMBER,
        'only these files should have changed:\n| added | a\\b |',
        isWindows ? /not changed/ : /expected added \(a backslash is [^)]*\)$/,
      ],
      [{ d: { f: '' } }, REMEMBER, 'there is no directory "d"', NONE, /\(1 difference\)/],
    ]));

  it('apply ignore rules by kind, and never open what they leave out', () =>
    expectVerdicts([
      [{ d: {}, f: '' }, REMEMBER, 'I ignore these files:\nd/\nf/', NONE, 'passes'],
      [{ d: { f: '' } }, 'I ignore files matching "d"', forbid('/d'), REMEMBER, NONE, 'passes'],
    ]));

  it('keep small files for a diff, up to a budget', () => {
    const size = 64 * 1024;
    const many = Object.fromEntries(Array.from({ length: 257 }, (_, i) => [`f${1000 + i}`, 'x'.repeat(size)]));
    return expectVerdicts([
      [{ f: 'x'.repeat(size + 1) }, REMEMBER, put('f', 'y'), NONE, /content differs$/],
      [
        many,
        REMEMBER,
        put('f1255', 'y'),
        put('f1256', 'y'),
        NONE,
        /f1255 {3}content differs\n +@@[^]*f1256 {3}content differs\n {2}\(255/,
      ],
    ]);
  });
});

describe('verdicts on globs', () => {
  const tree = { a: { x: { 'f.js': '' }, y: { 'g.js': '' } }, b: { 'h.js': '' }, '!c': { '!i': '' }, 'j!': '' };

  it('enter only the directories that can hold a match', () =>
    expectVerdicts([
      [
        tree,
        forbid('/b', '/a/y'),
        counts(1, '[a]/x/*'),
        counts(1, '{a,z}/x/*'),
        counts(1, '@(a)/x/*'),
        counts(1, '!(b|!c)/x/*'),
        counts(1, '*'),
        'passes',
      ],
      [tree, forbid('/a/x'), counts('no', 'a/*'), counts(2, '*/*'), 'passes'],
      [tree, counts(2, '@(a/x|b)/*.js'), counts(2, '{a/x,b}/*.js'), counts(4, '!b/*'), counts(4, '!b/h.js'), 'passes'],
      [
        tree,
        counts(1, '*/!i'),
        counts(1, './!c/*'),
        counts(1, '?c//*'),
        counts(1, 'j!'),
        counts(1, '/b/*'),
        counts(1, '/j*'),
        'passes',
      ],
      [
        { d: { '!e': { f: '' }, g: '' }, 'a!b': { c: '' } },
        counts(1, '*/!e/f'),
        counts(1, 'd/!e*/f'),
        counts(1, 'a!b/*'),
        counts(1, '?!b/*'),
        'passes',
      ],
    ]));

  it('take escapes that are meant', () =>
    expectVerdicts([
      [{ 'a*': '', a: '', 'b*': '' }, counts(1, 'a\\*'), counts(1, 'b\\*'), 'passes'],
      [{ '(a)': '', 'x(a|b)': '', xa: '' }, counts(1, 'x(a|b)'), counts(1, '*\\(a\\)'), 'passes'],
      [{}, counts('no', ' '), 'The glob is empty.'],
      [{}, counts('no', 'a\\*/x'), /no directory to start from/],
      [{}, counts('no', 'a!b/*'), /no directory to start from/],
      [{}, counts('no', '.'), /can match no file/],
      [{ a: {} }, counts('no', '*/'), /can match no file/],
      [{ '[user-id]': '' }, counts(1, '[user-id]'), counts('no', '[z-a]'), 'passes'],
      [{}, counts('no', '@(a'), /is not a glob/],
    ]));

  it('list the other names only where too few match', () =>
    expectVerdicts([
      [{}, `${counts(1, '*')} in "mem" fs`, '0 files match "*" in "mem" fs, expected 1'],
      [{ a: '', b: '' }, counts('no', 'a'), '1 file matches "a", expected none\n\n  a'],
      [{ d: {} }, counts(1, '*'), '0 files match "*", expected 1\n\nNot matching: d/'],
      [
        { a: '', b: '' },
        (workspace) =>
          assertGlobCount(workspace, '*', 1).then(expect.fail, ({ message }) =>
            expect(message).to.include('expected 1'),
          ),
        'passes',
      ],
    ]));
});

describe('verdicts on one file', () => {
  it('say no more than is so', () =>
    expectVerdicts([
      [
        { f: 'ab' },
        'file "f" should contain "zzz"',
        '"f" does not contain "zzz"\n\nLine 1 of the pattern is not found:\n- zzz\nThe file holds:\n  ab',
      ],
      [{ f: 'e\u0301' }, 'file "f" should contain "\u00e9"', /^[^\n]*\n\nLine 1/],
      [{ f: Buffer.from('key', 'utf16le') }, 'file "f" should not contain "key"', /found in the encoding UTF-16LE$/],
      [{ f: Buffer.from('key', 'utf16le') }, 'file "f" should not contain "<regexp:key/>"', /UTF-16LE, line 1: key$/],
      [{ f: '' }, `file "f" md5 should be "${'0'.repeat(32)}"`, /^"f" has another md5/],
      [
        { a: '', b: '' },
        'file "a" was modified at "2001-01-01"',
        'file "a" should be newer than "b"',
        /^"a" is not newer than "b"\n/,
      ],
      [{ f: 'x' }, 'file "f" size should be 2 B', '"f" is 1 byte, expected 2 bytes (1 byte under)'],
      [{ d: {} }, 'file "d" size should be 2 B', '"d" is 0 bytes, expected 2 bytes (2 bytes under)'],
      [
        Object.fromEntries([...'abcdefghijk'].map((name, i) => [name, 'x'.repeat(i % 2 ? 1 : i)])),
        'file "." size should be 0 B',
        /files:\n +10 bytes {2}k\n +8 bytes {2}i[^]* b\n.* d\n.* f\n.* h\n.* j$/,
      ],
    ]));

  it("are worded for Aruba's sentences", () =>
    expectVerdicts([
      [{}, 'a file matching /a/ should exist', 'No path matches /a/\n\nThe directory is empty.'],
      [{ f: 'one two' }, 'the file "f" should not match /t\\w+/', '"f" should not match /t\\w+/\n\n  two'],
      [
        { f: 'a\nc' },
        'the file "f" should contain exactly:\na\nb',
        /^"f" does not have the expected content[^]*- b\n\+ c/,
      ],
      [
        {},
        'the following files should exist:\n| a |\n| b |',
        '2 of 2 paths failed\n\n"a" does not exist\n  "/" is empty.\n"b" does not exist\n  "/" is empty.',
      ],
      [{}, 'there is a symlink "l" to "gone"', 'the file "l" should not exist', 'passes'],
      [{}, 'there is a symlink "l" to "l"', 'the following files should not exist:\n| l |', /^ELOOP/],
    ]));
});

describe('verdicts on snapshots', () => {
  const SNAPSHOT = 'file "f" should match the snapshot "snapshots/f"';
  const updating = (value) => () => (process.env.CUCUMBER_FS_UPDATE = value);

  it('update only when asked', async () => {
    await expectVerdicts(['0', 'false'].map((value) => [{ f: 'x' }, updating(value), SNAPSHOT, /does not exist/]));
    await expectVerdicts([
      [{ f: 'x' }, updating('true'), SNAPSHOT, 'passes'],
      [{ f: '' }, SNAPSHOT.replace('snapshots/f', ' '), /is empty/],
    ]);
    expect(read('snapshots/f')).to.equal('x');
  });

  it('are not written while their subject keeps changing, even in its line endings', async () => {
    let timer;
    const churn = (workspace) => {
      let n = 0;
      timer = setInterval(
        () =>
          workspace
            .nodeFs()
            .writeFileSync(
              '/f',
              [...(++n).toString(2).padStart(12, '0')].map((bit) => (bit === '1' ? '\r\n' : '\n')).join(''),
            ),
        5,
      );
    };
    await expectVerdicts([
      [{ f: '' }, updating('1'), churn, `within 0.15 seconds, ${SNAPSHOT}`, /"f" is still changing/],
    ]).finally(() => clearInterval(timer));
    expect(fs.existsSync('snapshots')).to.equal(false);
  });
});

describe('the operations on commands', () => {
  it('assert the positive unless told otherwise', () =>
    inWorkspace(async (workspace) => {
      const messageOf = (assertion) =>
        assertion.then(
          () => 'passes',
          ({ message }) => message,
        );
      write({
        'lines.js': 'process.stdout.write("one\\r\\ntwo")',
        'slow.js': `const { existsSync, writeSync } = require('fs');
          writeSync(1, 'early');
          const timer = setInterval(() => existsSync('go') && (clearInterval(timer), setTimeout(() => writeSync(1, 'late'), 200)), 10);`,
      });
      await runCommand(workspace, 'node lines.js');
      await Promise.all([
        assertOutput(workspace, 'one'),
        assertOutputMatches(workspace, 'one'),
        assertExitStatus(workspace, 0),
      ]);
      expect(await messageOf(assertNoOutput(workspace))).to.match(/^The output should be empty/);
      expect(await messageOf(assertOutput(workspace, 'zzz'))).to.match(
        /^The output does not contain "zzz"\n\n\$ node lines/,
      );
      expect(await messageOf(assertOutput(workspace, ''))).to.include('would check nothing');
      expect((await attempt(workspace, 'I wait for output to contain ""'))?.message).to.include('would check nothing');
      expect((await attempt(workspace, 'I wait for output to contain "z"'))?.message).to.include('$ node lines');
      await attempt(workspace, 'I run `node slow.js` in the background');
      await attempt(workspace, 'I wait for output to contain "early"');
      await runCommand(workspace, 'node -e 0');
      write({ go: '' });
      expect(await messageOf(assertOutputMatches(workspace, 'early\\z'))).to.include('does not match');
    }));
});
