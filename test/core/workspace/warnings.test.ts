import fs from 'node:fs';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, use } from 'chai';
import { chaiFs } from '../../../src/addons/chai/plugin';
import { assertAbsent, basePath, createWorkspace, FsManager, osFs } from '../../../src/index';
import { needs, program } from '../../support/capabilities';
import { put, run, TEMPORARY } from '../../support/run';
import { strictly, warns } from '../../support/warnings';

const { passes, fails } = strictly();
const lacks = (text, path = 'a') => `Then file "${path}" should not contain "${text}"`;
const scan = (text) => `Then no file matching "**" should contain "${text}"`;
const DOUBT = [put({ a: 'x\ty' }), lacks('\\t')];

describe('failOnWarning', () => {
  it('is set and unset by CUCUMBER_FS_FAIL_ON_WARNING, whose other values are refused', async () => {
    process.env.CUCUMBER_FS_FAIL_ON_WARNING = '1';
    expect((await run([TEMPORARY, ...DOUBT])).message).to.include('Warning: ');
    process.env.CUCUMBER_FS_FAIL_ON_WARNING = '0';
    expect((await passes(...DOUBT)).warnings).to.include('Warning: ');
    process.env.CUCUMBER_FS_FAIL_ON_WARNING = 'yes';
    expect(() => new FsManager()).to.throw('CUCUMBER_FS_FAIL_ON_WARNING must be');
  });

  it('fails each scenario, where the warning itself is printed once', async () => {
    expect((await run([TEMPORARY, ...DOUBT, DOUBT[1]])).warnings.match(/Warning: /g)).to.have.length(1);
  });

  it('lets a real failure come first', async () => {
    const { message } = await fails([put({ a: 'x\ty', b: '\\t' }), scan('\\t')], '1 of 2 files', 'b: line 1');
    expect(message).not.to.include('Warning');
  });

  it('is retried by within', () =>
    passes(
      'Given there is a directory "dist"',
      (workspace) => void setTimeout(() => put({ 'dist/a': '' })(workspace), 50),
      'Then within 10 seconds, directory "dist" size should be at most 1 kB',
    ));

  it('keeps the directory of a scenario that fails at its end', async () => {
    const options = { failOnWarning: true, keep: 'failed' };
    const { message, warnings } = await run([TEMPORARY, 'And writing "x" in "mem" fs fails with EIO'], { options });
    expect(message).to.include('never fired');
    expect(warnings).to.include('Kept the temporary directory');
  });

  it("covers a filesystem's own warning, in our steps and in the user's", async () => {
    const strict = strictly({ filesystems: { out: () => basePath(osFs(), 'misspelt') } });
    await strict.fails('Then there should be no file "a" in "out" fs', 'Check its spelling');
    const options = { failOnWarning: true, filesystems: { out: () => basePath(osFs(), 'misspelt') } };
    const { problems } = await run([(workspace) => assertAbsent(workspace.locate('a', 'out'))], { options });
    expect(problems.map(({ isHook, message }) => [isHook, message.includes('Check its spelling')])).to.deep.equal([
      [true, true],
    ]);
  });

  needs('links').it('is never taken for a difference by chai', async () => {
    use(chaiFs);
    const workspace = createWorkspace({ failOnWarning: true });
    await workspace.step('the working directory is temporary');
    await workspace.step('there is a symlink "a" to "nowhere"');
    const error = await expect(workspace.locate('.')).not.to.have.tree('- a').catch(String);
    await workspace.close();
    expect(error).to.include('broken link');
  });
});

