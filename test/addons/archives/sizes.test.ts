// Archives that are past what memory holds.
import fs from 'node:fs';
import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { expect } from 'chai';
import yazl from 'yazl';
import { archiveAt } from '../../../src/addons/archives/filesystem';
import { collect } from '../../../src/core/filesystem/traversal/chunks';
import { archiveFs, memoryFs } from '../../../src/index';
import { refusalOf, tarOf, tarStating, zipOf } from '../../support/archive-bytes';
import { sample } from '../../support/archive-recipes';
import { has, needs } from '../../support/capabilities';
import { runWithSupport } from '../../support/foreign-run';
import { link, start } from '../../support/process';
import { fails, passes } from '../../support/run';
import { sandbox, write } from '../../support/sandbox';
import { slowed } from '../../support/slowdown';

const MiB = 1 << 20;
const open = (name, as = 'a') => `When I open the archive "${name}" as "${as}" fs`;
const repeated = (bytes, times) => Buffer.concat(Array(times).fill(bytes));
/** Zeros are not stored, so it has some in the middle and at the end. */
const large = () =>
  Buffer.concat([Buffer.alloc(17 * MiB, 'text\n'), Buffer.alloc(MiB), Buffer.from('end'), Buffer.alloc(MiB)]);
const largeTgz = async () =>
  zlib.gzipSync(
    await tarOf([
      ['big', large()],
      ['small', 'last'],
    ]),
    { level: 1 },
  );

/** The unnamed files that a process has open. */
const spillsOf = (pid) =>
  fs
    .readdirSync(`/proc/${pid}/fd`)
    .map((descriptor) => `/proc/${pid}/fd/${descriptor}`)
    .filter((path) => fs.existsSync(path) && fs.readlinkSync(path).startsWith(sandbox.tmp));

