// Random calls on a layer's `nodeFs` and on the real disk must end alike, and leave the same files.
import realFs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { basePath, copyOnWrite, memoryFs, osFs } from '../../../src/index';
import { capability, needs } from '../../support/capabilities';
import { errorOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';
import { holds } from '../../support/property';
import { sandbox } from '../../support/sandbox';

// macOS and Windows have other codes for some mistakes, and a layer gives those of Linux everywhere.
const LINUX_ERRORS = capability('the error codes of Linux', (file) => {
  try {
    realFs.unlinkSync(path.dirname(file));
  } catch (error) {
    return error.code === 'EISDIR';
  }
});

const name = fc.constantFrom('a', 'b', 'c', 'd', 'd/a', 'd/b', 'd/e', 'd/e/a', 'a/b', 'b/a', 'c/a/b');
const text = fc.constantFrom('', 'x', 'héllo', '0123456789');
const flag = fc.constantFrom('r', 'r+', 'w', 'w+', 'wx', 'a', 'a+', 'ax');
const slot = fc.nat(1);
const position = fc.option(fc.nat(12), { freq: 2 });
const yes = fc.boolean();

const kindOf = (entry) =>
  entry.isFile() ? 'file' : entry.isDirectory() ? 'directory' : entry.isSymbolicLink() && 'link';
const summary = (stats) => [kindOf(stats), stats.mode, stats.isFile() && stats.size];

/** Each takes a side, and then the values of the arbitraries that follow it. */
const CALLS = {
  writeFile: [({ fs, at }, p, t, f) => fs.promises.writeFile(at(p), t, { flag: f }), name, text, flag],
  writeWithMode: [({ fs, at }, p, t) => promisify(fs.writeFile)(at(p), t, { mode: 0o762 }), name, text],
  appendFile: [({ fs, at }, p, t) => fs.promises.appendFile(at(p), t), name, text],
  readFile: [({ fs, at }, p, f) => fs.promises.readFile(at(p), { encoding: 'hex', flag: f }), name, flag],
  truncate: [({ fs, at }, p, n) => fs.promises.truncate(at(p), n), name, fc.nat(8)],
  mkdir: [({ fs, at }, p, recursive) => fs.promises.mkdir(at(p), { recursive }), name, yes],
  rmdir: [({ fs, at }, p) => fs.promises.rmdir(at(p)), name],
  unlink: [({ fs, at }, p) => fs.promises.unlink(at(p)), name],
  rm: [({ fs, at }, p, recursive, force) => fs.promises.rm(at(p), { recursive, force }), name, yes, yes],
  rename: [({ fs, at }, p, q) => fs.promises.rename(at(p), at(q)), name, name],
  copyFile: [
    async ({ fs, at }, p, q, how) => {
      // Node removes the target when it finds that the source is a directory. That is not imitated.
      const source = await fs.promises.stat(at(p)).catch(() => undefined);
      if (!source?.isDirectory()) await fs.promises.copyFile(at(p), at(q), how);
    },
    ...[name, name, fc.nat(1)],
  ],
  cp: [
    ({ fs, at }, p, q, recursive, force, errorOnExist) =>
      fs.promises.cp(at(p), at(q), { recursive, force, errorOnExist, verbatimSymlinks: true }),
    ...[name, name, yes, yes, yes],
  ],
  symlink: [({ fs, at }, p, q) => fs.promises.symlink(q, at(p)), name, name],
  readlink: [({ fs, at }, p) => fs.promises.readlink(at(p)), name],
  realpath: [({ fs, at }, p) => fs.promises.realpath(at(p)), name],
  stat: [({ fs, at }, p, bigint) => fs.promises.stat(at(p), { bigint }).then(summary), name, yes],
  lstat: [({ fs, at }, p) => promisify(fs.lstat)(at(p)).then(summary), name],
  access: [({ fs, at }, p, mode) => fs.promises.access(at(p), mode), name, fc.nat(7)],
  exists: [({ fs, at }, p) => promisify(fs.exists)(at(p)), name],
  chmod: [({ fs, at }, p, mode) => fs.promises.chmod(at(p), mode), name, fc.constantFrom(0o700, '755')],
  utimes: [
    ({ fs, at }, p) => fs.promises.utimes(at(p), 1, 2.5).then(async () => (await fs.promises.stat(at(p))).mtime),
    name,
  ],
  readdir: [
    ({ fs, at }, p, recursive) => fs.promises.readdir(at(p), { recursive }).then((all) => all.sort()),
    name,
    yes,
  ],
  opendir: [
    async ({ fs, at }, p) => {
      const found = [];
      for await (const entry of await fs.promises.opendir(at(p)))
        found.push([entry.name, entry.parentPath, kindOf(entry)]);
      return found.sort();
    },
    name,
  ],
  readStream: [
    ({ fs, at }, p, start) => buffer(fs.createReadStream(at(p), { start, end: 6 })).then(String),
    name,
    fc.nat(3),
  ],
  writeStream: [
    ({ fs, at }, p, t, flags) => finished(fs.createWriteStream(at(p), { flags }).end(`${t}.`)),
    name,
    text,
    flag,
  ],
  open: [
    async ({ fs, at, handles }, i, p, f) => {
      await handles[i]?.close();
      handles[i] = await fs.promises.open(at(p), f);
    },
    ...[slot, name, flag],
  ],
  close: [({ handles }, i) => handles[i]?.close(), slot],
  read: [
    ({ handles }, i, n, p) => handles[i]?.read(Buffer.alloc(8), 1, n, p).then((r) => ({ ...r })),
    slot,
    fc.nat(7),
    position,
  ],
  readv: [
    ({ handles }, i, p) => handles[i]?.readv([Buffer.alloc(2), Buffer.alloc(3)], p).then((r) => ({ ...r })),
    slot,
    position,
  ],
  write: [({ handles }, i, t, p) => handles[i]?.write(`${t}.`, p).then((r) => ({ ...r })), slot, text, position],
  writev: [
    ({ handles }, i, p) => handles[i]?.writev([Buffer.of(1), Buffer.of(2)], p).then((r) => ({ ...r })),
    slot,
    position,
  ],
  readRest: [({ handles }, i) => handles[i]?.readFile('hex'), slot],
  writeRest: [({ handles }, i, t) => handles[i]?.writeFile(t), slot, text],
  ftruncate: [({ handles }, i, n) => handles[i]?.truncate(n), slot, fc.nat(8)],
  fstat: [({ handles }, i) => handles[i]?.stat().then(summary), slot],
};

const call = fc.oneof(...Object.entries(CALLS).map(([key, [, ...parts]]) => fc.tuple(fc.constant(key), ...parts)));
const START = [
  ['writeFile', 'a', '0123456789', 'w'],
  ['mkdir', 'd/e', true],
  ['writeFile', 'd/a', 'héllo', 'w'],
  ['open', 0, 'a', 'r+'],
];

async function outcome(side, [key, ...values]) {
  let result;
  const error = await errorOf(async () => (result = await CALLS[key][0](side, ...values)));
  // Node words its own errors otherwise from one version to the next, and names the part of the work that failed.
  const isWhole = error && /^E[A-Z]+$/.test(error.code) && !/^(cp|rm|mkdir|close)$/.test(key) && error.errno;
  const seen = error
    ? [error.code, ...(isWhole ? [error.errno, error.syscall, error.path, error.dest, error.message] : [])]
    : result;
  return JSON.stringify(seen, (_, value) => (typeof value === 'bigint' ? `${value}n` : value))?.replaceAll(
    side.root,
    '',
  );
}

async function contents({ fs, at }, directory = '.') {
  const found = {};
  for (const entry of await fs.promises.readdir(at(directory), { withFileTypes: true })) {
    const relative = `${directory}/${entry.name}`;
    const { mode } = await fs.promises.lstat(at(relative));
    if (entry.isSymbolicLink()) found[relative] = await fs.promises.readlink(at(relative));
    else if (entry.isFile()) found[relative] = [mode, await fs.promises.readFile(at(relative), 'hex')];
    else found[relative] = [mode, await contents({ fs, at }, relative)];
  }
  return found;
}

const sideOf = (fs, root) => ({ fs, root, at: (relative) => `${root}/${relative}`, handles: [] });

needs(LINUX_ERRORS, 'links', 'modes').describe('random calls end as on the disk', () => {
  let umask;
  beforeEach(() => (umask = process.umask(0o022)));
  afterEach(() => process.umask(umask));

  const LAYERS = {
    'copyOnWrite over memory': () => copyOnWrite(memoryFs()),
    'basePath over the disk': () => basePath(osFs(), realFs.mkdtempSync(path.join(sandbox.project, 'layer-'))),
  };
  for (const [title, layer] of Object.entries(LAYERS)) {
    it(`on ${title}`, function () {
      this.timeout(600_000);
      return holds(40, fc.array(call, { minLength: 5, maxLength: 30, size: 'max' }), async (calls) => {
        await withNodeFs(layer, async (fs) => {
          await fs.promises.mkdir('/root');
          const disk = sideOf(realFs, realFs.mkdtempSync(path.join(sandbox.project, 'disk-')));
          const ours = sideOf(fs, '/root');
          try {
            for (const one of [...START, ...calls])
              expect(await outcome(ours, one), one.join(' ')).to.equal(await outcome(disk, one));
            expect(await contents(ours)).to.deep.equal(await contents(disk));
          } finally {
            for (const handle of disk.handles) await handle?.close();
          }
        });
      });
    });
  }
});

const SET_UP = [
  ['writeFile', 'file', 'x', 'w'],
  ['mkdir', 'dir/sub', true],
  ['symlink', 'to-file', 'file'],
  ['symlink', 'to-dir', 'dir'],
  ['symlink', 'dangling', 'nowhere'],
];

needs(LINUX_ERRORS, 'links', 'modes').describe('a closing slash ends as on the disk', () => {
  const callsOn = (p) => [
    ...['appendFile', 'readlink', 'realpath', 'lstat', 'exists', 'unlink', 'rmdir'].map((key) => [key, p, 'x']),
    ['readFile', p, 'r'],
    ['open', 0, p, 'r+'],
    ['writeFile', p, 'x', 'wx'],
    ['truncate', p, 0],
    ['mkdir', p, false],
    ['symlink', p, 'file'],
    ['copyFile', 'file', p, 0],
    ['copyFile', p, 'new', 0],
    ['rename', 'file', p],
    ['rename', 'dir/sub', p],
    ['rename', p, 'new'],
  ];
  let umask;
  beforeEach(() => (umask = process.umask(0o022)));
  afterEach(() => process.umask(umask));

  for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
    for (const typed of ['file//', 'dir/', 'to-file/', 'to-dir/', 'dangling/', 'absent/', 'absent/a/']) {
      it(`for ${typed} on ${title}`, () =>
        withNodeFs(make, async (fs) => {
          const ends = [[], []];
          for (const one of callsOn(typed)) {
            const disk = sideOf(realFs, realFs.mkdtempSync(path.join(sandbox.project, 'disk-')));
            for (const [i, side] of [sideOf(fs, await fs.promises.mkdtemp('/root-')), disk].entries()) {
              for (const step of SET_UP) await outcome(side, step);
              const end = await outcome(side, one);
              ends[i].push(`${one}: ${/^\["(E[A-Z]+)"/.exec(end)?.[1] ?? end}`, await contents(side));
            }
          }
          expect(ends[0]).to.deep.equal(ends[1]);
        }));
    }
  }
});

