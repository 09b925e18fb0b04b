import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { copyOnWrite, memoryFs } from '../../../src/index';
import { fails as failsOnDisk, scenarios } from '../../support/run';

const codeOf = async (call) => {
  try {
    await call();
  } catch (error) {
    return error.code ?? error;
  }
};
/** A step in which the code under test makes the call, and must meet this code, or none. */
const program = (call, code) => async (workspace) =>
  expect(await codeOf(() => call(workspace.nodeFs('m')))).to.equal(code);
const DATA = Buffer.alloc(100, 'x');

async function withHandle(fs, path, flags, use) {
  const handle = await fs.promises.open(path, flags);
  await use(handle).finally(() => handle.close());
}

const WRITERS = {
  writeFileSync: (fs, path) => fs.writeFileSync(path, DATA),
  appendFileSync: (fs, path) => fs.appendFileSync(path, 'é'.repeat(50)),
  descriptor: (fs, path) =>
    [0, 50].forEach(
      (
        (fd) => (offset) =>
          fs.writeSync(fd, DATA, offset, 50)
      )(fs.openSync(path, 'w')),
    ),
  callback: (fs, path) => promisify(fs.writeFile)(path, DATA),
  promise: (fs, path) => fs.promises.writeFile(path, DATA.toString('hex'), 'hex'),
  'promise of a stream': (fs, path) => fs.promises.writeFile(path, Readable.from([DATA])),
  handle: (fs, path) => withHandle(fs, path, 'w', (handle) => handle.writeFile(DATA)),
  stream: (fs, path) =>
    pipeline(
      Readable.from([DATA.subarray(0, 30), DATA.subarray(30, 60), DATA.subarray(60)]),
      fs.createWriteStream(path),
    ),
  'stream made with new': (fs, path) => pipeline(Readable.from([DATA]), new fs.WriteStream(path)),
  copy: (fs, path) => fs.promises.copyFile('/source', path),
  copyFileSync: (fs, path) => fs.copyFileSync('/source', path),
  cp: (fs, path) => fs.promises.cp('/source', path),
};

const READERS = {
  readFileSync: (fs, path) => fs.readFileSync(path),
  descriptor: (fs, path) => fs.readSync(fs.openSync(path, 'r'), Buffer.alloc(1), 0, 1, 0),
  callback: (fs, path) => promisify(fs.readFile)(path),
  promise: (fs, path) => fs.promises.readFile(path),
  handle: (fs, path) => withHandle(fs, path, 'r', (handle) => handle.readFile()),
  stream: (fs, path) => buffer(fs.createReadStream(path)),
  'stream made with new': (fs, path) => buffer(new fs.ReadStream(path)),
  'web stream': (fs, path) => withHandle(fs, path, 'r', (handle) => buffer(handle.readableWebStream())),
};

function itMeetsConditions({ passes, fails }, writers, readers) {
  for (const [style, write] of Object.entries(writers)) {
    const writes = (path, code) => program((fs) => write(fs, path), code);
    it(`writing by ${style}`, async () => {
      await passes(
        'Given writing "*.json" in "m" fs fails 2 times with EIO',
        writes('/a.json', 'EIO'),
        writes('/other'),
        'Then file "a.json" in "m" fs should not have been written',
        writes('b.json', 'EIO'),
        writes('/a.json'),
        'And file "a.json" in "m" fs should have been written',
        'And file "a.json" size in "m" fs should be 100 B',
        'Given "m" fs has 199 B of free space',
        writes('/fits'),
        writes('/too-much', 'ENOSPC'),
        'Given "m" fs is read-only',
        writes('/x', 'EROFS'),
        'And there is a file "steps-still-write" in "m" fs',
      );
    });
  }
  for (const [style, read] of Object.entries(readers)) {
    const reads = (code) => program((fs) => read(fs, '/source'), code);
    it(`reading by ${style}`, async () => {
      const unread = 'Then file "source" in "m" fs should not have been read';
      await passes(
        'Given reading "/source" in "m" fs fails once with EACCES',
        'Then file "source" in "m" fs should contain "x"',
        reads('EACCES'),
        unread,
        reads(),
        'Then file "source" in "m" fs should have been read',
      );
      await fails([reads(), unread], 'was read by the code under test');
    });
  }
}

const withSource = (m) =>
  scenarios({ options: { filesystems: { m } } }, [`Given there is a file "source" in "m" fs with content:\n${DATA}`]);

