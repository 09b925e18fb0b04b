import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { memoryFs } from '../../../../src/index';
import { needs } from '../../../support/capabilities';
import { fails as failsInProject, files, inTemporary, onDiskAndInMemory, put, scenarios } from '../../../support/run';
import { isWindows } from '../../../support/sandbox';
import { needsOnDisk } from '../../../support/step-needs';

onDiskAndInMemory('steps on one path', (setting) => {
  const { passes, fails } = setting;

  it('creates parents, empties, appends and removes', () =>
    passes(
      'Given there is a file "a/b/c" with content:\nold',
      'And there is a file "a/b/c"',
      'And I append to "a/b/c":\none',
      'And I append to "a/b/c":\ntwo',
      'And there is a file "a/gone/deep"',
      'And there is no directory "a/gone"',
      'And there is no file "never/there"',
      'Then there should be only these files:\n- a/b/c: onetwo',
    ));

  needsOnDisk(setting, 'modes').it('gives 0644 and 0755 under any umask', async () => {
    const umask = process.umask(0o077);
    await passes(
      'Given there is a file "a/b"',
      'And there is a file "c"',
      'And there are these files:\n- d/e',
      'Then there should be only these files:\n- a \'perm:"755"\':\n  - b \'perm:"644"\'\n- c \'perm:"0o644"\'\n- d \'perm:"755"\':\n  - e \'perm:"644"\'',
    ).finally(() => process.umask(umask));
  });

  needsOnDisk(setting, 'modes').it('compares special bits only where the expected mode has one', async () => {
    const sticky = ['Given there is a directory "d"', 'And directory "d" permission is 1777'];
    await passes(
      ...sticky,
      'Then directory "d" permission should be 777',
      'And directory "d" permission should be 01777',
    );
    await fails([...sticky, 'Then directory "d" permission should be 2777'], 'permission is 1777, expected 2777');
  });

  it('tells a file from a directory and a link', async () => {
    await fails([put({ 'd/': '' }), 'Then there should be a file "d"'], '"d" is a directory, not a file');
    await fails([put({ f: '' }), 'Then there should be a directory "f"'], '"f" is a file, not a directory');
    await fails([put({ f: '' }), 'Then there should be a symlink "f" to "x"'], '"f" is a file, not a symlink');
    await fails('Then there should be a symlink "f" to "x"', '"f" does not exist');
    await fails([put({ 'd/': '' }), 'Then file "d" should not contain "x"'], '"d" is a directory, not a regular file');
    await fails([put({ 'd/': '' }), 'Then there should be no file "d"'], 'there is a directory');
    await fails([put({ 'd/': '' }), 'Given there is a file "d"'], 'EISDIR');
    await fails([put({ f: '' }), 'Given there is a file "f/g"'], 'a file is where a directory is needed');
    await fails([put({ f: '' }), 'Given current directory is "f"'], 'not a directory');
    await fails([put({ 'd/': '' }), 'Given there is a symlink "d" to "x"'], 'is a directory');
  });

  needsOnDisk(setting, 'links').it('follows links, but removes only the link', async () => {
    await passes(
      put({ 'd/f': 'x' }),
      'Given there is a symlink "l" to "d"',
      'And there is a file "l/g"',
      'Then there should be a directory "l"',
      'And file "l/f" should contain "x"',
      'And there should be only these files in "l":\n- f\n- g',
      'Given there is no directory "l/"',
      'Then there should be only these files:\n- d/f\n- d/g',
    );
    await fails(
      ['Given there is a symlink "l" to "gone"', 'Then there should be a file "l"'],
      '"l" is a broken link to "gone"',
    );
    await fails(['Given there is a symlink "l" to "gone"', 'Then there should be no file "l"'], 'there is a symlink');
    await fails(['Given there is a symlink "l" to "l"', 'Then there should be a file "l"'], 'ELOOP');
  });

  it('says why a path is missing', async () => {
    await fails([put({ 'README.md': '' }), 'Then there should be a file "REDME.md"'], 'Did you mean "README.md"?');
    await fails([put({ 'README.md': '' }), 'Then there should be a file "readme.md"'], 'It differs in letter case');
    await fails(
      [put({ 'dist/a': '' }), 'Then there should be a file "dsit/a"'],
      'There is no directory "dsit"',
      'Did you mean "dist"?',
    );
    await fails([put({ a: '' }), 'Then there should be a file "a/b"'], '"a" is a file, not a directory');
    await fails('When I change "ghost" permission to 0600', '"ghost" does not exist', 'is empty');
  });

  it('names a backslash or a normal form, in a negative too', async () => {
    const backslashed = [put({ 'a/b': '' }), 'Then there should be a file "a\\b"'];
    await (isWindows ? passes(...backslashed) : fails(backslashed, 'backslash'));
    await fails(
      [put({ 'a/b': '' }), 'Then there should be no file "a\\b"'],
      isWindows ? 'should not exist' : 'a/b (read with / for the backslash)',
    );
    await fails(
      [put({ 'e\u0301': '' }), 'Then there should be a file "\u00e9"'],
      'Unicode normal form (NFD, expected NFC)',
    );
    await fails([put({ 'e\u0301': '' }), 'Then there should be no file "\u00e9"'], 'Unicode normal form (NFD)');
    await fails([put({ '\u00e9': '' }), 'Then there should be no file "e\u0301"'], 'Unicode normal form (NFC)');
    await passes(put({ A: '' }), 'Then there should be no file "a"', 'And there should be no file "x\\é"');
  });

  needs('any character in a name').it('takes \\" as the only escape', () =>
    passes('Given there is a file "a \\"b\\" c\\n"', 'Then there should be only these files:\n- a "b" c\\n'),
  );

  it('measures sizes in every unit', async () => {
    const sized = put({ 'd/a': 'x'.repeat(1000), 'd/e/b': 'x'.repeat(24), c: 'x'.repeat(1005) });
    const holds = [
      '"d/a" size should be 1 kB',
      '"d" size should be 1KIB',
      '"c" size should be 1.005 kb',
      '"d" size should be at least 1024 bytes',
      '"d" size should be at most 1024 B',
      '"d" size should be at most 0.01 MiB',
      '"d/a" gzipped size should be at most 40 B',
      '"d/a" gzipped size should be at least 20 B',
    ];
    await passes(sized, ...holds.map((text) => `Then file ${text}`));
    await fails(
      [sized, 'Then directory "d" size should be at most 1 kB'],
      'is 1,024 bytes, expected at most 1,000 bytes (24 bytes over)',
      /1,000 bytes {2}a\n +24 bytes {2}e\/b/,
    );
    await fails(
      [sized, 'Then file "c" size should be at least 1 MB'],
      'expected at least 1,000,000 bytes (998,995 bytes under)',
    );
    await fails([sized, 'Then file "c" size should be 1 GiB'], 'expected 1,073,741,824 bytes');
    await fails([sized, 'Then file "c" size should be 1 kB'], '5 bytes over');
    await fails('Then directory "gone" size should be at most 1 GB', 'does not exist');
  });

  needsOnDisk(setting, 'links').it('leaves links out of a size', () =>
    passes(
      put({ 'd/a': 'x', c: 'xx' }),
      'Given there is a symlink "d/l" to "../c"',
      'Then directory "d" size should be 1 B',
    ),
  );

  it('checks each kind of checksum, in any letter case', () =>
    passes(
      put({ a: 'abc' }),
      'Then file "a" sha1 should be "A9993E364706816ABA3E25717850C26C9CD0D89D"',
      'And file "a" sha256 should be "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"',
      'And file "a" sha512 should be "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f"',
    ));

  it('sets and compares times, in UTC unless a zone is given', async () => {
    const timed = (a, b) => [
      put({ a: '', b: '' }),
      `Given file "a" was modified at "${a}"`,
      `And file "b" was modified at "${b}"`,
      'Then file "a" should be newer than "b"',
    ];
    await passes(...timed('2024-02-29 00:00:00.5', '2024-02-29'));
    await fails(
      timed('2024-01-01T12:00+02', '2024-01-01T10:00:00Z'),
      'their times are equal',
      '2024-01-01T10:00:00.000Z',
    );
    await fails(timed('2024-01-01T12:00-0130', '2025-01-01'), '2024-01-01T13:30:00.000Z');
  });

  it('copies and moves, merging directories', async () => {
    const source = put({ 'a/x': 'new', 'a/sub/': '', 'b/x': 'old', 'b/y': '' });
    await passes(
      source,
      'When I copy "a" to "b"',
      'And I move "a/x" to "c/z"',
      'Then there should be only these files:\n- a/sub/\n- b/x: new\n- b/y\n- b/sub/\n- c/z: new',
    );
    await fails([source, 'When I copy "a" to "a/sub/inner"'], 'into itself');
    await fails([source, 'When I move "a" to "./a"'], 'onto itself');
    await fails([put({ 'a/a/f': '' }), 'When I move "a" to "."'], 'onto itself');
    await fails([source, 'When I copy "a/x" to "b"'], '"b" is a directory, where a file is to be');
    await fails('When I move "ghost" to "b"', '"ghost" does not exist');
  });

  needsOnDisk(setting, 'links').it('copies and moves links as they are', async () => {
    const source = 'Given there are these files:\n- a/x: new\n- a/sub/l \'link:"../x"\'\n- b/x: old\n- b/y';
    await passes(
      source,
      'When I copy "a" to "b"',
      'And I move "a/x" to "c/z"',
      'And I move "a/sub/l" to "l"',
      'Then there should be only these files:\n- a/sub/\n- b/x: new\n- b/y\n- b/sub/l \'link:"../x"\'\n- c/z: new\n- l \'link:"../x"\'',
    );
    await passes(
      source,
      'When I move "a" to "m" in "mem" fs',
      'Then there should be no directory "a"',
      'And there should be only these files in "m" in "mem" fs:\n- x: new\n- sub/l \'link:"../x"\'',
    );
    await fails([source, 'When I copy "a/x" to "a/sub/l"'], 'onto itself');
  });

  it('names the cause of a bad value', async () => {
    const bad = {
      'Given file "a" permission is 493': 'write 0755',
      'Given file "a" permission is rwx': '"rwx" is not a mode',
      'Given file "a" permission is 17777': 'is not a mode',
      'Then file "a" size should be 1 kiloB': '"kiloB" is not a unit',
      'Then file "a" size should be 1,000 B': '"1,000 B" is not a size',
      'Then file "a" md5 should be "abc"': '32 hexadecimal digits',
      [`Then file "a" md5 should be "${'g'.repeat(32)}"`]: '32 hexadecimal digits',
      'Given file "a" was modified at "2023-02-30"': 'not a real date',
      'Given file "a" was modified at "01/02/2024"': 'ISO 8601',
      'Given file "a" was modified at "2024-01-01T10:00 or so"': 'ISO 8601',
      'Given there is a file "a" with hex content:\n00\n0g': 'Line 2, column 2: "g" is not a hex character',
      'Given there is a file "a" with hex content:\n0': 'odd number',
      'Given there is a file "a" with base64 content:\nAP8*': '"*" is not a base64 character',
      'Given there is a file "a" with base64 content:\nAP8QA': 'cut short',
      'Given there is a file "a" with base64 content:\nA=8Q': 'wrong place',
      'Given there is a file "a" with base64 content:\nAP=': 'cut short',
      'Given there is a file "a" with content:': 'needs a doc string',
      'Given there is a file "a" with content:\n| a |': 'needs a doc string',
      'Then there should be a file "a"\ntext': 'takes no doc string',
      'Then within 1 second, there should be a file "a"\n| a |': 'takes no doc string or table',
      'Then only these files should have changed:\na': 'needs a table',
      'Given there is no file ""': 'empty path is refused',
      'Then there should be a directory " "': 'empty path is refused',
      'Given there is a file "a" in "mme" fs': 'Did you mean "mem"?',
    };
    for (const [step, phrase] of Object.entries(bad)) await fails([put({ a: '' }), step], phrase);
  });
});