describe('a negative on text warns', () => {
  for (const [text, plain] of [
    ['sk_\\w+', 'sk_<regexp:\\\\/>w<regexp:\\+/>'],
    ['/sk_[a-z]+/', '/sk_[a-z]<regexp:\\+/>/'],
    ['sk_|pk_', 'sk_<regexp:\\|/>pk_'],
  ])
    it(`of the bare regular expression ${text}`, () =>
      warns({
        given: [put({ a: 'key = sk_abc' })],
        step: scan(text),
        says: 'read as a regular expression',
        ways: [[plain, scan(plain)]],
      }));

  it('of a doc string that is indented otherwise', () =>
    warns({
      given: [put({ a: '  one\n  two' })],
      step: 'Then file "a" should not contain:\none\ntwo',
      says: 'with other indentation',
      ways: [['one<regexp:\\n/>two', lacks('one<regexp:\\n/>two')]],
    }));

  it('not of operators and globs', () => passes(put({ a: 'a b' }), ...['a || b', '**/*.js', '.*', '| a |'].map(scan)));

  for (const [text, content, asBackslash] of [
    ['\\t', 'if x:\n\tpass', '<regexp:\\\\/>t'],
    ['x:\\n', 'if x:\n\tpass', 'x:<regexp:\\\\/>n'],
    ['\\tpass', 'if x:\n\tpass', '<regexp:\\\\/>tpass'],
    ['console\\.log', 'console.log(1)', 'console<regexp:\\\\/>.log'],
    ['C:\\\\new', 'in C:\\new', 'C:<regexp:\\\\/><regexp:\\\\/>new'],
    ['\\uFEFF', '\ufeffa', '<regexp:\\\\/>uFEFF'],
    ['\\x00', 'a\0', '<regexp:\\\\/>x00'],
    ['\\u{1F600}', 'a😀', '<regexp:\\\\/>u{1F600}'],
    ['\\$5', 'costs $5', '<regexp:\\\\/>$5'],
  ]) {
    it(`of the escape in ${text}`, async () => {
      const given = [put({ a: content })];
      await warns({
        given,
        step: lacks(text),
        says: 'as a JavaScript string',
        ways: [[asBackslash, lacks(asBackslash)]],
      });
      const { message } = await fails([...given, scan(text)], 'as a JavaScript string');
      const asEscape = /an escape: +(.*)/.exec(message)[1];
      expect((await fails([...given, lacks(asEscape)], 'should not contain')).message).not.to.include('Warning');
      await fails([...given, `Then file "a" should contain "${text}"`], 'It holds in another reading', asEscape);
    });
  }

  it('of the blank edges of a doc string', () =>
    warns({
      given: [put({ a: 'one\ntwo;' })],
      step: 'Then file "a" should not contain:\n\none \ntwo\n',
      says: 'without its blank edges',
      ways: [
        ['one<regexp:[ ]/>', 'Then file "a" should not contain:\n<regexp:\\n/>one<regexp:[ ]/>\ntwo<regexp:\\n/>'],
      ],
    }));

  const SOURCE_MAP = JSON.stringify({ sourcesContent: ['let key = "KEY_123";\nstart()'] });
  const inUrl = (text) => `//# sourceMappingURL=data:application/json;charset=utf-8;base64,${btoa(text)}`;
  for (const [name, content, text, says] of [
    ['a.gz', gzipSync('KEY_123 '.repeat(9)), 'KEY_123', 'compressed with gzip'],
    ['a.bin', gzipSync('KEY_123 '.repeat(9)), 'KEY_<regexp:\\d+/>', 'compressed with gzip'],
    ['a.br', brotliCompressSync('KEY_123 '.repeat(99)), 'KEY_123', 'compressed with brotli'],
    ...['', 'x', 'xx'].map((shift) => ['a.js', inUrl(shift + SOURCE_MAP), 'KEY_123', 'base64']),
    ['a.map', SOURCE_MAP, 'key = \\"KEY', "JSON's escapes"],
    ['a.json', '{"at":"\\/home\\/me"}', '/home/me', "JSON's escapes"],
    ['a.json', '{"html":"\\u003cscript\\u003e"}', '<script>', "JSON's escapes"],
    ['a.js.gz', gzipSync(inUrl(SOURCE_MAP)), 'key = \\"KEY', "gzip, and in a base64 data: URL, and with JSON's"],
  ]) {
    it(`of ${text} in ${name}: ${says}`, async () => {
      for (const step of [lacks(text, name), scan(text)]) {
        const ways = [['I ignore encoded content', 'Given I ignore encoded content', step]];
        await warns({ given: [put({ [name]: content })], step, says: [name, says], ways });
      }
    });
  }

  needs(program('zstd', '--version')).it('of text in zstd', () => {
    const packed = require('node:child_process').execFileSync('zstd', {
      input: 'abcdefKEY_123 '.repeat(99).replace('KEY', 'KEZ'),
    });
    return warns({
      given: [put({ 'a.zst': packed })],
      step: scan('123 abcdefKEY_123 a'),
      says: 'compressed with zstd',
    });
  });

  it('of a CR that is ignored', () =>
    warns({
      given: [put({ a: 'a\r\nb' })],
      step: ['And I ignore line endings', lacks('\\r')],
      says: '"I ignore line endings" hides',
      ways: [['put it before that step']],
    }));

  it('of nothing in ordinary files', () =>
    passes(
      put({
        'a.js': 'text.split("\\t")',
        'b.gz': gzipSync('fine').subarray(0, 12),
        'c.br': 'no brotli',
        'd.css': inUrl('fine'),
      }),
      scan('<regexp:\\t/>'),
      scan('C:\\temp'),
      scan('$PRICE'),
      scan('\\$CWD'),
      'Given I ignore line endings',
      scan('<regexp:(?m)[ ]$/>'),
    ));
});

