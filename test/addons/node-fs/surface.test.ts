// Walks all that `nodeFs` exposes. Each function is shown to meet the conditions, or is listed as harmless.
import { EventEmitter, once } from 'node:events';
import realFs from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { memoryFs } from '../../../src/index';
import { codeOf, errorOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';

const FILE = '/d/f';
const NEW = '/d/new';
const bytes = () => Buffer.from('new');

/** What a call does, and to which path; then its arguments. `written` and `read` are about content. */
const ON_PATHS = {
  writeFile: ['written', FILE, [FILE, 'x']],
  appendFile: ['written', FILE, [FILE, 'x']],
  truncate: ['written', FILE, [FILE, 1]],
  open: ['written', NEW, [NEW, 'a']],
  copyFile: ['written', NEW, ['/other', NEW]],
  cp: ['written', '/copy/f', ['/d', '/copy', { recursive: true }]],
  rename: ['written', FILE, ['/other', FILE]],
  link: ['written', NEW, ['/other', NEW]],
  symlink: ['changed', NEW, ['f', NEW]],
  mkdir: ['changed', NEW, [NEW]],
  mkdtemp: ['changed', '/d/t*', ['/d/t']],
  mkdtempDisposable: ['changed', '/d/t*', ['/d/t']],
  mkstemp: ['changed', '/d/t*', ['/d/t']],
  unlink: ['changed', FILE, [FILE]],
  rm: ['changed', FILE, ['/d', { recursive: true }]],
  rmdir: ['changed', '/empty', ['/empty']],
  chmod: ['changed', FILE, [FILE, 0o600]],
  lchmod: ['changed', FILE, [FILE, 0o600]],
  chown: ['changed', FILE, [FILE, -1, -1]],
  lchown: ['changed', FILE, [FILE, -1, -1]],
  utimes: ['changed', FILE, [FILE, 1, 2]],
  lutimes: ['changed', FILE, [FILE, 1, 2]],
  readFile: ['read', FILE, [FILE]],
  openAsBlob: ['read', FILE, [FILE]],
  readdir: ['listed', '/d', ['/', { recursive: true }]],
  opendir: ['listed', '/d', ['/', { recursive: true }]],
  glob: ['listed', '/d', ['d/*']],
};

/** The same, with the arguments after the descriptor. */
const ON_DESCRIPTORS = {
  write: ['written', ['x']],
  writev: ['written', [[bytes()]]],
  ftruncate: ['written', [1]],
  fchmod: ['changed', [0o600]],
  fchown: ['changed', [-1, -1]],
  futimes: ['changed', [1, 2]],
  read: ['read', [bytes(), 0, 1, 0]],
  readv: ['read', [[bytes()]]],
};

const writing = (stream) => finished(stream.end('x'));
const OTHERS = {
  'fs.createWriteStream': ['written', ({ fs }) => writing(fs.createWriteStream(FILE))],
  'fs.createReadStream': ['read', ({ fs }) => buffer(fs.createReadStream(FILE))],
  'fs.WriteStream': ['written', ({ fs }) => writing(new fs.WriteStream(FILE))],
  'fs.ReadStream': ['read', ({ fs }) => buffer(new fs.ReadStream(FILE))],
  'fs.WriteStream.prototype.open': ['written', ({ fs }) => writing(fs.FileWriteStream(FILE, { fs: realFs }))],
  'fs.ReadStream.prototype.open': ['read', ({ fs }) => buffer(fs.FileReadStream(FILE, { fs: realFs }))],
  'fs.Utf8Stream': ['written', ({ fs }) => once(new fs.Utf8Stream({ dest: FILE }).on('ready', endWithText), 'close')],
  'handle.write': ['written', ({ handle }) => handle.write('x')],
  'handle.writev': ['written', ({ handle }) => handle.writev([bytes()])],
  'handle.writeFile': ['written', ({ handle }) => handle.writeFile('x')],
  'handle.appendFile': ['written', ({ handle }) => handle.appendFile('x')],
  'handle.truncate': ['written', ({ handle }) => handle.truncate(1)],
  'handle.createWriteStream': ['written', ({ handle }) => writing(handle.createWriteStream())],
  'handle.chmod': ['changed', ({ handle }) => handle.chmod(0o600)],
  'handle.chown': ['changed', ({ handle }) => handle.chown(-1, -1)],
  'handle.utimes': ['changed', ({ handle }) => handle.utimes(1, 2)],
  'handle.read': ['read', ({ handle }) => handle.read()],
  'handle.readv': ['read', ({ handle }) => handle.readv([bytes()])],
  'handle.readFile': ['read', ({ handle }) => handle.readFile()],
  'handle.readLines': ['read', ({ handle }) => drained(handle.readLines())],
  'handle.createReadStream': ['read', ({ handle }) => buffer(handle.createReadStream())],
  'handle.readableWebStream': ['read', ({ handle }) => buffer(handle.readableWebStream())],
  'temporary.remove': ['changed', ({ temporary }) => temporary.remove(), '/t*'],
};

function endWithText() {
  this.write('x');
  this.end();
}

/** They change nothing and give no content or listing that was not asked for through the conditions. */
const HARMLESS = [
  /^fs\.(promises\.)?(access|exists|[lf]?stat|statfs|realpath|readlink|close|fsync|fdatasync)(Sync)?(\.native|\.custom)?$/,
  /^fs\.(promises\.)?(watch|watchFile|unwatchFile|_toUnixTimestamp)$/,
  /^fs\.(Stats|Dirent)\b/,
  // It holds the entries that `opendir` was let to list.
  /^(fs\.Dir|dir\.__proto__\.(read|close|entries|Symbol\.asyncIterator|\w+\.(async)?[dD]ispose)(Sync)?)$/,
  /^(fs\.promises\.FileHandle|handle\.__proto__\.(fd|\w+\.asyncDispose))$/,
  /^handle\.(getAsyncId|stat|sync|datasync|close)$/,
  /^(fileWatcher|statWatcher)\.(close|stop|ref|unref)$/,
  /^changes\.(next|return|throw|Symbol\.asyncIterator)$/,
  /^(stats|entry)\.__proto__\.(__proto__\.)?(is|_checkModeProperty)/,
];

async function drained(result) {
  if (!result?.[Symbol.asyncIterator]) return result;
  const items = [];
  for await (const item of result) items.push(item);
  return items;
}

/** For the way to a function, such as `fs.promises.rm`: what it does, to which path, and how to call it. */
function caseOf(way, method) {
  if (OTHERS[way]) return { kind: OTHERS[way][0], use: OTHERS[way][1], path: OTHERS[way][2] ?? FILE };
  const [, promised, name, sync, custom] = /^fs\.(promises\.)?(\w+?)(Sync)?(\.custom)?$/.exec(way) ?? [];
  const call =
    promised || sync || custom || name === 'openAsBlob' ? method : (...args) => promisify(method.bind(null))(...args);
  if (Object.hasOwn(ON_DESCRIPTORS, name)) {
    const [kind, args] = ON_DESCRIPTORS[name];
    return { kind, path: FILE, use: ({ handle }) => call(handle.fd, ...args) };
  }
  if (!Object.hasOwn(ON_PATHS, name)) return undefined;
  const [kind, path, args] = ON_PATHS[name];
  const use = async () => {
    const result = await drained(await call(...args));
    // As Node's, it passes over a directory that it cannot list.
    if (name === 'glob' && result.length === 0) throw Object.assign(new Error('nothing found'), { code: 'EIO' });
  };
  return { kind, path, use };
}

const NOT_OURS = new Set(
  [
    Object,
    Function,
    Array,
    Date,
    EventEmitter,
    Readable,
    Writable,
    realFs.ReadStream,
    realFs.WriteStream,
    realFs.Utf8Stream,
  ]
    .flatMap((type) => [type, type?.prototype])
    .concat(
      [async () => {}, async function* () {}].map(Object.getPrototypeOf),
      async function* () {}.constructor.prototype.prototype,
    ),
);

/** Every object and function that can be reached by any key, getter or prototype, with the shortest way to it. */
function reachable(roots) {
  const ways = new Map();
  const pending = Object.entries(roots);
  for (const [way, value] of pending) {
    if (Object(value) !== value || ways.has(value) || NOT_OURS.has(value)) continue;
    ways.set(value, way);
    for (const key of Reflect.ownKeys(value)) {
      const { value: held, get, set } = Object.getOwnPropertyDescriptor(value, key);
      const name = key === promisify.custom ? 'custom' : (key.description ?? key);
      for (const next of [held, get, set]) pending.push([`${way}.${name}`, next]);
    }
    pending.push([`${way}.__proto__`, Object.getPrototypeOf(value)]);
  }
  return ways;
}

/** The object, and one of each thing that it gives out. */
function inScene(make, use) {
  return withNodeFs(make, async (fs, step, workspace) => {
    await step('there are these files in "m" fs:', '- d/f: text\n- other: text\n- empty/');
    const handle = await fs.promises.open(FILE, 'r+');
    await use({ fs, handle, temporary: await fs.promises.mkdtempDisposable('/t') }, step, workspace);
  });
}

for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
  describe(`all that nodeFs exposes, on ${title}`, () => {
    const isLayer = make !== memoryFs;

    it('has every function of node:fs and node:fs/promises, where a spread finds it', () =>
      withNodeFs(make, (fs) => {
        for (const [ours, nodes] of [
          [{ ...fs }, realFs],
          [{ ...fs.promises }, realFs.promises],
        ]) {
          const names = Object.keys(nodes).filter((name) => typeof nodes[name] === 'function');
          expect(names.filter((name) => typeof ours[name] !== 'function' || ours[name] === nodes[name])).to.deep.equal(
            [],
          );
        }
      }));

    it('leads to no call that is not accounted for, and not to the files themselves', () =>
      inScene(make, async (scene, _step, workspace) => {
        const { fs } = scene;
        const watchers = isLayer
          ? {}
          : {
              fileWatcher: fs.watch(FILE),
              statWatcher: fs.watchFile(FILE, () => {}),
              changes: fs.promises.watch(FILE),
            };
        const [entry] = await fs.promises.readdir('/d', { withFileTypes: true });
        const given = {
          ...scene,
          ...watchers,
          dir: await fs.promises.opendir('/d'),
          stats: await fs.promises.stat(FILE),
          entry,
        };
        const ways = reachable(given);
        // Streams have many functions of Node's own. They reach the files only through what they hold.
        const streams = [fs.createReadStream(FILE), fs.createWriteStream(NEW), scene.handle.createReadStream()];
        const heldByStreams = reachable({ streams });
        watchers.fileWatcher?.close();
        await watchers.changes?.return();
        fs.unwatchFile(FILE);
        await Promise.all(streams.map((stream) => once(stream.destroy(), 'close')));

        const functions = [...ways].filter(([value]) => typeof value === 'function');
        expect(functions.length).to.be.above(170);
        const unaccounted = functions.filter(
          ([method, way]) => !caseOf(way, method) && !HARMLESS.some((rule) => rule.test(way)),
        );
        expect(unaccounted.map(([, way]) => way)).to.deep.equal([]);
        const own = workspace.fs('m').nodeFs ?? {};
        for (const secret of [own, own.promises, own.writeFileSync, workspace.fs('m'), realFs])
          expect(ways.get(secret) ?? heldByStreams.get(secret)).to.equal(undefined);
      }));

    it('meets faults, read-only and the record with each call', async () => {
      const waysTo = (scene) => new Map([...reachable(scene)].map(([value, way]) => [way, value]));
      let all;
      await inScene(
        make,
        (scene) =>
          (all = [...waysTo(scene)].filter(([way, value]) => typeof value === 'function' && caseOf(way, value))),
      );
      expect(all.length).to.be.above(110);

      for (const [way, method] of all) {
        const { kind, path } = caseOf(way, method);
        const writes = kind === 'written' || kind === 'changed';
        const after = (setting, check) =>
          inScene(make, async (scene, step) => {
            const { use } = caseOf(way, waysTo(scene).get(way));
            if (setting) await step(setting);
            await check(await codeOf(() => use(scene)), step);
          });
        const gives = (wanted) => (code) => expect(code, way).to.equal(wanted);

        if (isLayer && way.endsWith('Sync')) {
          expect(await after(undefined, gives('ENOTSUP')), way).to.include('has no synchronous calls');
          continue;
        }
        const warnings = await after(
          `${writes ? 'writing' : 'reading'} "${path}" in "m" fs fails with EIO`,
          gives('EIO'),
        );
        expect(warnings, way).to.equal('');
        await after('"m" fs is read-only', gives(writes ? 'EROFS' : undefined));
        const isRefused = isLayer && way.endsWith('.link');
        await after(undefined, async (code, step) => {
          gives(isRefused ? 'ENOTSUP' : undefined)(code);
          if (kind !== 'written' && kind !== 'read') return;
          const error = await errorOf(() => step(`file "${path}" in "m" fs should not have been ${kind}`));
          expect(error?.message, way).to.include(isRefused ? 'cannot be shown' : `was ${kind} by the code under test`);
        });
      }
    });
  });
}
