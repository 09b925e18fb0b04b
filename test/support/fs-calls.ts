// Random calls of node:fs, as data, and how to make one in each of its forms.
import { constants } from 'node:fs';
import { finished } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';

const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_DIRECTORY, O_NOFOLLOW } = constants;
const one = fc.constantFrom;
const often = (weight, arbitrary) => ({ weight, arbitrary });
const some = (options) => fc.record(options, { requiredKeys: [], noNullPrototype: true });
const plain = (fields) => fc.record(fields, { noNullPrototype: true });

/**
 * A path is `{ path, as }` from the root of the test, and a descriptor `{ slot }`. `{ pick }` stands for an entry that exists.
 * - `spellings`: closing slashes, `.` and `..` in paths.
 * - `refusals`: modes that refuse the owner. Nothing then climbs, since what cannot be listed cannot be kept from leading out.
 */
export function randomCalls({ spellings, refusals, streams }) {
  const name = fc.oneof(often(60, one('a', 'b', 'é c')), often(1, one('n'.repeat(256))));
  const names = (maxLength) => fc.array(name, { minLength: 1, maxLength }).map((parts) => parts.join('/'));
  const endings = ['/', '/', '//', '/.', '/./a', ...(refusals ? [] : ['/..', '/../b'])];
  const ending = spellings ? fc.oneof(often(5, one('')), often(1, one(...endings))) : one('');
  const as = one('text', 'text', 'text', 'Buffer', 'URL');
  const pathFrom = (pick, path) => plain({ pick, path, ending, as });
  const there = pathFrom(fc.nat(30), one(''));
  const fresh = fc.oneof(pathFrom(one(undefined), names(1)), pathFrom(fc.nat(30), names(1)));
  const far = pathFrom(one(undefined), names(3));
  const path = fc.oneof(often(6, there), often(2, fresh), often(1, far));
  const newPath = fc.oneof(often(2, there), often(5, fresh), often(1, far));
  const target = fc.oneof(
    often(3, names(2)),
    often(2, path),
    often(1, one('.', 'a/', 'b/.', '')),
    often(refusals ? 0 : 1, one('..', '../a', '../b/a', 'a/../b')),
  );

  const mode = refusals
    ? one(0, 0o100, 0o200, 0o300, 0o400, 0o500, 0o600, 0o700, 0o077, 0o444, 0o555, 0o777)
    : one(0o700, 0o777, 0o755, 0o1777, 0o741, '750');
  const fileMode = fc.oneof(mode, one(0o600, 0o666));
  const flag = fc.oneof(
    one('r', 'rs', 'r+', 'rs+', 'w', 'wx', 'w+', 'wx+', 'a', 'ax', 'a+', 'ax+', 'as', 'as+'),
    fc
      .tuple(
        one(O_RDONLY, O_WRONLY, O_RDWR),
        one(0, O_CREAT, O_CREAT | O_EXCL, O_DIRECTORY),
        one(0, 0, O_TRUNC, O_APPEND, O_NOFOLLOW, O_TRUNC | O_APPEND),
      )
      .map(([access, creation, more]) => access | creation | more),
  );
  const text = one('', 'x', 'héllo\n', '0123456789');
  const data = fc.oneof(often(4, text), often(4, plain({ bytes: text })), often(1, one(7, { words: [1, 2] })));
  const position = one(null, null, 0, 3, 20);
  const length = one(0, 2, 15, -1);
  const time = one(0, 86400, 1.25, '1234', 1e9 + 0.5, { date: 981173106750 });
  const fd = plain({ slot: fc.nat(5) });
  const yes = fc.boolean();
  const mostly = one(true, true, true, false);
  const encoding = one('utf8', 'hex', { encoding: 'latin1' });
  const writing = some({ flag, mode: fileMode, encoding: one('utf8', 'latin1') });

  const form = one('sync', 'callback', 'promise');
  /** Trailing arguments after the first `required` may be left out. */
  const call = (weight, method, required, ...args) =>
    often(
      weight,
      plain({
        method: one(method),
        form,
        args: fc
          .tuple(fc.tuple(...args), fc.integer({ min: required, max: args.length }))
          .map(([all, n]) => all.slice(0, n)),
      }),
    );
  const making = [
    call(6, 'mkdir', 1, newPath, fc.oneof(mode, some({ mode, recursive: yes }))),
    call(3, 'mkdir', 2, fc.oneof(far, newPath), one({ recursive: true })),
    call(6, 'writeFile', 2, newPath, data, writing),
    call(6, 'symlink', 2, target, newPath),
    call(3, 'link', 2, path, newPath),
    call(4, 'open', 2, fc.oneof(path, newPath), flag, fileMode),
  ];
  const others = [
    call(1, 'open', 1, path),
    call(2, 'appendFile', 2, path, data, writing),
    call(2, 'readFile', 1, path, fc.oneof(encoding, some({ flag }))),
    call(8, 'rename', 2, path, fc.oneof(path, newPath)),
    call(2, 'unlink', 1, path),
    call(2, 'rmdir', 1, path),
    call(4, 'rm', 2, path, plain({ recursive: mostly, force: yes })),
    call(3, 'copyFile', 2, path, newPath, one(0, constants.COPYFILE_EXCL, constants.COPYFILE_FICLONE)),
    call(
      6,
      'cp',
      3,
      path,
      newPath,
      fc
        .tuple(
          plain({ recursive: mostly }),
          some({ force: yes, errorOnExist: yes, preserveTimestamps: yes, skipping: one('a', 'b') }),
          one({}, {}, { dereference: true }, { verbatimSymlinks: true }),
        )
        .map((parts) => Object.assign({}, ...parts)),
    ),
    call(2, 'truncate', 1, path, length),
    call(refusals ? 14 : 3, 'chmod', 2, path, mode),
    call(1, 'chown', 3, path, one(-1), one(-1)),
    call(2, 'utimes', 3, path, time, time),
    call(2, 'lutimes', 3, path, time, time),
    call(2, 'stat', 1, path, some({ bigint: yes })),
    call(2, 'lstat', 1, path, some({ bigint: yes })),
    call(2, 'realpath', 1, path, one('utf8', 'buffer')),
    call(1, 'readlink', 1, path, one('utf8', 'buffer')),
    call(4, 'readdir', 1, path, fc.oneof(one('buffer'), some({ recursive: mostly, withFileTypes: yes }))),
    call(2, 'opendir', 1, path),
    // These ask about the real user, whom a test that runs as root cannot change and get back.
    call(refusals ? 0 : 2, 'access', 1, path, fc.nat(7)),
    call(refusals ? 0 : 1, 'exists', 1, path),
    call(
      streams ? 2 : 0,
      'createReadStream',
      1,
      path,
      some({ start: one(0, 2), end: one(2, 5), highWaterMark: one(3) }),
    ),
    call(
      streams ? 2 : 0,
      'createWriteStream',
      1,
      newPath,
      some({ flags: one('w', 'a', 'r+', 'wx'), start: one(0, 4), mode }),
    ),
  ];
  const onDescriptors = [
    call(3, 'read', 5, fd, one({ room: 8 }), one(0, 2), one(0, 1, 6), position),
    call(1, 'readv', 2, fd, one([{ room: 2 }, { room: 3 }]), position),
    call(2, 'write', 2, fd, text, position),
    call(2, 'write', 2, fd, one({ bytes: 'ABCDEF' }), one(0, 2), one(1, 4), position),
    call(1, 'writev', 2, fd, one([{ bytes: 'AB' }, { bytes: 'CDE' }]), position),
    call(2, 'readFile', 1, fd, encoding),
    call(1, 'writeFile', 2, fd, one('x', 'longer')),
    call(1, 'appendFile', 2, fd, one('x', 'longer')),
    call(2, 'ftruncate', 1, fd, length),
    call(2, 'fstat', 1, fd),
    call(1, 'fchmod', 2, fd, mode),
    call(1, 'futimes', 3, fd, time, time),
    call(1, 'fsync', 1, fd),
    call(1, 'close', 1, fd),
  ];
  const listOf = (calls, minLength, maxLength) => fc.array(fc.oneof(...calls), { minLength, maxLength, size: 'max' });
  return fc
    .tuple(listOf(making, 0, 14), listOf([...making, ...others, ...onDescriptors], 1, 30))
    .map((lists) => lists.flat());
}