describe('a negative on a path or glob warns', () => {
  for (const [path, entry, plain] of [
    ['[ab].js', 'a.js', '<regexp:\\[/>ab].js'],
    ['x.(js|ts)', 'x.ts', 'x.<regexp:\\(/>js|ts)'],
    ['x.{js}', 'x.js', 'x.<regexp:\\{/>js}'],
    ['!(a).js', 'b.js', '!<regexp:\\(/>a).js'],
  ]) {
    it(`of the glob syntax in ${path}`, () =>
      warns({
        given: [put({ [entry]: '' })],
        step: `Then there should be no file "${path}"`,
        says: `${entry} (read as a glob`,
        ways: [[plain, `Then there should be no file "${plain}"`]],
      }));
  }

  it('of a directory with files', async () => {
    const given = [put({ 'tmp-1/deep/lock': 'SECRET', 'tmp-a': '' })];
    const none = (glob) => `Then there should be no files matching "${glob}"`;
    await warns({
      given,
      step: none('tmp-[0-9]'),
      says: 'tmp-1/deep/lock',
      ways: [['@(tmp-[0-9])', none('@(tmp-[0-9])')]],
    });
    await warns({
      given,
      step: none('{x/*,*-1}'),
      says: 'tmp-1/deep/lock',
      ways: [['{x/@(*),@(*-1)}', none('{x/@(*),@(*-1)}')]],
    });
    const clean = (glob) => `Then no file matching "${glob}" should contain "SECRET"`;
    await warns({ given, step: clean('*'), says: 'tmp-1/deep/lock: line 1', ways: [['@(*)', clean('@(*)')]] });
    await passes('Given there is a directory "tmp-1"', none('tmp-*'));
  });
});

describe('"every file matching" warns', () => {
  const every = (glob) => `Then every file matching "${glob}" should contain "MIT"`;

  it('of a file that another reading has', () =>
    warns({
      given: [put({ 'a.js': 'MIT', 'lib/b.js': '' })],
      step: every('**.js'),
      says: 'lib/b.js (read with ** at any depth)',
      ways: [['in one directory: *.js', every('*.js')]],
    }));

  it("of an alternative's missing directory", () =>
    warns({
      given: [put({ 'esm/a.js': 'MIT' })],
      step: every('{esm,cjs}/*.js'),
      says: '"cjs"',
      ways: [['out of the braces', every('esm/*.js')]],
    }));
});

describe('a check that says "file" or "directory" warns', () => {
  const given = [put({ 'dist/a': 'x', 'twin/a': 'x' })];

  for (const rest of ['size should be 1 B', 'should be the same as "twin"'])
    it(`of the other kind: ${rest}`, () =>
      warns({
        given,
        step: `Then file "dist" ${rest}`,
        says: 'is a directory',
        ways: [['write "directory"', `Then directory "dist" ${rest}`]],
      }));

  needs('modes').it('of the other kind: permission', () =>
    warns({
      given: ['Given there is a file "a"'],
      step: 'Then directory "a" permission should be 0644',
      says: 'is a file',
    }),
  );

  it("of the other kind, in Aruba's negative", () =>
    warns({
      options: { aruba: true },
      given,
      step: 'Then the file "dist" should not exist',
      says: 'there is a directory',
      ways: [['the directory "dist" should exist', 'Then the directory "dist" should exist']],
    }));

  needs('links').it('of a broken link', async () => {
    const broken = ['Given there is a symlink "dist/app.js" to "nowhere"'];
    await warns({
      given: broken,
      step: 'Then there should be 1 file matching "dist/*.js"',
      says: 'broken link to "nowhere"',
    });
    const ways = [[`'type:"Symlink"'`, `Then there should be these files:\n- dist/app.js 'type:"Symlink"'`]];
    await warns({ given: broken, step: 'Then there should be these files:\n- dist/app.js', says: 'broken link', ways });
  });

  it('of a budget on nothing', () =>
    warns({
      given: ['Given there is a directory "dist/assets"'],
      step: 'Then directory "dist" gzipped size should be at most 50 kB',
      says: 'no file to weigh',
      ways: [['no files matching "dist/**"', 'Then there should be no files matching "dist/**"']],
    }));
});

describe('"I remember the files" warns', () => {
  it('where it replaces a memory that nothing checked', () =>
    warns({
      given: ['Given I remember the files'],
      step: 'And I remember the files',
      says: 'no step has checked',
      ways: [['Check that first', 'Then no files should have changed', 'When I remember the files']],
    }));
});

describe('a path with a closing slash', () => {
  it('is no file', async () => {
    const given = put({ a: 'x', 'd/b': '' });
    for (const check of [
      'there should be a file "a/"',
      'there should be a file "a/" with content "x"',
      'file "<regexp:a/>/" should contain "x"',
    ])
      await fails([given, `Then ${check}`], 'ends in a slash');
    for (const change of [
      'there is a file "new/"',
      'I copy "a" to "new/"',
      'I move "a" to "new/"',
      'I sync "a" to "new/"',
      'I append to "a/":\ny',
    ])
      await fails([given, `And ${change}`], 'ends in a slash, so it cannot be a file');
    await passes(given, 'And I copy "d/" to "e/"', 'Then there should be a directory "e/"', () =>
      expect(fs.existsSync('e/b')).to.equal(true),
    );
  });
});
