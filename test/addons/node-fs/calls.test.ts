// The calls and objects that `nodeFs` makes itself, in the forms that random calls do not reach.
import { once } from 'node:events';
import realFs from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { memoryFs, readOnly } from '../../../src/index';
import { codeOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';

const collected = (iterable) => Readable.from(iterable).toArray();

/** Each gives what it saw, which must be what it sees on the disk. */
const PROGRAMS = {
  async 'the forms of read and write'(fs) {
    const fd = await promisify(fs.open)('f', 'w+');
    const [read, write] = [promisify(fs.read), promisify(fs.write)];
    const counts = [
      await write(fd, 'é1'),
      await write(fd, '4142', 3, 'hex'),
      await write(fd, Buffer.from('abcd'), { offset: 1, length: 2, position: 5 }),
      await write(fd, new Uint16Array([0x4847]), 0, 2, 7),
    ].map(({ bytesWritten }) => bytesWritten);
    const reads = [
      await read(fd, { buffer: Buffer.alloc(3), position: 2 }),
      await read(fd, Buffer.alloc(4), { offset: 1 }),
      await read(fd, Buffer.alloc(2), 0, 2, 7n),
      await read(fd),
    ].map(({ bytesRead, buffer }) => [bytesRead, buffer.toString('hex', 0, 4).slice(0, bytesRead * 2)]);
    const beyond = await codeOf(() => read(fd, Buffer.alloc(1), 0, 2, 0));
    await promisify(fs.close)(fd);
    return [counts, reads, beyond, await codeOf(() => promisify(fs.fstat)(fd)), await fs.promises.readFile('f', 'hex')];
  },
  async 'a handle and its streams'(fs) {
    const handle = await fs.promises.open('f', 'w');
    handle.createWriteStream().end('one\r\ntwo\n');
    await handle.close();
    const lines = await collected((await fs.promises.open('f')).readLines());
    const other = await fs.promises.open('f');
    const text = await fs.promises.readFile(other, 'utf8');
    await buffer(other.createReadStream());
    await other.close();
    return [handle.fd, await codeOf(() => handle.stat()), lines, text, other.fd];
  },
  async 'the events of a stream'(fs) {
    const stream = fs.createWriteStream('f');
    const events = [];
    for (const event of ['open', 'ready', 'finish', 'close']) stream.on(event, () => events.push(event));
    await pipeline(Readable.from([Buffer.alloc(100_000, 1), Buffer.alloc(100_000, 2)]), stream);
    if (!stream.closed) await once(stream, 'close');
    const copy = await buffer(fs.createReadStream('f', { start: 99_999 }));
    const absent = await codeOf(() => buffer(fs.createReadStream('absent')));
    return [
      events,
      stream.path,
      stream.bytesWritten,
      stream instanceof fs.WriteStream,
      copy.length,
      copy[0],
      copy[1],
      absent,
    ];
  },
  async 'a directory, entry by entry'(fs) {
    await fs.promises.mkdir('d/e', { recursive: true });
    const dir = await promisify(fs.opendir)('d');
    const entries = [(await dir.read()).name, await promisify(dir.read).call(dir), dir.readSync()];
    await dir.close();
    const buffers = await fs.promises.readdir('d', 'buffer');
    return [dir.path, entries, dir instanceof fs.Dir, await codeOf(() => dir.read()), buffers];
  },
  async 'calls at the same time'(fs) {
    const codes = await Promise.all(
      [1, 2, 3].map(() => codeOf(() => fs.promises.writeFile('lock', '', { flag: 'wx' }))),
    );
    await Promise.all([1, 2, 3].map((n) => fs.promises.mkdir(`d/e/${n}`, { recursive: true })));
    await Promise.all([1, 2, 3].map(() => fs.promises.appendFile('log', 'x')));
    return [codes.sort(), (await fs.promises.readdir('d/e')).sort(), await fs.promises.readFile('log', 'utf8')];
  },
  async 'a blob, a signal and a missing callback'(fs) {
    await fs.promises.writeFile('f', ['a', Buffer.from('b')]);
    const blob = await fs.openAsBlob('f', { type: 'text/plain' });
    const calls = [() => fs.promises.writeFile('f', '', { signal: AbortSignal.abort() }), () => fs.readFile('f')];
    return [await blob.text(), blob.type, await Promise.all(calls.map(codeOf))];
  },
};

/** As Node 24's own `glob` answers. */
const GLOBS = [
  ['**/*.js', {}, 'a.js src/b.js src/deep/c.js'],
  ['src/**', {}, 'src src/b.js src/d.txt src/deep src/deep/c.js'],
  [['*/', '.*'], {}, '.hidden src'],
  ['./{a,src/[b-d]}.*', {}, 'a.js src/b.js src/d.txt'],
  ['*.js', { cwd: 'src' }, 'b.js'],
  ['**/*.js', { exclude: ['src/deep'] }, 'a.js src/b.js'],
  ['**/*.js', { exclude: (path) => path.endsWith('deep') }, 'a.js src/b.js'],
  ['src/*.txt', { withFileTypes: true }, 'd.txt'],
  ['absent/*', {}, ''],
];

for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
  describe(`nodeFs on ${title}`, () => {
    for (const [name, program] of Object.entries(PROGRAMS))
      it(`is like the disk in ${name}`, () =>
        withNodeFs(make, async (fs) => expect(await program(fs)).to.deep.equal(await program(realFs))));

    it('has glob on any Node', () =>
      withNodeFs(make, async (ours) => {
        for (const fs of realFs.glob ? [ours, realFs] : [ours]) {
          for (const directory of ['src/deep', '.hidden']) await fs.promises.mkdir(directory, { recursive: true });
          for (const file of ['a.js', 'src/b.js', 'src/deep/c.js', 'src/d.txt', '.hidden/e.js'])
            await fs.promises.writeFile(file, '');
          for (const [pattern, options, expected] of GLOBS) {
            const found = (await collected(fs.promises.glob(pattern, options))).map((entry) => entry.name ?? entry);
            expect(found.sort().join(' ').replaceAll('\\', '/'), String(pattern)).to.equal(expected);
          }
        }
      }));

    it('has mkstemp on any Node', () =>
      withNodeFs(make, async ({ promises: fs }) => {
        const { path, handle } = await fs.mkstemp('t-');
        await handle.write('x');
        await handle.close();
        expect(path).to.match(/^t-\w{6}$/);
        expect(await fs.readFile(path, 'utf8')).to.equal('x');
      }));

    it('shows a step and an open descriptor what the other wrote', () =>
      withNodeFs(make, async (fs, step) => {
        const handle = await fs.promises.open('log', 'a+');
        await handle.write('one');
        await step('there should be a file "log" in "m" fs with content:', 'one');
        const whole = async () => (await handle.read(Buffer.alloc(9), 0, 9, 0)).bytesRead;
        expect(await whole()).to.equal(3);
        await step('I append to "log" in "m" fs:', 'two');
        expect(await whole()).to.equal(6);
      }));
  });
}

it('nodeFs in memory can be watched', () =>
  withNodeFs(memoryFs, async (fs) => {
    const watcher = fs.watch('.');
    const changes = fs.promises.watch('.');
    const heard = Promise.all([once(watcher, 'change'), changes.next()]);
    await fs.promises.writeFile('a', '');
    const [[, name], { value }] = await heard;
    watcher.close();
    await changes.return();
    expect([name, value.filename]).to.deep.equal(['a', 'a']);
  }));

it('nodeFs on a read-only layer refuses to open a file for writing', () => {
  const base = memoryFs();
  base.nodeFs.writeFileSync('/a', '');
  return withNodeFs(readOnly(base), async ({ promises: fs }) => {
    const calls = [
      () => fs.open('a', 'r+'),
      () => fs.access('a', fs.constants.W_OK),
      () => fs.rm('a'),
      () => fs.open('a'),
    ];
    expect(await Promise.all(calls.map(codeOf))).to.deep.equal(['EROFS', 'EROFS', 'EROFS', undefined]);
  });
});