export const isPath = (argument) => argument?.path !== undefined;

/** Paths have been made whole by now. */
function valueOf(argument, opened) {
  if (Array.isArray(argument)) return argument.map((item) => valueOf(item, opened));
  if (typeof argument !== 'object' || argument === null) return argument;
  if (isPath(argument)) return { text: String, Buffer: Buffer.from, URL: pathToFileURL }[argument.as](argument.path);
  if ('slot' in argument) return opened.fd;
  if ('bytes' in argument) return Buffer.from(argument.bytes);
  if ('words' in argument) return Uint16Array.from(argument.words);
  if ('room' in argument) return Buffer.alloc(argument.room, '.');
  if ('date' in argument) return new Date(argument.date);
  const { skipping, ...options } = argument;
  return skipping ? { ...options, filter: (from) => !from.endsWith(`/${skipping}`) } : options;
}

const STREAMS = {
  createReadStream: async (stream) => Buffer.concat(await stream.toArray()),
  async createWriteStream(stream) {
    stream.write('one ');
    await finished(stream.end('two'));
    return stream.bytesWritten;
  },
};

function invoke(fs, method, form, args, handle) {
  if (method in STREAMS) return STREAMS[method](fs[method](...args));
  if (form === 'promise' && handle) return handle[method.replace(/^f/, '')](...args.slice(1));
  if (form === 'promise' && method !== 'exists' && typeof args[0] !== 'number') return fs.promises[method](...args);
  // Node's own `realpath` resolves `..` as text, where its promise and `native` ask the system.
  const named = (name) => (method === 'realpath' ? fs[name].native : fs[name]);
  if (form === 'sync') return named(`${method}Sync`)(...args);
  if (method === 'exists') return new Promise((resolve) => fs.exists(...args, resolve));
  return new Promise((resolve, reject) =>
    named(method)(...args, (error, result) => (error ? reject(error) : resolve(result))),
  );
}

/** Makes the call, and gives `{ result }` or `{ error }`. `files` holds what is open on this side. */
export async function makeCall(fs, files, { method, form, args: given }) {
  const opened = given[0].slot === undefined ? undefined : files[given[0].slot % files.length];
  const args = given.map((argument) => valueOf(argument, opened));
  // A handle is closed through itself, and stays, so that later calls meet a closed one.
  const usesHandle = opened?.handle && (method === 'close' || opened.isClosed);
  try {
    let result = await invoke(fs, method, usesHandle ? 'promise' : form, args, opened?.handle);
    if (method === 'close' && opened.handle) opened.isClosed = true;
    else if (method === 'close') files.splice(files.indexOf(opened), 1);
    if (method === 'open') {
      files.push(typeof result === 'number' ? { fd: result } : { fd: result.fd, handle: result });
      result = 'opened';
    }
    if (method === 'opendir') {
      const entries = [];
      for await (const entry of result) entries.push(entry);
      result = entries;
    }
    if (method === 'read' || method === 'readv') result = [result.bytesRead ?? result, [args[1]].flat().join('|')];
    return { result: result?.bytesWritten ?? result };
  } catch (error) {
    return { error };
  }
}
