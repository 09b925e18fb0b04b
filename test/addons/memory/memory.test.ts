// One example of each way in which memfs differs from a disk. They run in memory everywhere, and on Linux's disk too.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import disk from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { memfs } from 'memfs';
import { createWorkspace, memoryFs } from '../../../src/index';
import { LINUX_RULES } from '../../support/against-the-disk';
import { needs } from '../../support/capabilities';
import { read, REPOSITORY, sandbox, unprivileged } from '../../support/sandbox';

const { equal, deepEqual } = assert;
const refused = (code, call) => assert.throws(call, { code });
const THEN = new Date('2001-02-03T04:05:06.789Z');

/** Each gets the directory "full" with "full/x", the directory "empty", and the file "file". `at` makes a path whole. */
const EXAMPLES = {
  'renames a link, not its target'({ fs, at }) {
    fs.symlinkSync('file', at('link'));
    fs.renameSync(at('link'), at('moved'));
    deepEqual([fs.readlinkSync(at('moved')), fs.readFileSync(at('file'), 'utf8')], ['file', 'text']);
  },
  'removes a link, not its target'({ fs, at, list }) {
    fs.symlinkSync('full', at('link'));
    fs.symlinkSync('nowhere', at('dangling'));
    fs.rmSync(at('link'), { recursive: true });
    fs.rmSync(at('dangling'));
    deepEqual([list(''), list('full')], [['empty', 'file', 'full'], ['x']]);
  },
  'renames only over what may be replaced'({ fs, at, list }) {
    refused('EISDIR', () => fs.renameSync(at('file'), at('full')));
    refused('ENOTDIR', () => fs.renameSync(at('full'), at('file')));
    refused('ENOTEMPTY', () => fs.renameSync(at('empty'), at('full')));
    refused('EINVAL', () => fs.renameSync(at('full'), at('full/inside')));
    fs.renameSync(at('full'), at('empty'));
    deepEqual([list(''), list('empty')], [['empty', 'file'], ['x']]);
  },
  'can remove a directory after a rename over its file'({ fs, at, list }) {
    fs.renameSync(at('file'), at('full/x'));
    fs.unlinkSync(at('full/x'));
    fs.rmdirSync(at('full'));
    deepEqual(list(''), ['empty']);
  },
  'counts the names of a file'({ fs, at }) {
    for (const name of ['full/second', 'third']) fs.linkSync(at('file'), at(name));
    fs.rmSync(at('full'), { recursive: true });
    equal(fs.statSync(at('file')).nlink, 2);
    refused('EPERM', () => fs.linkSync(at('empty'), at('other')));
  },
  'keeps the time of modification through rename, chmod and chown'({ fs, at }) {
    fs.utimesSync(at('file'), THEN, THEN);
    fs.renameSync(at('file'), at('moved'));
    fs.chmodSync(at('moved'), 0o600);
    const { uid } = fs.statSync(at('moved'));
    fs.chownSync(at('moved'), -1, -1);
    deepEqual([fs.statSync(at('moved')).mtime, fs.statSync(at('moved')).uid], [THEN, uid]);
  },
  'keeps times to the millisecond, and takes no look-up for an access'({ fs, at }) {
    fs.utimesSync(at('full'), THEN, new Date(1001));
    fs.statSync(at('full/x'));
    deepEqual([fs.statSync(at('full')).atime, fs.statSync(at('full')).mtime], [THEN, new Date(1001)]);
  },
  async 'gives new entries the modes of umask 022'({ fs, at, modeOf }) {
    fs.mkdirSync(at('private'), '700');
    fs.symlinkSync('file', at('link'));
    fs.writeFileSync(at('fixed'), 'x', { mode: 0o444 });
    await (await fs.promises.open(at('shut'), 'w', 0)).close();
    const temporary = fs.mkdtempSync(at('t-')).slice(at('').length);
    const names = ['file', 'empty', 'private', 'link', 'fixed', 'shut', temporary];
    deepEqual(names.map(modeOf), [0o644, 0o755, 0o700, 0o777, 0o444, 0, 0o700]);
    equal(fs.lstatSync(at('link')).size, 4);
  },
  'makes entries through a link to a directory'({ fs, at, list }) {
    fs.symlinkSync('empty', at('link'));
    fs.mkdirSync(at('link/a'));
    fs.symlinkSync('a', at('link/b'));
    fs.linkSync(at('file'), at('link/c'));
    fs.renameSync(at('file'), at('link/d'));
    deepEqual(list('empty'), ['a', 'b', 'c', 'd']);
  },
  'climbs from where a link leads'({ fs, at }) {
    fs.mkdirSync(at('full/deep'));
    fs.symlinkSync('full/deep', at('link'));
    equal(fs.readFileSync(at('link/../x'), 'utf8'), 'x');
    refused('ENOENT', () => fs.statSync(at('nowhere/../file')));
  },
  'takes a closing slash for a directory'({ fs, at }) {
    refused('ENOTDIR', () => fs.statSync(at('file/')));
    refused('ENOTDIR', () => fs.unlinkSync(at('file/')));
    refused('ENOTDIR', () => fs.renameSync(at('file'), at('other/')));
    equal(fs.existsSync(at('file/')), false);
  },
  'refuses an empty path, a long name, and unlinking a directory'({ fs, at }) {
    refused('ENOENT', () => fs.statSync(''));
    refused('ENAMETOOLONG', () => fs.writeFileSync(at('é'.repeat(128)), ''));
    refused('ENAMETOOLONG', () => fs.statSync(at('a/'.repeat(2048))));
    refused('EISDIR', () => fs.unlinkSync(at('empty')));
  },
  'gives the first directory that a recursive mkdir made'({ fs, at }) {
    equal(fs.mkdirSync(at('empty/a/b'), { recursive: true }), at('empty/a'));
    equal(fs.mkdirSync(at('empty/a/b'), { recursive: true }), undefined);
    refused('EEXIST', () => fs.mkdirSync(at('file'), { recursive: true }));
  },
  'holds a descriptor to what it was opened for'({ fs, at }) {
    const [reader, writer] = [fs.openSync(at('file')), fs.openSync(at('file'), 'as')];
    refused('EBADF', () => fs.writeSync(reader, 'x'));
    refused('EINVAL', () => fs.ftruncateSync(reader));
    refused('EBADF', () => fs.readSync(writer, Buffer.alloc(1)));
    refused('EBADF', () => fs.readFileSync(writer));
    equal(fs.readFileSync(reader, 'utf8'), 'text');
    for (const fd of [reader, writer]) fs.closeSync(fd);
  },
  'leaves the position alone in a write at a position'({ fs, at }) {
    const fd = fs.openSync(at('file'), 'a+');
    fs.writeSync(fd, '!', 0);
    equal(fs.readFileSync(fd, 'utf8'), 'text!');
    fs.closeSync(fd);
  },
  "takes flags from this machine's constants"({ fs, at }) {
    const { O_WRONLY, O_CREAT, O_EXCL, O_APPEND } = disk.constants;
    fs.writeFileSync(at('new'), 'a', { flag: O_WRONLY | O_CREAT });
    fs.writeFileSync(at('new'), 'b', { flag: O_WRONLY | O_APPEND });
    equal(fs.readFileSync(at('new'), 'utf8'), 'ab');
    refused('EEXIST', () => fs.openSync(at('new'), O_WRONLY | O_CREAT | O_EXCL));
    deepEqual([fs.constants.O_CREAT, fs.promises.constants.O_CREAT], [O_CREAT, O_CREAT]);
  },
  'writes bytes as they are, and refuses what is not data'({ fs, at }) {
    refused('ERR_INVALID_ARG_TYPE', () => fs.writeFileSync(at('file'), undefined));
    fs.appendFileSync(at('file'), new DataView(Uint8Array.of(33).buffer));
    equal(fs.readFileSync(at('file'), 'utf8'), 'text!');
  },
  async 'truncates through a handle, and refuses a closed one'({ fs, at }) {
    const handle = await fs.promises.open(at('file'), 'r+');
    await handle.truncate();
    await handle.close();
    equal(fs.statSync(at('file')).size, 0);
    await assert.rejects(handle.stat(), { code: 'EBADF' });
  },
  async 'writes nothing once aborted'({ fs, at }) {
    await assert.rejects(fs.promises.writeFile(at('new'), 'x', { signal: AbortSignal.abort() }), {
      name: 'AbortError',
    });
    equal(fs.existsSync(at('new')), false);
  },
  async 'gives a callback the error of the system, and throws that of an argument'({ fs, at }) {
    const fd = await promisify(fs.open)(at('file'));
    fs.closeSync(fd);
    equal((await new Promise((resolve) => fs.close(fd, resolve))).code, 'EBADF');
    refused('ERR_INVALID_ARG_TYPE', () => fs.stat(undefined, () => {}));
  },
  async 'lists from the path that it was given'({ fs, at }) {
    fs.symlinkSync('../full', at('empty/link'));
    deepEqual(fs.readdirSync(at('empty/'), { recursive: true }), ['link', 'link/x']);
    equal((await fs.promises.readdir(at('empty/link'), { withFileTypes: true }))[0].parentPath, at('empty/link'));
  },
  async 'copies a dangling link, and what a filter lets through'({ fs, at, list }) {
    fs.symlinkSync('nowhere', at('full/link'));
    await fs.promises.cp(at('full/link'), at('link'));
    equal(fs.readlinkSync(at('link')), at('full/nowhere'));
    await fs.promises.cp(at('full'), at('new/copy'), {
      recursive: true,
      filter: async (from) => !/[/\\]x$/.test(from),
    });
    deepEqual(list('new/copy'), ['link']);
    refused('ERR_INVALID_RETURN_VALUE', () => fs.cpSync(at('file'), at('other'), { filter: async () => false }));
  },
  'names the call and its paths in an error'({ fs, at }) {
    assert.throws(() => fs.renameSync(at('a'), at('b')), {
      message: `ENOENT: no such file or directory, rename '${at('a')}' -> '${at('b')}'`,
      syscall: 'rename',
      path: at('a'),
      dest: at('b'),
    });
  },
};

