// What the real tools unpack is the truth. Here it is as recorded; archive-tools.test.ts asks them again.
import zlib from 'node:zlib';
import { expect } from 'chai';
import { archiveFs } from '../../../src/index';
import { contentsOf, overfullZip, refusalOf, tarOf, zipOf } from '../../support/archive-bytes';
import { RECIPES, sample } from '../../support/archive-recipes';
import { fails, passes } from '../../support/run';
import { write } from '../../support/sandbox';

const OPEN = 'When I open the archive "out" as "a" fs';

describe('archives of other tools', () => {
  for (const [group, recipes] of Object.entries(RECIPES)) {
    for (const [name, { refusal, as = 'out' }] of Object.entries(recipes)) {
      it(`${group}: ${refusal ? 'refuses ' : ''}${name}`, async () => {
        const { bytes, truth } = sample(group, name);
        const open = OPEN.replace('out', as);
        write({ [as]: bytes });
        if (refusal) await fails(open, `The archive "${as}" cannot be opened`, refusal);
        else {
          expect((await passes(open)).warnings).to.equal('');
          expect(await contentsOf(as)).to.deep.equal(truth);
        }
      });
    }
  }

  it('zip: with more entries than its count can hold', async () => {
    const { bytes, names } = overfullZip();
    write({ out: bytes });
    expect((await archiveFs('out').list('/')).map(({ name }) => name).join()).to.equal(names.join());
  });

  it('tar: gives owners, and none for a directory that is only implied', async () => {
    for (const where of ['binary', 'pax records', 'a pax header for all']) {
      write({ out: sample('tar', `with owners in ${where}`).bytes });
      expect((await archiveFs('out').stat('/launch')).owner, where).to.deep.equal({ uid: 3000000, gid: 4000000 });
    }
    write({
      out: await tarOf([
        [{ name: 'implied/file', uid: 1000, gid: 50 }, ''],
        [{ name: 'listed', type: 'directory', uid: 0, gid: 7 }],
        [{ name: 'link', type: 'symlink', linkname: 'listed', uid: 1, gid: 2, pax: { gid: '9' } }],
      ]),
      'out.zip': await zipOf({ a: '' }),
    });
    const stats = await Promise.all(['/implied/file', '/listed', '/link'].map((path) => archiveFs('out').stat(path)));
    expect(stats.map(({ owner }) => `${owner.uid}:${owner.gid}`)).to.deep.equal(['1000:50', '0:7', '1:9']);
    for (const [archive, path] of [
      ['out', '/implied'],
      ['out', '/'],
      ['out.zip', '/a'],
    ])
      expect(await archiveFs(archive).stat(path)).not.to.have.property('owner');
  });

  it('names a format by its magic number, whatever the file is called', async () => {
    const cases = [
      ['Rar!\x1a\x07\x01\0', 'a RAR archive'],
      ['\xed\xab\xee\xdb\x03\0', 'an RPM package'],
      ['MSCF\0\0\0\0', 'a cabinet'],
      ['hsqs\x01\0', 'a SquashFS image'],
      [`BZh91AY&SY${'x'.repeat(99)}${'koly'.padEnd(512, '\0')}`, 'a macOS disk image'],
      ['\n<!DOCTYPE html>\n<title>404</title>', 'an HTML page'],
      ['<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>', 'an XML document'],
      ['{"message":"Not Found"}', 'a JSON document'],
      ['version https://git-lfs.github.com/spec/v1\noid sha256:00\n', 'a Git LFS pointer'],
      [sample('other', 'iso').bytes, 'an ISO disk image'],
      ['', 'empty'],
    ];
    for (const name of ['out', 'out.zip', 'out.tar', 'out.tar.gz', 'out.br']) {
      for (const [content, format] of cases) {
        write({ [name]: Buffer.from(content, 'latin1') });
        expect(await refusalOf(name)).to.include(`"${name}" cannot be opened: it is ${format}`);
      }
    }
  });

  it('says what a packed tar holds in place of a tar', async () => {
    const twice = zlib.gzipSync(sample('gzip', 'a tar').bytes);
    write({ 'a.tgz': twice, 'a.tgz.gz': twice, 'b.tar.gz': zlib.gzipSync('<html>'), 'c.tar.gz': zlib.gzipSync('') });
    expect(await refusalOf('a.tgz')).to.include('it is named as a tar, but its gzip data holds gzip data');
    expect(await refusalOf('b.tar.gz')).to.include('holds an HTML page');
    expect(await refusalOf('c.tar.gz')).to.include('holds none');
    expect(await contentsOf('a.tgz.gz')).to.have.keys('a.tgz');
  });

  it('zip: a negative sees the name of a Unicode Path', async () => {
    write({ out: sample('zip', 'with the Unicode Path of an ASCII name').bytes });
    await fails([OPEN, 'Then there should be no file "café.txt" in "a" fs'], 'should not exist');
  });

  it('refuses an executable zip of zips that is cut at any point', async () => {
    const { bytes } = sample('zip', 'of zips, after a script');
    for (let length = 0; length < bytes.length; length++) {
      write({ out: bytes.subarray(0, length) });
      expect(await refusalOf('out'), `${length}`).to.match(/cannot be opened: it is (cut short|not a zip|empty)/);
    }
  });
});
