import { buffer } from 'node:stream/consumers';
import { pack } from 'tar-stream';
import { needs } from '../../support/capabilities';
import { inTemporary, onDiskAndInMemory, put } from '../../support/run';
import { strictly, warns } from '../../support/warnings';

const page = (...urls) => put({ 'dist/docs/index.html': urls.map((url) => `<img src="${url}">`).join('\n') });
const BUILD = put({
  'dist/main.3f2b8c1e.js': '',
  'dist/a b.png': '',
  'dist/docs/logo.svg': '',
  'dist/lib/x/y.js': '',
  secret: '',
});
const named = (root = ' in "dist"', pattern = 'src=\\"<path/>\\"') =>
  `Then every "${pattern}" in "dist/**/*.html" should name a file${root}`;
const data = (value, name = 'dist/p.json') =>
  put({ [name]: typeof value === 'string' ? value : JSON.stringify(value) });
const exist = (keys, name = 'dist/p.json', root = '') =>
  `Then every path at "${keys}" in "${name}" should exist${root}`;

onDiskAndInMemory('a reference in text', ({ passes, fails }) => {
  it('is read as a URL', () =>
    passes(
      BUILD,
      page(
        'logo.svg',
        './logo.svg#a',
        '../a%20b.png?v=1',
        '/main.3f2b8c1e.js',
        '/../docs/logo.svg',
        '#top',
        'https://h/x',
        '//h/x',
        'data:,x',
      ),
      named(),
      named(' in "dist"', '<regexp:(?:src|href)/>=\\"<path/>'),
      named(' in "dist"', '<regexp:(?<=src=.)/><path/>'),
    ));

  it('is reported with its file, its line and the nearest name, each time', async () => {
    for (const pattern of [undefined, '<regexp:src|href/>=\\"<path/>'])
      await fails(
        [
          BUILD,
          page('logo.svg', '/main.00000000.js', 'Logo.svg', '/lib', '/libs/x/y.js', '/../secret', 'logo.svg/x', '100%'),
          named(undefined, pattern),
        ],
        '7 of 8 references in "dist/**/*.html" name no file',
        'dist/docs/index.html:2: "/main.00000000.js": there is no "dist/main.00000000.js"; the nearest is "dist/main.3f2b8c1e.js"',
        ':3: "Logo.svg": there is no "dist/docs/Logo.svg"; the nearest is "dist/docs/logo.svg"',
        ':4: "/lib": "dist/lib" is a directory',
        ':5: "/libs/x/y.js": there is no "dist/libs/x/y.js"; the nearest is "dist/lib"',
        ':6: "/../secret": there is no "dist/secret"',
        ':7: "logo.svg/x": "dist/docs/logo.svg" is a file',
        ':8: "100%": there is no "dist/docs/100%"; "dist/docs" holds: index.html, logo.svg',
      );
  });

  it('is found in a large file, and in UTF-16', async () => {
    const text = `${'\n'.repeat(100_000)}src="gone"`;
    for (const content of [text, Buffer.from(`\ufeff${text}`, 'utf16le')])
      await fails([put({ 'dist/a.html': content }), named()], 'dist/a.html:100001: "gone"');
  });

  it('to a directory means its index', async () => {
    await passes(BUILD, page('/docs/', './'), named());
    await fails([BUILD, page('/'), named()], 'there is no "dist/index.html"');
  });

  it('says where a leading slash leads', () =>
    fails([BUILD, page('/main.3f2b8c1e.js'), named('')], 'end the step with: in "D"'));

  it('fails where it would check nothing', async () => {
    await fails([page(), named()], 'finds no reference to a file in 1 file');
    await fails([page('https://h/x'), named()], 'passed over: "https://h/x"');
    await fails([BUILD, named()], 'No file matches');
    await fails([BUILD, page('logo.svg'), named(' in "dsit"')], '"dsit" does not exist');
  });

  it('needs one <path/>', async () => {
    for (const pattern of ['src=', '<path/> <path/>'])
      await fails(named('', pattern), 'must have <path/> exactly once');
    await fails(named('', '<regexp:(/><path/>'), 'not a regular expression');
    await fails(named('', '<capture:A/>=<path/>'), 'cannot capture');
  });
});