const REFUSALS = {
  'removes nothing from a directory that may not be written'({ fs, at, list }) {
    fs.mkdirSync(at('full/inner'));
    fs.chmodSync(at('full'), 0o555);
    refused('EACCES', () => fs.unlinkSync(at('full/x')));
    refused('EACCES', () => fs.rmdirSync(at('full/inner')));
    refused('EACCES', () => fs.linkSync(at('file'), at('full/y')));
    assert.throws(() => fs.rmSync(at('full'), { recursive: true }));
    deepEqual(list('full'), ['inner', 'x']);
  },
  "asks only the owner's bits"({ fs, at }) {
    fs.chmodSync(at('file'), 0o077);
    refused('EACCES', () => fs.readFileSync(at('file')));
    refused('EACCES', () => fs.writeFileSync(at('file'), ''));
  },
};

function prepared(fs, root) {
  const at = (name) => `${root}/${name}`;
  for (const name of ['full', 'empty']) fs.mkdirSync(at(name), { recursive: true });
  fs.writeFileSync(at('full/x'), 'x');
  fs.writeFileSync(at('file'), 'text');
  return { fs, at, list: (name) => fs.readdirSync(at(name)), modeOf: (name) => fs.lstatSync(at(name)).mode & 0o7777 };
}

describe('memory', () => {
  const inMemory = () => prepared(memoryFs().nodeFs, '/top');

  for (const [title, example] of Object.entries({ ...EXAMPLES, ...REFUSALS })) it(title, () => example(inMemory()));

  it("takes this machine's own paths and URLs", () => {
    const { fs } = inMemory();
    const native = path.resolve('/top/empty/a/b');
    fs.mkdirSync(native, { recursive: true });
    fs.cpSync(pathToFileURL(path.resolve('/top/full')), path.join(native, 'c', 'd'), { recursive: true });
    deepEqual(fs.readdirSync(path.resolve('/top/empty/a'), { recursive: true }), ['b', 'b/c', 'b/c/d', 'b/c/d/x']);
    equal(fs.realpathSync(Buffer.from(native)), '/top/empty/a/b');
  });

  it('removes a tree with the recursive rmdir of older Node', () => {
    const { fs, at, list } = inMemory();
    fs.rmdirSync(at('full'), { recursive: true });
    refused('ENOTDIR', () => fs.rmdirSync(at('file'), { recursive: true }));
    deepEqual(list(''), ['empty', 'file']);
  });

  it('copies a link over a link, unless one leads into the other', () => {
    const { fs, at } = inMemory();
    const links = { 'to-file': 'file', 'to-top': '.', 'to-full': 'full', 'to-empty': 'empty' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    refused('ERR_FS_CP_EINVAL', () => fs.cpSync(at('to-top'), at('to-full')));
    refused('ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY', () => fs.cpSync(at('to-full'), at('to-top')));
    fs.cpSync(at('to-file'), at('to-empty'));
    fs.unlinkSync(at('file'));
    fs.cpSync(at('to-file'), at('to-empty'));
    equal(fs.readlinkSync(at('to-empty')), at('file'));
  });

  it('tells a watcher of each change', () => {
    const { fs, at } = inMemory();
    const events = [];
    const watcher = fs.watch(at('full'), (event, name) => events.push(`${event} ${name}`));
    fs.writeFileSync(at('full/a'), 'a');
    fs.utimesSync(at('full/a'), 1, 1);
    fs.renameSync(at('full/a'), at('full/b'));
    fs.rmSync(at('full/x'));
    watcher.close();
    deepEqual(events, ['rename a', 'change a', 'change a', 'rename a', 'rename b', 'rename x']);
  });

  it('tells a watcher of a change only once it is complete', () => {
    const { fs, at, list } = inMemory();
    fs.symlinkSync('full', at('link'));
    const events = [];
    const watcher = fs.watch(at('link'), (event, name) => events.push(`${event} ${name}: ${list('full')}`));
    fs.renameSync(at('file'), at('full/x'));
    fs.symlinkSync('x', at('full/y'));
    fs.unlinkSync(at('full/x'));
    watcher.close();
    deepEqual(events, ['rename x: x', 'rename y: x,y', 'rename x: y']);
  });

  it('calls a callback that throws only once', () => {
    const script = `
      const fs = require(${JSON.stringify(REPOSITORY)}).memoryFs().nodeFs;
      process.on('uncaughtException', () => {});
      const fail = (name) => () => { console.log(name); throw new Error(name); };
      fs.write(fs.openSync('/a', 'w'), 'x', fail('write'));
      fs.exists('/a', fail('exists'));`;
    const { stdout } = spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' });
    deepEqual(stdout.trim().split('\n').sort(), ['exists', 'write']);
  });

  it('shows steps what the code under test did, and moves a link for a step', async () => {
    const workspace = createWorkspace();
    try {
      const fs = workspace.nodeFs('mem');
      await fs.promises.writeFile('/a', 'x');
      fs.symlinkSync('a', '/link');
      await workspace.step('Then file "a" permission in "mem" fs should be 0644');
      await workspace.step('When I move "link" in "mem" fs to "moved" in "mem" fs');
      deepEqual([fs.readdirSync('/'), fs.readlinkSync('/moved')], [['a', 'moved'], 'a']);
    } finally {
      await workspace.close();
    }
  });

  describe('and memfs', () => {
    it('have the same calls, but no way to write past our tree', () => {
      const [ours, plain] = [memoryFs().nodeFs, memfs().fs];
      deepEqual([...Object.keys(ours), '__vol'], Object.keys(plain));
      deepEqual(Object.keys(ours.promises), Object.keys(plain.promises));
    });

    it('depend on exactly the version that is tested', () => {
      const wanted = JSON.parse(read(path.join(REPOSITORY, 'package.json'))).devDependencies.memfs;
      equal(wanted, require('memfs/package.json').version);
      equal(wanted, require('memfs/package.json').dependencies['@jsonjoy.com/fs-core']);
    });

    it('share no call that would skip the checks', () => {
      const ours = memoryFs().nodeFs;
      const names = Object.keys(ours).filter((name) => ours[name]?.name?.startsWith('bound '));
      deepEqual(names.sort(), ['unwatchFile', 'watchFile']);
    });
  });

  needs(LINUX_RULES).describe("and Linux's disk", () => {
    unprivileged('give the same answers to the examples', async () => {
      const umask = process.umask(0o022);
      try {
        for (const example of Object.values({ ...EXAMPLES, ...REFUSALS }))
          await example(prepared(disk, disk.mkdtempSync(path.join(sandbox.tmp, 'example-'))));
      } finally {
        process.umask(umask);
      }
    });

    // `access` asks about the real user, so it takes a process of its own.
    unprivileged('give the same answers to access, for every mode', () => {
      const answersOf = (fs, file) => {
        fs.writeFileSync(file, '');
        return Array.from({ length: 512 * 8 }, (_, i) => {
          fs.chmodSync(file, i >> 3);
          try {
            return fs.accessSync(file, i & 7) ?? '+';
          } catch {
            return '-';
          }
        }).join('');
      };
      const script = `
        if (process.getuid() === 0) (process.seteuid(0), process.setuid(${process.geteuid()}));
        process.stdout.write((${answersOf})(require('fs'), 'file'));`;
      const { stdout } = spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' });
      equal(answersOf(memoryFs().nodeFs, '/file'), stdout);
    });
  });
});
