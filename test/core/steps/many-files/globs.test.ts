import { onDiskAndInMemory, put } from '../../../support/run';
import { needsOnDisk } from '../../../support/step-needs';

onDiskAndInMemory('globs', (setting) => {
  const { passes, fails } = setting;

  const there = put({
    'dist/a.js': 'use strict',
    'dist/.b.js': 'use strict',
    'dist/sub/c.js': 'loose',
    'dist/dir.js/d.css': '',
    'top.js': '',
    'c++ (old)/e.js': '',
  });
  const counts = (expected) =>
    Object.entries(expected).map(([glob, number]) => `Then there should be ${number} files matching "${glob}"`);

  it('count files, dot files too, and never directories', () =>
    passes(
      there,
      ...counts({
        '*.js': 1,
        './dist/*.js': 2,
        'dist/**/*.js': 3,
        '**/*.js': 'at least 5',
        '**': 6,
        '*/*/*': 2,
        'dist/a.js': 1,
        'dist/su[b]': 'no',
        'dist/**/*.map': 'no',
      }),
      ...counts({
        '{dist/sub,c++ \\(old\\)}/*.js': 2,
        '{top.js,dist/sub/*}': 2,
        'dist/!(a).js': 1,
        '!**/*.js': 1,
        'dist/../t?p.[jt]s': 1,
        '$CWD/*.js': 1,
        'd*/./s*/*': 1,
      }),
      'Given current directory is "c++ (old)"',
      ...counts({ '$CWD/*.js': 1, '../*.js': 1 }),
    ));

  it('say what matched, or what did not', async () => {
    await fails(
      [there, ...counts({ 'dist/*.js': 1 })],
      '2 files match "dist/*.js", expected 1',
      '  dist/.b.js\n  dist/a.js',
    );
    await fails([there, ...counts({ 'dist/*.js': 3 })], 'expected 3');
    await fails(
      [there, ...counts({ 'dist/*.ts': 'at least 1' })],
      '0 files match "dist/*.ts", expected at least 1',
      'Not matching: dist/.b.js, dist/a.js',
    );
  });

  needsOnDisk(setting, 'links').it('count a link, and do not enter it', async () => {
    const links = 'Given there are these files:\n- dist/up \'link:".."\'\n- dist/alias \'link:"sub/c.js"\'';
    await passes(
      there,
      links,
      ...counts({ 'dist/*': 4, '**/top.js': 1 }),
      'And no file matching "dist/*" should contain "zzz"',
    );
    await fails([there, links, 'Then no file matching "dist/*" should contain "loose"'], 'dist/alias: line 1');
    await fails([there, links, 'Then no file matching "dist/u*" should contain "x"'], 'No file matches');
    await fails(
      [there, 'Given there is a symlink "dist/broken" to "x"', 'Then no file matching "dist/*" should contain "x"'],
      'broken link',
    );
  });

  it('look in every file', async () => {
    await passes(there, 'Then every file matching "dist/*.js" should contain "use <regexp:s\\w+/>"');
    await fails(
      [there, 'Then every file matching "dist/**/*.js" should contain "strict"'],
      '"strict" is missing from 1 of 3 files',
      'dist/sub/c.js',
    );
    await fails(
      [put({ a: Buffer.from('key', 'utf16le') }), 'Then no file matching "*" should contain "key"'],
      'a: found in the encoding UTF-16LE',
    );
    await fails(
      [put({ a: Buffer.from('key', 'utf16le') }), 'Then every file matching "*" should contain "key"'],
      'is missing from',
    );
    await fails([put({ a: Buffer.of(0x61, 0xf1) }), 'Then no file matching "*" should contain "ж"'], 'cannot be told');
  });

  it('never pass because of a slip', async () => {
    const slips = {
      'there should be no files matching "dsit/**/*.map"':
        /The glob "dsit\/\*\*\/\*\.map" has no directory[^]*Did you mean "dist"/,
      'there should be no files matching "dsit/a.js"': 'has no directory',
      'there should be no files matching "top.js/*"': 'not a directory',
      'every file matching "dist/*.ts" should contain "x"': 'No file matches "dist/*.ts"',
      'no file matching "dist/*.ts" should contain "x"': 'No file matches',
      'no file matching "dist/*" should contain ""': 'would check nothing',
      'there should be no files matching "dist\\*.js"': 'backslash',
      'there should be no files matching "**\\a.js"': 'backslash',
      'there should be no files matching "c++ (old)/*.js"': '(old) in a name:    \\(old\\)',
      'there should be no files matching "dist/"': 'ends in a directory',
      'there should be no files matching "*/../*"': '".." after a wildcard',
      'there should be no files matching "dist/[a.js"': 'is not a glob',
      'there should be no files matching "dist/*.{js,css"': 'is not a glob',
      'there should be no files matching ""': 'empty',
      'there should be at least 0 files matching "*"': 'would check nothing',
    };
    for (const [step, phrase] of Object.entries(slips)) await fails([there, `Then ${step}`], phrase);
  });

  it('match across normal forms', () =>
    passes(put({ 'cafe\u0301.txt': '' }), ...counts({ 'caf\u00e9.*': 1, 'cafe\u0301.*': 1 })));

  needsOnDisk(setting, 'any character in a name').it('match across newlines', () =>
    passes(put({ 'a\nb/c\nd.map': '' }), ...counts({ '**/*.map': 1 })),
  );
});