describe('a closing slash', () => {
  for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
    it(`does not make a recursive removal empty the target of a link, on ${title}`, () =>
      withNodeFs(make, async (fs) => {
        for (const step of SET_UP) await outcome(sideOf(fs, ''), step);
        await errorOf(() => fs.promises.rm('to-dir/', { recursive: true }));
        expect(await fs.promises.readdir('dir')).to.deep.equal(['sub']);
      }));
  }
});

describe('what a layer tells of a file', () => {
  const fieldsOf = (object) => {
    const types = {};
    for (const key in object) if (typeof object[key] !== 'function') types[key] = object[key].constructor.name;
    return types;
  };

  it('has every field that Node has, of the same type', () =>
    withNodeFs(
      () => copyOnWrite(memoryFs()),
      async (fs) => {
        realFs.writeFileSync('a', 'x');
        await fs.promises.writeFile('a', 'x');
        for (const bigint of [false, true]) {
          const stats = await fs.promises.stat('a', { bigint });
          expect(fieldsOf(stats)).to.deep.equal(fieldsOf(realFs.statSync('a', { bigint })));
          expect(stats).to.be.instanceOf(fs.Stats);
          expect(Date.now() - stats.ctime).to.be.within(-1, 60_000);
        }
        const [entry] = await fs.promises.readdir('.', { withFileTypes: true });
        expect(fieldsOf(entry)).to.include(fieldsOf(realFs.readdirSync('.', { withFileTypes: true })[0]));
        expect(entry).to.be.instanceOf(fs.Dirent);
      },
    ));

  it('has an inode number that is its own, and that a rename keeps', () =>
    withNodeFs(
      () => copyOnWrite(memoryFs()),
      async ({ promises: fs }) => {
        await fs.mkdir('d');
        await Promise.all([fs.writeFile('d/a', ''), fs.writeFile('d/b', '')]);
        const inodes = (...paths) => Promise.all(paths.map(async (at) => (await fs.stat(at)).ino));
        const before = await inodes('d', 'd/a', 'd/b');
        expect(new Set(before).size).to.equal(3);
        await fs.rename('d', 'e');
        expect(await inodes('e', 'e/a', 'e/b')).to.deep.equal(before);
      },
    ));
});