describe('steps on one path', () => {
  needs('named pipes').it('never read or write a pipe or a device', async () => {
    const pipe = () => execFileSync('mkfifo', ['p']);
    const steps = [
      'Then file "p" should not contain "x"',
      'Then there should be a file "p" with content:\n',
      'Given there is a file "p"',
      'When I copy "p" to "q"',
      'When I copy "." to "q" in "mem" fs',
      'Then file "p" size should be 0 B',
      'Then there should be these files:\n- p: ""',
    ];
    for (const step of steps) await inTemporary.fails([pipe, step], 'is a pipe');
    await inTemporary.fails('Then file "/dev/zero" should contain "x"', 'is a character device');
  });

  it('refuse to copy onto a hard link of the source', () =>
    inTemporary.fails([files({ a: 'precious' }), () => fs.linkSync('a', 'b'), 'When I copy "a" to "b"'], 'hard link'));

  it('refuse a set-up sentence under Then, and change nothing', async () => {
    await failsInProject(
      ['Given there is a file "a"', 'Then there should be a file "a"', 'And there is a file "a"'],
      'Then there should be a file "a"',
      'Given there is a file "a"',
    );
    await failsInProject('Then there are these files:\n- a', 'Then there should be these files:');
    await failsInProject('Then there is no file "a"', 'Then there should be no file "a"');
    await failsInProject('Then file "a" permission is 0644', 'Then file "a" permission should be 0644');
    await failsInProject('Then the current directory is "a"', 'Then there should be a directory "a"');
    await failsInProject('Then file "a" was modified at "2024-01-01"', 'should be newer than');
    await scenarios({ options: { strictKeywords: false } }).passes('Then there is a file "a"', () =>
      expect(fs.existsSync('a')).to.equal(true),
    );
  });

  it('are not fooled by a filesystem that ignores letter case', async () => {
    const folding = () => {
      const memory = memoryFs();
      return { ...memory, stat: (path) => memory.stat(path.toLowerCase()) };
    };
    const { passes, fails } = scenarios({ options: { defaultFilesystem: folding } }, [
      'Given there is a file "readme"',
    ]);
    await passes(
      'Then there should be a file "readme"',
      'And there should be no file "README"',
      'And there should be these files:\n- readme',
    );
    await fails('Then there should be a file "README"', 'letter case');
    await fails('Then there should be these files:\n- Readme', 'letter case');
  });
});
