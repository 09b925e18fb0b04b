// The callback form of a call is its synchronous form, a moment later. memfs builds promises and handles on callbacks.
import { constants, type CopyOptions } from 'node:fs';
import type { Volume } from 'memfs';
import { lazy } from '../../core/util/lazy';
import { memfs } from '../../core/util/libraries';
import { runInTurns } from '../node-fs/work';
import { isPath, optionsOf } from './arguments';
import { argumentError, systemError } from './errors';
import { replace } from './internals';
import { copying } from './trees';

type Method = (...args: unknown[]) => unknown;
type Methods = Record<string, Method>;

/** These take other arguments, or give other results, with a callback. They share the system calls all the same. */
const OWN_SIGNATURE = ['read', 'readv', 'write', 'writev'];
const ABORTABLE = ['readFile', 'writeFile', 'appendFile'];

const derivedCalls = lazy(() => {
  const { fs } = memfs();
  const apart = [...OWN_SIGNATURE, 'exists', 'glob', 'cp'];
  return Object.keys(fs).filter((name) => `${name}Sync` in fs && !apart.includes(name));
});

/** A suite may fake `process.nextTick` and `queueMicrotask`, but not promises. */
const soon = (work: () => unknown): void => void Promise.resolve().then(work);

export function mendForms(volume: Volume): void {
  const methods = volume as unknown as Methods;
  for (const name of derivedCalls()) methods[name] = withCallback(name, methods[`${name}Sync`]!.bind(volume));
  for (const name of OWN_SIGNATURE) methods[name] = callingBackOnce(methods[name]!);
  Object.assign(methods.realpath!, { native: methods.realpath });
  replace(methods, {
    exists(path, callback) {
      const answer = callbackOf(callback);
      soon(() => answer(volume.existsSync(path as string)));
    },
    cp(from, to, ...rest) {
      const callback = callbackOf(rest.pop());
      soon(() => runInTurns(copying(volume, from, to, rest[0] as CopyOptions)).then(() => callback(null), callback));
    },
  });
  const promises = volume.promises as unknown as { constants: object; FileHandle: HandleClass };
  replace(promises, { constants, FileHandle: (handleClass ??= refusingOnceClosed(promises.FileHandle)) });
}

function callbackOf(given: unknown): Method {
  if (typeof given === 'function') return given as Method;
  throw argumentError('ERR_INVALID_ARG_TYPE', 'The "cb" argument must be of type function.');
}

function withCallback(name: string, call: Method): Method {
  return (...args) => {
    const callback = name === 'close' && args[1] === undefined ? () => {} : callbackOf(args.pop());
    // It throws at once, as Node does.
    if (!isPath(args[0]) && typeof args[0] !== 'number') call(...args);
    soon(() => {
      let result;
      try {
        if (ABORTABLE.includes(name)) throwIfAborted(optionsOf(args[name === 'readFile' ? 1 : 2]).signal);
        result = call(...args);
      } catch (error) {
        return callback(error);
      }
      return result === undefined ? callback(null) : callback(null, result);
    });
  };
}

function throwIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const error = new Error('The operation was aborted', { cause: signal.reason });
  throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

/** Where a callback throws, memfs calls it again with its own error. */
function callingBackOnce(call: Method): Method {
  const deferred = (given: unknown): unknown =>
    typeof given === 'function' ? (...results: unknown[]) => soon(() => given(...results)) : given;
  return (...args) => call(...args.map(deferred));
}

type HandleClass = new (...args: unknown[]) => { fd: number };
let handleClass: HandleClass | undefined;

const HANDLE_CALLS = {
  appendFile: 'writeFile',
  chmod: 'fchmod',
  chown: 'fchown',
  datasync: 'fdatasync',
  readFile: 'readFile',
  stat: 'fstat',
  sync: 'fsync',
  truncate: 'ftruncate',
  utimes: 'futimes',
  writeFile: 'writeFile',
};

/** memfs's handles pass their -1 on, as if it were a descriptor. */
function refusingOnceClosed(Handle: HandleClass): HandleClass {
  class FileHandle extends Handle {}
  for (const [name, syscall] of Object.entries(HANDLE_CALLS)) {
    const call = (Handle.prototype as Methods)[name]!;
    Object.defineProperty(FileHandle.prototype, name, {
      configurable: true,
      writable: true,
      value(this: FileHandle, ...args: unknown[]) {
        return this.fd === -1 ? Promise.reject(systemError('EBADF', syscall)) : call.apply(this, args);
      },
    });
  }
  return FileHandle;
}
