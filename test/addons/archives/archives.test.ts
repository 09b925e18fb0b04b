import zlib from 'node:zlib';
import { expect } from 'chai';
import { READING } from '../../../src/addons/contract/reading';
import { writeSample } from '../../../src/addons/contract/sample';
import { REFUSING } from '../../../src/addons/contract/writing';
import { join } from '../../../src/core/filesystem/paths';
import { archiveFs, memoryFs } from '../../../src/index';
import { entriesOf, replacing, tarOf, zipOf } from '../../support/archive-bytes';
import { fails, passes, scenarios } from '../../support/run';
import { write } from '../../support/sandbox';

const OPEN = 'When I open the archive "out" as "a" fs';
const only = (tree) => `Then there should be only these files in "a" fs:\n${tree}`;

const TYPE_BITS = { file: 0o100000, directory: 0o040000, symlink: 0o120000 };
const asTar = (entries) =>
  tarOf(
    entries.map(({ name, kind, mode, content, target }) => [{ name, type: kind, mode, linkname: target }, content]),
  );
const asZip = (entries, options) =>
  zipOf(
    entries.map(({ name, kind, mode, content, target }) => [
      kind === 'directory' ? `${name}/` : name,
      content ?? target,
      TYPE_BITS[kind] | mode,
    ]),
    options,
  );

describe('archives', () => {
  const PACKERS = {
    tar: asTar,
    'tar.gz': async (entries) => zlib.gzipSync(await asTar(entries)),
    zip: asZip,
    zip64: (entries) => asZip(entries, { forceZip64Format: true }),
  };
  for (const [packer, pack] of Object.entries(PACKERS)) {
    describe(packer, () => {
      for (const rule of [...READING, REFUSING]) {
        it(rule.name, async () => {
          // Memory has links and modes on every system.
          const sample = memoryFs();
          await writeSample(sample, '/', rule);
          write({ out: await pack(await entriesOf(sample)) });
          await rule.check({ fs: archiveFs('out'), at: (relative) => join('/', relative) });
        });
      }
    });
  }

  it('have long and non-ASCII names, hard links and implied directories', async () => {
    const long = `${'ü'.repeat(60)}/${'n'.repeat(150)}`;
    for (const out of [await tarOf([[long, 'x']]), await zipOf({ [long]: 'x' })]) {
      write({ out });
      await passes(OPEN, only(`- ${long}: x`));
    }
    write({ out: await tarOf([['a', 'same\n'], [{ name: 'b', type: 'link', linkname: 'a' }]]) });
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
      ['just text', 'it is not a zip, a tar, or a gzip, zstd, xz, bzip2 or .br file'],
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
});
