import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { expectVerdicts, verdict } from '../../support/direct';
import { files, inTemporary, onDiskAndInMemory, put, scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';
import { needsOnDisk } from '../../support/step-needs';

const MAIN = 'dist/main.<regexp:[0-9a-f]{4}/>.js';
const BUILD = { 'dist/main.3f2b.js': '{"a":1}', 'dist/lazy.0a1b.js': 'later()', 'dist/v1/x': '', copy: '{"a":1}' };

onDiskAndInMemory('a placeholder in a path that must exist', (setting) => {
  const { passes, fails } = setting;

  const there = put(BUILD);

  needsOnDisk(setting, 'links', 'modes').it('stands for one entry, in the sentences on links and modes', () =>
    passes(
      there,
      `Given file "${MAIN}" permission is 0600`,
      'And there is a symlink "link.1" to "dist/main.3f2b.js"',
      `Then there should be a symlink "link.<regexp:\\d/>" to "${MAIN}"`,
      `And file "${MAIN}" permission should be 0600`,
    ),
  );

  it('stands for one entry, in every other such sentence', () =>
    passes(
      there,
      'Given file "<regexp:c.py/>" was modified at "2001-01-01"',
      `When I copy "${MAIN}" to "out.js"`,
      ...[
        `there should be a file "${MAIN}"`,
        'there should be a directory "$CWD/dist/v<regexp:\\d/>"',
        'there should be a file "dist/<regexp:.*/>/x"',
        `file "${MAIN}" size should be 7 B`,
        `file "${MAIN}" md5 should be "bb6cb5c68df4652941caf652a366f2d8"`,
        `file "${MAIN}" should be newer than "<regexp:c.py/>"`,
        `file "${MAIN}" should be the same as "<regexp:c.py/>"`,
        `file "${MAIN}" should contain "a"`,
        `every file matching "out.js" should contain "a"`,
        `there should be a file "${MAIN}" with content:\n{"a":<regexp:\\d/>}`,
        `there should be a file "${MAIN}" with hex content:\n7b2261223a317d`,
        `there should be a file "${MAIN}" with content that fully matches:\n<regexp:.+/>`,
        `there should be a file "${MAIN}" with JSON content:\n{ "a": 1 }`,
        'there should be only these files in "dist/v<regexp:\\d/>":\n- x',
      ].map((check) => `Then ${check}`),
      'Given I remember the files in "d<regexp:.+/>"',
      'And the working directory is "dist/v<regexp:\\d/>"',
      'Then there should be a file "x"',
      'And no files should have changed',
    ));

  it('lists the candidates where none or several fit', async () => {
    await fails(
      [there, 'Then there should be a file "dist/<regexp:.+/>.js"'],
      'exactly one entry, and 2 entries fit\n\n  dist/lazy.0a1b.js\n  dist/main.3f2b.js',
    );
    await fails(
      [there, 'Then there should be a file "dist/<regexp:\\d+/>.js"'],
      'no entry fits',
      '"dist" holds: lazy.0a1b.js, main.3f2b.js, v1/',
    );
    await fails([there, 'Then there should be a file "dist/<regexp:m.*/>/x"'], 'no directory fits');
    await fails([there, 'Then there should be a file "dsit/<regexp:.*/>"'], 'Did you mean "dist"?');
    await fails([there, `Then file "${MAIN}" should contain "b"`], '"dist/main.3f2b.js" does not contain "b"');
    await fails([there, 'Then there should be a file "<regexp:d.*/>/../copy"'], '".." after a placeholder');
  });

  it('is an error in a path that is to be created or removed', async () => {
    for (const step of [
      `there is a file "${MAIN}"`,
      `there is a directory "${MAIN}"`,
      `there is no file "${MAIN}"`,
      `there is a symlink "${MAIN}" to "x"`,
      `there are these files in "${MAIN}":\n- a`,
      `I append to "${MAIN}":\nx`,
      `I copy "copy" to "${MAIN}"`,
      `I move "${MAIN}" to "x"`,
      `I move "copy" to "${MAIN}"`,
    ])
      await fails([there, `Given ${step}`], 'has a placeholder, so it cannot be created, written or removed');
    await fails([there, 'Then file "copy" should match the snapshot "snapshots/<regexp:.*/>"'], 'must be a plain path');
  });

  it('stands for one changed file in a row of a table', async () => {
    const changed = [there, 'Given I remember the files', put({ 'dist/a.1.js': '', 'dist/a.2.js': '', copy: '' })];
    const table = (...rows) =>
      `Then only these files should have changed:\n${rows.map((row) => `| ${row} |`).join('\n')}`;
    const ANY = 'added | dist/a.<regexp:\\d/>.js';
    await passes(...changed, table(ANY, 'added | ./dist/a.<regexp:1/>.js', 'modified | <regexp:.*/>'));
    await passes(...changed, table(ANY, 'added | dist/a.1.js', 'modified | copy'));
    await fails([...changed, table(ANY, 'modified | copy')], 'Not in the table', 'a.2.js');
    await fails(
      [...changed, table(ANY, ANY, ANY, 'modified | copy')],
      'No added file fits',
      'dist/a.1.js has another row',
    );
    await fails([...changed, table(ANY, ANY, 'removed | <regexp:.*/>')], 'No removed file fits', 'copy was modified');
    await fails([...changed, table(ANY, 'added | <regexp:.*js/>', 'modified | copy')], 'No added file fits');
  });
});

describe('a path', () => {
  needs('git').it('with a placeholder names an archive, a revision and a snapshot subject', async () => {
    write({ 'snapshots/a': 'x' });
    const pack = () => {
      write({ 'r1/a': 'x' });
      const git = (...args) =>
        execFileSync('git', ['-C', 'r1', '-c', 'user.name=t', '-c', 'user.email=t@example.invalid', ...args], {
          stdio: 'pipe',
        });
      for (const args of [['init'], ['add', '.'], ['commit', '-m', 'x']]) git(...args);
      git('archive', '--prefix=r1/', '-o', '../pkg-1.2.tar', 'HEAD');
    };
    await inTemporary.passes(
      pack,
      'When I open the archive "pkg-<regexp:[\\d.]+/>.tar" as "tar" fs',
      'And I open revision "HEAD" of "r<regexp:\\d/>" as "git" fs',
      'Then file "r<regexp:\\d/>/a" in "tar" fs should be the same as "a" in "git" fs',
      'And file "r1/<regexp:a/>" should match the snapshot "snapshots/a"',
    );
  });

  it("takes a variable's value as plain", () =>
    scenarios({ options: { variables: { ODD: '{a,b}', MARK: '<regexp:.*/>' } } }).passes(
      TEMPORARY,
      files({ a: '', 'x/a': '' }),
      'Then there should be no file "$ODD"',
      'And there should be no files matching "x/{$ODD,c}"',
      'And there should be no file "$MARK"',
    ));

  it('never starts with ~/ while the home directory is not temporary', async () => {
    for (const step of [
      'Given there is a file "~/.toolrc"',
      'Given there is no directory "~/.config"',
      'Then there should be no file "~/.toolrc"',
      'Then there should be no file "~/<regexp:.*/>"',
      'Then there should be no files matching "~/*"',
    ])
      await inTemporary.fails(step, 'the home directory is not temporary', '"./~/');
    await inTemporary.passes(
      'Given there is a file "./~/x"',
      'And there is a file "~x"',
      'Then there should be a directory "~"',
    );
    const aruba = scenarios({ options: { aruba: true } });
    await aruba.fails(['Given there is a file "~/a"', 'Then there should be no file "~/*"'], '~/a (read as a glob)');
    await aruba.fails('Then there should be no file "~/a" in "mem" fs', 'only the default filesystem');
  });

  it('may start with a directory that looks like a variable', () =>
    expectVerdicts([
      [
        { $RECYCLE: {} },
        'there should be no file "$RECYCLE/a"',
        'there should be no files matching "$RECYCLE/*"',
        'passes',
      ],
      [
        {},
        'there should be no file "$id/a"',
        'there should be no file "./$NAME/a"',
        'there should be no file "\\$CWD/a"',
        'passes',
      ],
      [{}, 'there should be no file "${CDW}/a"', /starts with \$\{CDW\}, which is neither a variable nor a directory/],
    ]));
});

describe('a negative on paths', () => {
  const TREE = {
    'app/[...slug]/p.map': '',
    'app/[lang]/(auth)/[id].ts': 'key',
    'dist/b.map': '',
    'dist/12.js': '',
    'dist/x/node_modules/a.js': 'key',
    'dist/x/deep.css': '',
  };
  const none = (glob) => `there should be no files matching "${glob}"`;

  it('says which reading found what, and how to write each', () =>
    expectVerdicts([
      [
        TREE,
        'there should be no file "dist/*.map"',
        '"dist/*.map" should not exist, but there is:\n\n  dist/b.map (read as a glob)\n\n' +
          'This can be read in more than one way. Write the one that you mean:\n' +
          '  a glob, of any entry:         dist/*.map\n' +
          '  a glob, of files only:        there should be no files matching "dist/*.map"\n' +
          '  a name with these characters: dist/<regexp:\\*/>.map',
      ],
      [TREE, 'there should be no directory "**/node_modules"', /dist\/x\/node_modules\/ \(read as a glob\)/],
      [TREE, 'there should be no file "app/[...slug]/*.map"', /p\.map \(read as a glob, and with its brackets/],
      [TREE, 'there should be no file "**/<regexp:\\d+/>.*"', /dist\/12\.js \(read as a glob\)/],
      [TREE, 'there should be no file "dist/<regexp:x/.*\\.css/>"', /dist\/x\/deep\.css/],
      [TREE, 'there should be no file "app/\\[...slug\\]/p.map"', /p\.map \(read without its escapes/],
      [TREE, 'there should be no directory "app/*/\\(auth\\)"', /\(auth\)\/ \(read without its escapes/],
      [TREE, 'there should be no file "dist/1<regexp:^\\d$/>.js"', /12\.js \(read without the anchors/],
      [TREE, 'there should be no file "dist/*.{js,css"', 'passes'],
      [TREE, 'there should be no file "dist/(*"', /looks like a glob, and cannot be read as one/],
      [TREE, none('app/*/(auth)/[id].[jt]s'), /\[id\]\.ts \(read with its brackets[^]*\[id\] in a name: +\\\[id\\\]/],
      [TREE, none('dist/*.{ts, map}'), /b\.map \(read without the spaces[^]*with the spaces: +dist\/\*\.\{ts,\\ map\}/],
      [TREE, none('{dsit, dist}/*.map'), /dist\/b\.map/],
      [TREE, none('dist/*.{map}'), /b\.map \(read without the braces/],
      [TREE, none('dist/**.css'), /deep\.css \(read with \*\* at any depth/],
      [TREE, none('dist/[0-9]+.js'), /12\.js \(read with \+ as a repetition/],
      [
        TREE,
        none('**/node_modules'),
        /a\.js \(read as the files in a directory[^]*the files in it: +\*\*\/node_modules\/\*\*/,
      ],
      [TREE, none('app/*/(auth)'), /\[id\]\.ts/],
      [
        TREE,
        'no file matching "app/[lang]/**" should contain "key"',
        /\[id\]\.ts: line 1: key \(read with its brackets/,
      ],
      [TREE, 'no file matching "**/{node_modules,vendor}" should contain "key"', /node_modules\/a\.js: line 1/],
      [TREE, none('{dsit,biuld}/**/*.map'), /no directory to start from in any of its braces[^]*Did you mean "dist"/],
      [TREE, none('dist/{1..99999}'), /past the limit of 10,000 alternatives/],
    ]));

  it('offers spellings that have one reading each', async () => {
    for (const glob of ['dist/*.{ts, map}', 'dist/*.{map}', 'dist/**.css', 'dist/[0-9]+.js', '**/node_modules']) {
      const ways = [...(await verdict(TREE, none(glob))).split('you mean:')[1].matchAll(/: +(.+)/g)].map(
        ([, way]) => way,
      );
      expect(await verdict(TREE, none(ways[0])), ways[0])
        .to.include('expected none')
        .and.not.include('(read ');
      expect(await verdict(TREE, none(ways[1])), ways[1]).to.equal('passes');
    }
    expect(
      await verdict(TREE, none('app/@([...slug])/*.map'), 'there should be no file "dist/<regexp:\\*/>.map"'),
    ).to.equal('passes');
    expect(await verdict(TREE, 'there should be no file "dist/<regexp:\\{/>b,c}.map"')).to.equal('passes');
  });

  it('passes where it is true in every reading', () =>
    expectVerdicts([
      [
        TREE,
        ...[
          'app/[...slug]/*.css',
          'app/[gone]/*',
          'app/*',
          '{dist,build}/**/*.ts',
          'dist/*.{ts, css}',
          '**/vendor',
        ].map(none),
        ...['dist/*.css', 'dist/[b].map', 'gone/*', 'gone/<regexp:.*/>', 'dist/<regexp:[^/]*/>.css'].map(
          (path) => `there should be no file "${path}"`,
        ),
        'passes',
      ],
    ]));

  it('leaves a check that wants files with the names of routes', () =>
    expectVerdicts([
      [
        TREE,
        'there should be 1 file matching "app/[lang]/(auth)/*"',
        'there should be 1 file matching "dist/[0-9]+.js"',
        'passes',
      ],
      [
        { 'i/a': 'x', '[id]/a': 'y' },
        'every file matching "[id]/*" should contain "x"',
        /\[id\]\/a \(read with its brackets/,
      ],
      [
        TREE,
        'there should be 1 file matching "dist/*.{map}"',
        /0 files match[^]*Another reading would match:\n {2}dist\/b\.map/,
      ],
    ]));
});

needs('links').describe('a link to a directory', () => {
  const linked = () => {
    write({ 'real/a.map': 'key', 'dist/b.js': '' });
    fs.symlinkSync('../real', 'dist/lib');
    fs.symlinkSync('b.js', 'dist/alias');
  };
  const { passes, fails } = scenarios({ options: { aruba: true } }, [linked]);

  it('is warned of where a check of all files or of none skips it', async () => {
    for (const steps of [
      ['Then there should be no files matching "dist/**/*.map"'],
      ['Then there should be no file "dist/*/*.map"'],
      ['Then no file matching "dist/**" should contain "key"'],
      ['Then directory "dist" size should be at most 1 B'],
      ['Then files matching "dist/**" size should be at most 1 B'],
      ['Then for every file matching "dist/**", file "$FILE" size should be at most 1 B'],
      [
        'Given there is a file "dist/c.css" with content "url(b.js)"',
        'Then every file matching "dist/**/*.css" should contain "url"',
      ],
      [
        'Given there is a file "dist/c.css" with content "url(b.js)"',
        'Then every "url(<path/>)" in "dist/**/*.css" should name a file',
      ],
      ['Given I remember the files in "dist"', 'Then no files should have changed'],
      ['Then a file matching /dist.*map/ should not exist'],
    ])
      expect((await passes(...steps)).warnings, steps.at(-1)).to.include(
        'does not look inside this link to a directory: dist/lib.',
      );
  });

  it('is not where nothing in it could match, and is followed by a path', async () => {
    expect(
      (
        await passes(
          'Then there should be no files matching "dist/*.map"',
          'And there should be 1 file matching "**/*.map"',
        )
      ).warnings,
    ).to.equal('');
    await fails('Then there should be no file "dist/<regexp:.*/>/a.map"', 'dist/lib/a.map');
    await fails('Then there should be no files matching "dist/{lib,bin}/*.map"', 'dist/lib/a.map');
  });
});

describe('ignoring every file', () => {
  const ignoring = (rule) => `I ignore files matching "${rule}"`;
  const TWO = { 'a/x.js': '1', 'b/sub/y.js': '2', 'a/sub': {}, 'c/sub': {}, 'd/sub': {} };
  const REFUSED = /Every file in "\w" is ignored, so this would check nothing. The ignore rules are: \*/;

  it('is an error in a comparison', () =>
    expectVerdicts([
      [TWO, ignoring('*'), 'directory "a" should be the same as "b"', REFUSED],
      [TWO, ignoring('*.js'), 'directory "c" should be the same as "b"', REFUSED],
      [TWO, ignoring('*.js'), 'directory "c" should be the same as "d"', 'passes'],
      [TWO, ignoring('**'), 'there should be only these files in "a":\n', REFUSED],
      [TWO, 'I remember the files in "a"', ignoring('*'), 'no files should have changed', REFUSED],
    ]));

  it('is none where a new file would still show', () =>
    expectVerdicts([
      [{ 'a.log': '' }, ignoring('*.log'), 'there should be only these files:\n', 'passes'],
      [
        { 'a.log': '' },
        ignoring('*'),
        ignoring('!*.js'),
        'I remember the files',
        'no files should have changed',
        'passes',
      ],
    ]));

  it('is an error for a snapshot, which is then not written', async () => {
    write({ 'snapshots/s/a.js': 'old', 'out/a.js': 'new' });
    const steps = [`Given ${ignoring('*.js')}`, 'Then directory "out" should match the snapshot "snapshots/s"'];
    await scenarios().fails(steps, 'Every file in "out" is ignored');
    process.env.CUCUMBER_FS_UPDATE = '1';
    await scenarios().fails(steps, 'Every file in "out" is ignored');
    expect(fs.readdirSync('snapshots/s')).to.deep.equal(['a.js']);
  });
});