onDiskAndInMemory('a reference in data', ({ passes, fails }) => {
  it('is any string at or below a key', () =>
    passes(
      BUILD,
      data({
        main: './main.3f2b8c1e.js',
        exports: { '.': { import: ['/lib/x/y.js'] }, './*': './lib/*.js', './no': null },
        'index.html': { file: 'a b.png', css: ['../secret'] },
        name: 'no file',
      }),
      exist('main, exports, *.file,*.css'),
      exist('index.html.file, index.html.css.0, exports.*.import.*'),
    ));

  it('is read by the ending of its file, and resolved from D', async () => {
    const texts = {
      'p.yml': 'k: docs/logo.svg',
      'p.toml': 'k = "docs/logo.svg"',
      'p.map': '{"k": "docs/logo.svg"} // c',
    };
    for (const [name, text] of Object.entries(texts)) {
      await passes(BUILD, data(text, name), exist('k', name, ' in "dist"'));
      await fails([BUILD, data(text, name), exist('k', name)], '$.k: "docs/logo.svg": there is no "docs/logo.svg"');
    }
    await passes(BUILD, 'Given there is a file "p.json" with content:\n{"k": "$CWD/secret"}', exist('k', 'p.json'));
  });

  it('is reported with its key and the nearest name, each time', () =>
    fails(
      [
        BUILD,
        data({
          main: 'main.0.js',
          exports: { './a': 'lib', './*': './lib/*.mjs', './b/*': 'b/*' },
          bin: {},
          e: { f: '' },
        }),
        exist('main, exports, typs, bin, e.g, e'),
      ],
      'Not every path in "dist/p.json" exists (8 problems)',
      '$.main: "main.0.js": there is no "dist/main.0.js"; the nearest is "dist/main.3f2b8c1e.js"',
      '$.exports["./a"]: "lib": "dist/lib" is a directory',
      'no file matches "dist/lib/*.mjs"',
      'no file matches "dist/b/*"',
      '"typs" is not there. Known: main, exports, bin, e.',
      '"bin" holds no path',
      '"e.g" is not there. Known: f.',
      '$.e.f: "": "dist" is a directory',
    ));

  it('needs a list of keys, and data', async () => {
    for (const keys of ['', 'a,,b']) await fails(exist(keys), 'has an empty one');
    await fails([data('{'), exist('a')], 'cannot be read as JSON');
  });
});

describe('a reference', () => {
  it('warns where it is broken and the pattern passes it by', async () => {
    const css = (last) => put({ 'dist/a.css': `a{b:url(a.css)} c{d:url('a.css')} e{f:url("data:,x")} ${last}` });
    const step = (pattern) => `Then every "${pattern}" in "dist/*.css" should name a file`;
    await strictly().passes(css(''), step('url(<path/>)'));
    await warns({
      given: [css("url('gone.svg')")],
      step: step('url(<path/>)'),
      says: '"gone.svg": there is no "dist/gone.svg"',
    });
    await inTemporary.fails([css('url("gone.svg")'), step("url(<regexp:['\\x22]?/><path/>")], '1 of 3 references');
    await warns({
      given: [BUILD, page('logo.svg', 'my logo (1).png')],
      step: named(),
      says: 'index.html:2: "my logo (1).png"',
    });
  });

  it('warns where it leaves D', () =>
    warns({
      given: [BUILD, page('../../secret')],
      step: named(),
      says: 'a file outside "dist"',
      ways: [['leave out', named('')]],
    }));

  needs('links').it('may lead through links, but not to a broken one', async () => {
    const given = [BUILD, 'Given there is a symlink "dist/l" to "docs"', 'And there is a symlink "dist/b" to "gone"'];
    await inTemporary.passes(...given, data({ k: 'l/logo.svg' }), exist('k'));
    await inTemporary.fails([...given, data({ k: 'b' }), exist('k')], '"dist/b" is a broken link');
  });

  it('in an archive is looked up there', async () => {
    const archive = async (workspace) => {
      const tar = pack();
      tar.entry({ name: 'p/p.json' }, '{"main": "a.js", "types": "a.d.ts"}');
      tar.entry({ name: 'p/a.js' }, '//# sourceMappingURL=a.js.map');
      tar.finalize();
      put({ 't.tar': await buffer(tar), 'p/a.d.ts': '', 'p/a.js.map': '' })(workspace);
    };
    const given = [archive, 'And I open the archive "t.tar" as "t" fs'];
    const at = (keys) => `Then every path at "${keys}" in "p/p.json" in "t" fs should exist`;
    await inTemporary.fails([...given, at('main'), at('types')], 'there is no "p/a.d.ts"');
    await inTemporary.fails(
      [...given, 'Then every "URL=<path/>" in "**/*.js" in "t" fs should name a file'],
      'there is no "p/a.js.map"',
    );
  });
});