describe('the code under test, in memory', () => {
  const { passes, fails } = withSource(memoryFs);
  itMeetsConditions({ passes, fails }, WRITERS, READERS);

  it("meets an error shaped as Node's own, through an object taken earlier", async () => {
    let fs;
    await passes(
      (workspace) => (fs = workspace.nodeFs('m')),
      'Given writing "out/" in "m" fs fails with EACCES',
      () => {
        expect(() => fs.mkdirSync('/out'))
          .to.throw("EACCES: permission denied, mkdir '/out'")
          .that.includes({ code: 'EACCES', syscall: 'mkdir', path: '/out' })
          .and.has.property('errno')
          .below(0);
      },
    );
  });

  it('gets room back, and writes by renaming too', () =>
    passes(
      'Given "m" fs has 0 B of free space',
      program((fs) => fs.writeFileSync('/source', DATA)),
      program((fs) => [
        fs.unlinkSync('/source'),
        fs.mkdirSync('/tmp'),
        fs.writeFileSync('/tmp/a', DATA),
        fs.renameSync('/tmp', '/out'),
      ]),
      program((fs) => fs.appendFileSync('/out/a', '!'), 'ENOSPC'),
      'Then file "out/a" in "m" fs should have been written',
      'And file "out/b" in "m" fs should not have been written',
    ));

  it("resolves relative paths from that filesystem's working directory", () =>
    passes(
      'Given current directory is temporary in "m" fs',
      program((fs) => fs.writeFileSync('here', '')),
      'Then there should be only these files in "m" fs:\n- here',
    ));

  it('is warned of a fault that never fired', async () => {
    const { warnings, attachments } = await passes('Given reading "*.jsno" in "m" fs fails with EIO');
    for (const text of [warnings, attachments[0].body])
      expect(text).to.include('this fault never fired: reading "*.jsno" in "m" fs fails with EIO');
  });

  it('is told what was touched instead, and of slips', async () => {
    await fails(
      [program((fs) => fs.writeFileSync('/b', '')), 'Then file "a" in "m" fs should have been written'],
      'was not written',
      'These were written: /b',
    );
    await fails('Then file "source" in "m" fs should have been read', 'Nothing was read through workspace.nodeFs("m")');
    await fails('Then file "suorce" in "m" fs should not have been read', 'Did you mean "source"?');
    await fails('Given reading "a" in "m" fs fails with EACCESS', 'Did you mean "EACCES"?');
    await fails('Given reading "a" in "m" fs fails 0 times with EIO', 'would never fire');
    for (const step of ['Given writing "a" fails with EIO', 'Then file "a" should not have been written'])
      await failsOnDisk(step, 'plain disk');
  });
});

describe('the code under test, on a layer', () => {
  const steps = withSource(() => copyOnWrite(memoryFs()));
  const waiting = (styles) => Object.fromEntries(Object.entries(styles).filter(([, use]) => !/Sync/.test(use)));
  itMeetsConditions(steps, waiting(WRITERS), waiting(READERS));

  it('has the promise calls of node:fs', () =>
    steps.passes(async (workspace) => {
      const fs = workspace.nodeFs('m').promises;
      expect(await fs.mkdir('a/b', { recursive: true })).to.equal('/a');
      await fs.rename('source', 'a/b/f');
      await fs.truncate('a/b/f', 2);
      await fs.appendFile('a/b/f', '!');
      await fs.symlink('b/f', 'a/l');
      await fs.chmod('a/l', 0o600);
      await fs.utimes('a/l', 1, 2);
      expect([await fs.readFile('a/l', 'utf8'), await fs.realpath('a/l'), await fs.readlink('a/l')]).to.deep.equal([
        'xx!',
        '/a/b/f',
        'b/f',
      ]);
      expect(await fs.stat('a/l')).to.include({ size: 3, mode: 0o100600, mtimeMs: 2000 });
      expect((await fs.lstat('a/l')).isSymbolicLink()).to.equal(true);
      expect(await fs.readdir('a', { recursive: true })).to.deep.equal(['b', 'l', join('b', 'f')]);
      expect((await fs.readdir('a/b', { withFileTypes: true }))[0].isFile()).to.equal(true);
      const refused = [
        () => fs.access('gone'),
        () => fs.writeFile('a/l', '', { flag: 'wx' }),
        () => fs.rm('a'),
        () => fs.rmdir('a'),
        () => fs.rm('gone'),
        () => fs.rm('gone', { force: true }),
      ];
      expect(await Promise.all(refused.map(codeOf))).to.deep.equal([
        'ENOENT',
        'EEXIST',
        'ERR_FS_EISDIR',
        'ENOTEMPTY',
        'ENOENT',
        undefined,
      ]);
      await fs.rm('a', { recursive: true });
      expect([await fs.mkdtemp('/t-')]).to.deep.equal((await fs.readdir('/')).map((name) => `/${name}`));
    }));
});
