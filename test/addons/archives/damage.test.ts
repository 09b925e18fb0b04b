// Damage never passes for a smaller or a different archive.
import { randomBytes } from 'node:crypto';
import zlib from 'node:zlib';
import { expect } from 'chai';
import { archiveAt } from '../../../src/addons/archives/filesystem';
import { memoryFs } from '../../../src/index';
import { entriesOf, replacing, tarOf, zipOf, zipStating } from '../../support/archive-bytes';
import { sample } from '../../support/archive-recipes';

/** Its files, or why it does not open. */
async function opened(bytes, name = 'out') {
  const fs = memoryFs();
  await fs.write(`/${name}`, bytes);
  return entriesOf(archiveAt({ fs, path: `/${name}` }, name)).then(
    (entries) => entries.map(({ name, content }) => `${name}: ${content?.toString('hex')}`).join(),
    ({ message }) => message,
  );
}

const REFUSED = /^The archive "[^"]+" cannot be opened: (it|its|in the entry|the entry|there is) /;

function* flipped(whole, start = 0, end = whole.length) {
  for (let at = start; at < end; at++) {
    const bytes = Buffer.from(whole);
    bytes[at] ^= 1 << (at % 8);
    yield [at, bytes];
  }
}

describe('a damaged archive', () => {
  for (const [codec, ending] of Object.entries({ gzip: 'gz', zstd: 'zst', xz: 'xz', bzip2: 'bz2', brotli: 'br' })) {
    // A lone file has no end marker and no checksum but its codec's.
    const name = `text.${ending}`;
    const whole = () => sample(codec, 'a lone file').bytes;

    it(`${codec}: is refused when cut at any point, or followed by something else`, async () => {
      const bytes = whole();
      for (let length = 0; length < bytes.length; length++)
        expect(await opened(bytes.subarray(0, length), name), `${length}`).to.match(REFUSED);
      for (const rest of ['x', 'more text than a header has', '\0\0\0\0x', bytes.subarray(0, 3), bytes.subarray(0, -1)])
        expect(await opened(Buffer.concat([bytes, Buffer.from(rest)]), name))
          .to.match(REFUSED)
          .and.include(codec);
    });

    // Brotli has no checksum.
    if (codec === 'brotli') continue;

    it(`${codec}: never gives other content for a wrong bit`, async () => {
      const truth = await opened(whole(), name);
      expect(truth).to.match(/^text: 310a320a/);
      for (const [at, bytes] of flipped(whole())) {
        const result = await opened(bytes, name);
        if (result !== truth) expect(result, `${at}`).to.match(REFUSED);
      }
      // The checksum, or for xz the footer.
      for (const [at, bytes] of flipped(whole(), whole().length - 4, whole().length - 1))
        expect(await opened(bytes, name), `${at}`).to.include(`its ${codec} data is cut short or corrupt`);
    });
  }

  it('is refused when cut between two streams, where it is a tar', async () => {
    const tar = await tarOf([
      ['a', 'x'],
      ['b', 'y'],
    ]);
    expect(await opened(zlib.gzipSync(tar.subarray(0, 1024)))).to.include('the end marker is missing');
  });

  it('has its end checked also where that falls on the edge of a chunk', async () => {
    const content = randomBytes(256 * 1024 - 100);
    const short = zlib.gzipSync(content, { level: 0 });
    const first = zlib.gzipSync(Buffer.concat([content, Buffer.alloc(256 * 1024 - short.length)]), { level: 0 });
    expect(first).to.have.length(256 * 1024);
    const followed = (...rest) => opened(Buffer.concat([first, ...rest.map((bytes) => Buffer.from(bytes))]));
    expect((await followed(zlib.gzipSync('end'))).slice(-6)).to.equal(Buffer.from('end').toString('hex'));
    expect((await followed(Buffer.alloc(1 << 20))).slice(0, 5)).to.equal('out: ');
    expect((await followed('x')).slice(0, 200)).to.match(REFUSED);
    expect((await followed(Buffer.alloc(256 * 1024), zlib.gzipSync('end'))).slice(0, 200)).to.match(REFUSED);
  });

  for (const method of ['bzip2', 'zstd', 'xz']) {
    it(`zip: never gives other content for a wrong bit in an entry of ${method}`, async () => {
      const { bytes: whole } = sample('zip method', method);
      const truth = await opened(whole);
      const end = whole.indexOf('PK\x01\x02');
      const results = [];
      for (const [, bytes] of flipped(whole, end - 100, end)) results.push(await opened(bytes));
      const refusals = results.filter((result) => result !== truth);
      expect(refusals).to.have.length.above(90);
      for (const refusal of refusals) expect(refusal).to.match(REFUSED).and.include('the entry "text"');
    });
  }

  it('zip: is refused for a wrong bit in either copy of a name', async () => {
    const whole = await zipOf({ '.env': 'x' });
    for (const start of [whole.indexOf('.env'), whole.lastIndexOf('.env')])
      for (const [at, bytes] of flipped(whole, start, start + 4))
        expect(await opened(bytes), `${at}`).to.include('is corrupt: its own header names it');
    whole[whole.lastIndexOf('.env') + 3] ^= 1;
    expect(await opened(whole)).to.include('the entry ".enw" is corrupt: its own header names it ".env"');
  });

  it('zip: may have a name in two code pages, where PKZIP for Windows made it', async () => {
    const bytes = await zipOf({ cafX: 'x' });
    const listing = bytes.indexOf('PK\x01\x02');
    [bytes[33], bytes[listing + 49]] = [0xe9, 0x82];
    for (const flags of [6, listing + 8]) bytes.writeUInt16LE(0, flags);
    expect(await opened(bytes)).to.include('its own header names it');
    bytes.writeUInt16LE(25, listing + 4);
    expect(await opened(bytes)).to.equal('café: 78');
  });

  it('zip: is refused where a large entry is not of the size that it states', async () => {
    for (const size of [10, (2 << 20) - 1, (2 << 20) + 1])
      expect(await opened(await zipStating(size))).to.include('the entry "f0" is corrupt');
  });

  it('tar: is refused for malformed records, a description of nothing, and bytes after its end', async () => {
    const tar = await tarOf([[{ name: 'a', pax: { uid: '12', path: 'name' } }, 'x']]);
    expect(await opened(tar)).to.equal('name: 78');
    for (const bytes of [
      replacing(tar, 'uid=12', 'uid=1x'),
      replacing(tar, 'uid=12', 'uid 12'),
      replacing(tar, '13 path=name', '14 path=name'),
      replacing(tar, 'path=name', 'path=na\0e'),
      Buffer.concat([tar.subarray(0, 1024), Buffer.alloc(1024)]),
    ])
      expect(await opened(bytes)).to.include('invalid tar header');
    for (const rest of ['x', 'x'.repeat(512), `${'\0'.repeat(2 << 20)}x`])
      expect(await opened(Buffer.concat([tar, Buffer.from(rest)]))).to.include('something else after its end');
  });
});
