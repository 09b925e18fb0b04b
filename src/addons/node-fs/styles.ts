// Each call in the three styles of `node:fs`: synchronous, with a callback, and as a promise.
import { constants } from 'node:fs';
import { promisify } from 'node:util';
import { collectData, millisecondsOf, pathOf, withBuffer } from './arguments';
import { COMPOSED } from './composed';
import { EFFECTS } from './effects';
import { wrongType } from './errors';
import { Dir } from './objects/dir';
import { FileHandle, type HandleContext } from './objects/file-handle';
import { streamClass, utf8StreamClass } from './objects/streams';
import { runAsync, runSync, settle, type Callback, type Method, type Style, type Work } from './work';

export type Api = Record<string, unknown>;
type Methods = Record<string, Method>;

const CALLS = [...new Set([...Object.keys(EFFECTS), ...Object.keys(COMPOSED)])];
const NOT_PROMISED = /^(f[a-z]+|close|exists|openAsBlob|readv?|writev?)$/;

/** These calls have two results, which `util.promisify` returns under these names. */
const RESULTS: Record<string, [string, string] | undefined> = {
  read: ['bytesRead', 'buffer'],
  readv: ['bytesRead', 'buffers'],
  write: ['bytesWritten', 'buffer'],
  writev: ['bytesWritten', 'buffers'],
};

const named = <F extends object>(name: string, method: F): F => Object.defineProperty(method, 'name', { value: name });

/** Makes one call, named without `Sync`. */
type Dispatch = (style: Style, name: string, args: unknown[]) => Work;

/** All of `node:fs` except watching, `Stats` and `Dirent`. `deliver` decides when a callback runs. */
export function buildApi(dispatch: Dispatch, deliver = settle): Api & { promises: Api } {
  const styles = new Styles(dispatch, deliver);
  const { F_OK, R_OK, W_OK, X_OK } = constants;
  const api: Api = Object.assign(styles.synchronous(), styles.withCallbacks(), { constants, F_OK, R_OK, W_OK, X_OK });
  const [ReadStream, WriteStream] = [streamClass('ReadStream', api), streamClass('WriteStream', api)];
  const streams = {
    createReadStream: (path: unknown, options?: unknown) => ReadStream(path, options),
    createWriteStream: (path: unknown, options?: unknown) => WriteStream(path, options) as never,
  };
  const Utf8Stream = utf8StreamClass(api);
  return Object.assign(api, streams, Utf8Stream ? { Utf8Stream } : {}, {
    ReadStream,
    WriteStream,
    FileReadStream: ReadStream,
    FileWriteStream: WriteStream,
    Dir,
    _toUnixTimestamp: (time: unknown) => millisecondsOf(time) / 1000,
    promises: Object.assign(styles.promised(streams), { FileHandle, constants }),
  });
}

class Styles {
  constructor(
    private readonly dispatch: Dispatch,
    private readonly deliver: typeof settle,
  ) {}

  synchronous(): Methods {
    const methods: Methods = {};
    for (const name of CALLS)
      methods[`${name}Sync`] = named(`${name}Sync`, (...args) => runSync(this.dispatch('sync', name, args)));
    const { realpathSync, mkdtempSync, rmSync } = methods;
    Object.assign(realpathSync!, { native: realpathSync!.bind(undefined) });
    methods.mkdtempDisposableSync = (...args) => disposable(mkdtempSync!(...args), rmSync!, Symbol.dispose);
    return methods;
  }

  withCallbacks(): Methods {
    const methods = Object.fromEntries(CALLS.map((name) => [name, named(name, this.withCallback(name))]));
    const { realpath, close } = methods;
    Object.assign(realpath!, { native: realpath!.bind(undefined) });
    const exists = (path: unknown): Promise<unknown> => this.callAsync('callback', 'exists', [path]);
    const existsWithCallback: Method = (path, callback) => {
      const answer = callbackOf(callback);
      this.deliver(exists(path), (_error, isThere) => answer(isThere === true));
    };
    return {
      ...methods,
      exists: Object.assign(named('exists', existsWithCallback), { [promisify.custom]: exists }),
      close: named('close', (descriptor, callback = throwIfAny) => close!(descriptor, callback)),
      openAsBlob: (...args) => this.callAsync('promise', 'openAsBlob', args),
    };
  }

  promised(streams: Omit<HandleContext, 'call'>): Methods {
    const call = (name: string, ...args: unknown[]): Promise<unknown> => this.callAsync('promise', name, args);
    const methods: Methods = {};
    for (const name of CALLS)
      if (!NOT_PROMISED.test(name)) methods[name] = named(name, async (...args) => call(name, ...args));
    const { readFile, rm } = methods;
    const writeWhole = (name: 'writeFile' | 'appendFile'): Method =>
      named(name, async (file, data, ...rest) => {
        if (file instanceof FileHandle) return file[name](data, rest[0]);
        return call(name, file, typeof data === 'string' ? data : await collectData(data, rest[0]), ...rest);
      });
    return {
      ...methods,
      open: async (...args) => new FileHandle({ ...streams, call }, (await call('open', ...args)) as number),
      readFile: (...args) => (args[0] instanceof FileHandle ? args[0].readFile(args[1]) : readFile!(...args)),
      writeFile: writeWhole('writeFile'),
      appendFile: writeWhole('appendFile'),
      async mkstemp(...args) {
        const { path, fd } = (await call('mkstemp', ...args)) as { path: unknown; fd: number };
        return { path, handle: new FileHandle({ ...streams, call }, fd) };
      },
      mkdtempDisposable: async (...args) => disposable(await call('mkdtemp', ...args), rm!, Symbol.asyncDispose),
      async *glob(...args) {
        yield* (await call('glob', ...args)) as unknown[];
      },
    };
  }

  private withCallback(name: string): Method {
    const results = RESULTS[name];
    const method: Method = (...given) => {
      const last = given.findLastIndex((argument) => argument !== undefined);
      const callback = callbackOf(given[last]);
      const args = name === 'read' ? [given[0], ...withBuffer(given.slice(1, last))] : given.slice(0, last);
      this.deliver(this.callAsync('callback', name, args), callback, ...(results ? [args[1]] : []));
    };
    if (!results) return method;
    const promised: Method = (...args) =>
      new Promise((resolve, reject) => {
        method(...args, (error: Error | null, count: number, data: unknown) =>
          error ? reject(error) : resolve({ [results[0]]: count, [results[1]]: data }),
        );
      });
    return Object.assign(method, { [promisify.custom]: promised });
  }

  private callAsync(style: Style, name: string, args: unknown[]): Promise<unknown> {
    return runAsync(this.dispatch(style, name, args));
  }
}

function callbackOf(given: unknown): Callback {
  if (typeof given !== 'function') throw wrongType('cb', 'of type function', given);
  return given as Callback;
}

function throwIfAny(error: unknown): void {
  if (error) throw error as Error;
}

function disposable(path: unknown, rm: Method, dispose: symbol): object {
  const remove = (): unknown => rm(pathOf(path), { recursive: true, force: true });
  return { path, remove, [dispose]: remove };
}
