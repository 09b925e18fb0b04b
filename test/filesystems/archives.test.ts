import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import { expect } from 'chai';
import tarStream from 'tar-stream';
import yazl from 'yazl';
import { readOnlyContractTests } from '../../src/conformance';
import { archiveFs, gitFs } from '../../src/index';
import { fails, passes, scenarios } from '../support/run';
import { isWindows, sandbox, write } from '../support/sandbox';

const sh = (script, cwd = '.') =>
  execFileSync('sh', ['-ec', script], {
    cwd,
    stdio: 'pipe',
    env: { ...process.env, COPYFILE_DISABLE: '1', OUT: `${sandbox.project}/out` },
  });
const COMMIT =
  'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm Commit';
const OPEN = 'When I open the archive "out" as "a" fs';
const only = (tree) => `Then there should be only these files in "a" fs:\n${tree}`;
const has = (program) => !isWindows && sh(`command -v ${program} || true`).length > 0;

function tarOf(entries) {
  const pack = tarStream.pack();
  for (const [header, content] of entries) pack.entry(header, content);
  pack.finalize();
  return buffer(pack);
}

function zipOf(entries, options = {}) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(entries)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end(options);
  return buffer(zip.outputStream);
}

const replacing = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

(isWindows ? describe.skip : describe)('archives and revisions', () => {
  const PACKERS = {
    tar: 'tar cf "$OUT" .',
    'tar.gz': 'tar czf "$OUT" .',
    'git archive, tar': `${COMMIT} && git -c tar.umask=022 archive -o "$OUT" --format tar HEAD`,
    ...(has('zip') && { zip: 'zip -qry - . > "$OUT"', zip64: 'zip -qry -fz "$OUT.zip" . && mv "$OUT.zip" "$OUT"' }),
  };
  for (const [packer, script] of Object.entries(PACKERS)) {
    describe(packer, () => {
      for (const { name, run } of readOnlyContractTests((directory) => sh(script, directory) && archiveFs('out')))
        it(name, run);
    });
  }
  describe('git', () => {
    for (const { name, run } of readOnlyContractTests((directory) => sh(COMMIT, directory) && gitFs(directory, 'HEAD')))
      it(name, run);
  });

  it('have long and non-ASCII names, hard links and implied directories', async () => {
    const long = `${'ü'.repeat(60)}/${'n'.repeat(150)}`;
    write({ [`src/${long}`]: 'x' });
    for (const script of [
      'tar cf ../out --format=pax */*',
      'tar cf ../out */*',
      `${COMMIT} && git archive -o ../out --format zip HEAD`,
    ]) {
      sh(script, 'src');
      await passes(OPEN, only(`- ${long}: x`));
    }
    sh('echo same > a && ln a b && tar cf out a b');
    await passes(OPEN, only('- a: "same\\n"\n- b: "same\\n"'));
  });

  it('may be zip64, empty, lone, or inside another', async () => {
    write({
      out: await zipOf(
        { 'd/inner.tgz': zlib.gzipSync(await tarOf([[{ name: 'deep' }, 'x']])) },
        { forceZip64Format: true },
      ),
    });
    await passes(OPEN, 'And I open the archive "d/inner.tgz" in "a" fs as "a" fs', only('- deep: x'));
    write({
      out: await zipOf({}),
      'app.js.gz': zlib.gzipSync('g'),
      'app.js.br': zlib.brotliCompressSync('b'),
      'empty.tar': await tarOf([]),
    });
    const open = (name) => OPEN.replace('out', name);
    await passes(
      OPEN,
      only(''),
      open('app.js.gz'),
      only('- app.js: g'),
      open('app.js.br'),
      only('- app.js: b'),
      open('empty.tar'),
      only(''),
    );
  });

  it('fail to open when cut at any point', async () => {
    const tar = await tarOf([
      [{ name: 'a' }, 'x'.repeat(600)],
      [{ name: 'b' }, 'y'],
    ]);
    for (const [whole, step] of [
      [tar.subarray(0, -512), 256],
      [zlib.gzipSync(tar), 7],
      [await zipOf({ a: 'x', b: 'y' }), 17],
    ]) {
      for (let length = 0; length < whole.length; length += step) {
        write({ out: whole.subarray(0, length) });
        expect(
          (
            await archiveFs('out')
              .stat('/a')
              .catch((error) => error)
          ).message,
          `${length}`,
        ).to.include('The archive "out" cannot be opened');
      }
    }
  });

  it('fail to open when corrupt or hostile', async () => {
    const damaged = zlib.gzipSync(await tarOf([[{ name: 'a' }, 'x']]));
    damaged[damaged.length - 6] ^= 1;
    const cases = [
      [replacing(await zipOf({ a: 'hello' }, { compress: false }), 'hello', 'jello'), 'the entry "a" is corrupt'],
      [damaged, 'corrupt'],
      [replacing(await tarOf([[{ name: 'first' }, 'x']]), 'first', 'frost'), 'nvalid tar header'],
      [await tarOf([[{ name: 'a/../../x' }, '']]), '"a/../../x" leads outside'],
      [await tarOf([[{ name: '/etc/x' }, '']]), 'leads outside'],
      [replacing(await zipOf({ 'aa/x': '' }), 'aa/x', '..\\x'), 'leads outside'],
      [await tarOf([[{ name: 'l', type: 'symlink', linkname: '/' }], [{ name: 'l/x' }, '']]), 'inside the symlink "l"'],
      [
        await tarOf([
          [{ name: 'd/x' }, ''],
          [{ name: 'd' }, ''],
        ]),
        'both a file and a directory',
      ],
      [await tarOf([[{ name: 'l', type: 'link', linkname: 'gone' }]]), 'no file to point at'],
      ['just text', 'not a zip, tar, gzip or .br'],
    ];
    for (const [out, phrase] of cases) {
      write({ out });
      await fails(OPEN, 'The archive "out" cannot be opened', phrase);
    }
  });

  it('are read-only, keep links in, and are not absent when missing', async () => {
    write({ out: await tarOf([[{ name: 'x' }, ''], [{ name: 'l', type: 'symlink', linkname: '../x' }]]) });
    await fails([OPEN, 'Given there is no file "x" in "a" fs'], 'EROFS');
    await fails([OPEN, 'Then there should be a file "l" in "a" fs'], 'leads outside');
    await fails(OPEN.replace('"a"', '"mem"'), 'is taken');
    await scenarios({ options: { filesystems: { a: archiveFs('gone.zip') } } }).fails(
      'Then there should be no file "x" in "a" fs',
      'cannot be opened',
    );
  });

  it('compare a directory with what is committed', async () => {
    write({ 'gen/a': 'one', 'gen/big': Buffer.alloc(9 << 20, 'x'), other: '' });
    sh(COMMIT);
    const compare = [
      'When I open revision "HEAD" of "gen" as "git" fs',
      'Then directory "gen" should be the same as "/" in "git" fs',
    ];
    await passes(...compare);
    write({ 'gen/a': 'two', 'new/f': '' });
    await fails(compare, '- one', '+ two');
    await fails('When I open revision "nope" of "." as "git" fs', 'Revision "nope" of "." cannot be opened');
    await fails('When I open revision "HEAD" of "new" as "git" fs', 'cannot be opened');
    await fails('When I open revision "--help" of "." as "git" fs', 'not a revision');
    await fails(
      [compare[0], 'Then file "a" in "git" fs should be newer than "other"'],
      'git filesystem does not support modification times',
    );
    fs.rmSync('.git', { recursive: true });
    await fails(compare[0], 'not a git repository');
  });
});