describe('a large archive', () => {
  // On Linux, maxRSS starts at that of the process which forked it.
  const PEAK_KIB = has('/proc')
    ? `/VmHWM:\\s*(\\d+)/.exec(require('node:fs').readFileSync('/proc/self/status', 'utf8'))[1]`
    : 'process.resourceUsage().maxRSS';
  const size = 256;
  const block = Buffer.alloc(MiB, 'a line of plain text\n');
  const blocks = (each = block) => Array(size).fill(each);
  const gzipped = (bytes) => zlib.gzipSync(bytes, { level: 1 });
  const MAKERS = {
    'big.tar': async () => [await tarStating(size * MiB), ...blocks(), Buffer.alloc(1024)],
    'big.tgz': async () => [
      gzipped(await tarStating(size * MiB)),
      ...blocks(gzipped(block)),
      gzipped(Buffer.alloc(1024)),
    ],
    'big.gz': () => blocks(gzipped(block)),
    'big.zip': () => {
      const zip = new yazl.ZipFile();
      zip.addReadStream(Readable.from(blocks()), 'big', { compressionLevel: 1 });
      zip.end();
      return zip.outputStream;
    },
  };
  for (const [name, make] of Object.entries(MAKERS)) {
    it(`opens and is checked in under 200 MB of memory: ${name}`, async () => {
      await pipeline(await make(), fs.createWriteStream(name));
      const sum = blocks().reduce((hash, bytes) => hash.update(bytes), createHash('sha256'));
      link();
      const { output } = await runWithSupport(
        `require('cucumber-fs/register');
        require('@cucumber/cucumber').AfterAll(() => console.log('peak', ${PEAK_KIB}));`,
        {
          large: [
            open(name),
            `Then file "big" sha256 in "a" fs should be "${sum.digest('hex')}"`,
            'And file "big" in "a" fs should not contain "absent"',
          ],
        },
      );
      expect(output).to.include('1 scenario (1 passed)', output);
      expect(/peak (\d+)/.exec(output)[1] * 1024).to.be.within(10e6, 200e6);
    });
  }

  it('is as it was opened, whatever becomes of its file, and leaves nothing behind', async () => {
    const tar = await tarOf([
      ['big', large()],
      ['small', 'last'],
    ]);
    for (const out of [tar, await largeTgz(), await zipOf({ big: large(), small: 'last' }, { compress: false })]) {
      write({ out, 'truth/big': large(), 'truth/small': 'last' });
      const same = 'Then directory "/" in "a" fs should be the same as "truth"';
      const overwrite = () => fs.writeFileSync('out', Buffer.alloc(out.length, 'x'), { flag: 'r+' });
      await passes(open('out'), overwrite, same, () => fs.rmSync('out'), same);
      expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
    }
  });

  it('opens inside another, and fails where its content differs', async () => {
    write({
      out: await tarOf([
        ['filler', large()],
        ['inner.tgz', await largeTgz()],
      ]),
    });
    const steps = [open('out'), 'And I open the archive "inner.tgz" in "a" fs as "b" fs'];
    await fails([...steps, 'Then file "big" in "b" fs should not contain "end"'], '"big"', 'should not contain');
  });

  it('is refused where it changes while it is read', async () => {
    const memory = memoryFs();
    await memory.write('/out', await tarOf([['a', 'x']]));
    const changing = {
      ...memory,
      async *read(path) {
        yield* memory.read(path);
        await memory.setModified(path, 1000);
      },
    };
    const error = await archiveAt({ fs: changing, path: '/out' }, 'out')
      .stat('/')
      .catch((caught) => caught);
    expect(error.message).to.equal('The archive "out" cannot be opened: it changed while it was read.');
  });

  it('finishes a read that is under way when it is closed, and opens again', async () => {
    write({ out: await largeTgz() });
    const archive = archiveFs('out');
    const chunks = [];
    for await (const chunk of archive.read('/big')) if (chunks.push(Buffer.from(chunk)) === 1) await archive.close();
    expect(Buffer.concat(chunks).equals(large())).to.equal(true);
    expect(String(await collect(archive.read('/small')))).to.equal('last');
    await archive.close();
  });

  it('names a temporary directory that is full or missing, which a small one does not need', async () => {
    write({ out: await largeTgz(), small: sample('gzip', 'a tar').bytes });
    const { writeSync } = fs;
    fs.writeSync = () => {
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
    };
    const refusal = await refusalOf('out').finally(() => (fs.writeSync = writeSync));
    expect(refusal).to.include(`the temporary directory "${sandbox.tmp}", whose disk is full (ENOSPC`);
    fs.rmdirSync(sandbox.tmp);
    expect(await refusalOf('out')).to.include('which cannot be written (ENOENT');
    expect(await refusalOf('small')).to.equal('it opened');
  });

  it('leaves nothing behind when the process is killed', async () => {
    write({ out: await largeTgz() });
    link();
    const { child, ended } = start([
      '-e',
      `(globalThis.held = require('cucumber-fs').archiveFs('out')).stat('/').then(() => console.log('open'));
      setInterval(() => {}, 1000);`,
    ]);
    await Promise.race([ended, new Promise((resolve) => child.stdout.once('data', resolve))]);
    child.kill('SIGKILL');
    expect((await ended).output).to.equal('open\n');
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  needs('/proc').it('is in one private file without a name, until the scenario ends or the opening fails', async () => {
    const whole = await largeTgz();
    write({ out: whole, cut: whole.subarray(0, -1) });
    await passes(open('out'), () => {
      const spills = spillsOf('self').map((path) => fs.statSync(path));
      expect(spills.map(({ mode, nlink }) => [mode & 0o777, nlink])).to.deep.equal([[0o600, 0]]);
    });
    await fails(open('cut'), 'cut short');
    await fails(open('out', 'mem'), 'is taken');
    expect(spillsOf('self')).to.deep.equal([]);
  });

  it('opens under mock-fs and fake timers, as each codec does', async () => {
    const archives = { 'big.tgz': await largeTgz(), 'a.br': sample('brotli', 'a tar').bytes };
    for (const codec of ['zstd', 'xz', 'bzip2']) archives[codec] = sample(codec, 'a tar').bytes;
    write(archives);
    link('mock-fs', '@sinonjs/fake-timers');
    const scenarios = Object.keys(archives).map((name) => [
      name,
      [
        open(name),
        `Then file ${name === 'big.tgz' ? '"small" in "a" fs should contain "last"' : '"d/b" in "a" fs should contain "b"'}`,
      ],
    ]);
    const { output } = await runWithSupport(
      `require('cucumber-fs/register');
      const [mock, timers] = [require('mock-fs'), require('@sinonjs/fake-timers')];
      const files = Object.fromEntries(${JSON.stringify(Object.keys(archives))}.map((name) => [name, require('node:fs').readFileSync(name)]));
      let clock;
      Before(() => void (mock(files, { createTmp: false }), (clock = timers.install())));
      After(() => void (clock.uninstall(), mock.restore()));`,
      Object.fromEntries(scenarios),
    );
    expect(output).to.include('5 scenarios (5 passed)', output);
  });

  // Those that state their size are in the test of all limits.
  const BOMBS = {
    gzip: () => repeated(zlib.gzipSync(Buffer.alloc(16 * MiB)), 1000),
    zstd: () => repeated(sample('zeros', 'zstd').bytes, 1000),
    bzip2: () => repeated(sample('zeros', 'bzip2').bytes, 1000),
  };
  for (const [codec, make] of Object.entries(BOMBS)) {
    it(`is refused at the limit, where it does not state its size: ${codec}`, async function () {
      this.timeout(slowed(180_000));
      write({ out: make() });
      await fails(open('out'), 'it is past the limit of 4096 MiB unpacked');
    });
  }

  it('is not taken for a bomb where bzip2 only packs it very well', async () => {
    write({ 'zeros.bz2': sample('zeros', 'bzip2').bytes });
    const archive = archiveFs('zeros.bz2');
    expect(await archive.stat('/zeros').finally(() => archive.close())).to.include({ size: 64 * MiB });
  });
});
