// Puts the saboteur in front of every function of `node:fs` that reads or changes a file, in each of its styles.
import fs = require('node:fs');
import type { FileHandle } from 'node:fs/promises';
import type { Callback, Method } from '../../node-fs/work';
import { isChunks, writeChunks } from './composed';
import { around, isWatched, unwatched } from './patching';
import type { Listener, Saboteur } from './saboteur';
import { CALLS, HARMLESS } from './subjects';

/** By a file handle's method, the call that it makes on its descriptor. */
export const HANDLE_METHODS: Record<string, string> = {
  ...Object.fromEntries('read readv readFile write writev writeFile appendFile'.split(' ').map((one) => [one, one])),
  ...Object.fromEntries('chmod chown utimes truncate'.split(' ').map((one) => [one, `f${one}`])),
  readableWebStream: 'read',
};

export function wrapFs(saboteur: Saboteur): void {
  const { subjects } = saboteur;
  const handles = new WeakSet<object>();
  const wrappedPrototypes = new WeakSet<object>();

  function noteHandle(handle: FileHandle): number {
    const { fd } = handle;
    const prototype = Object.getPrototypeOf(handle) as object;
    // Node does not export the class, so it is reached through the first handle.
    if (!wrappedPrototypes.has(prototype))
      for (const [method, name] of Object.entries(HANDLE_METHODS))
        wrap(prototype, method, name, method === 'readableWebStream' ? 'sync' : 'promise');
    wrappedPrototypes.add(prototype);
    handles.add(handle);
    (handle as unknown as NodeJS.EventEmitter).once('close', () => subjects.open.delete(fd));
    return fd;
  }

  /** Throws the error with which the call is to fail. */
  function before(name: string, given: unknown[]): Listener {
    const args = handles.has(given[0] as object) ? [(given[0] as FileHandle).fd, ...given.slice(1)] : given;
    if (name === 'close') subjects.open.delete(args[0]);
    const listener = unwatched(() => saboteur.before(name, args));
    return (failed, result) =>
      unwatched(() => {
        listener?.(failed, result);
        if (failed || (name !== 'open' && name !== 'mkstemp')) return;
        const { path = args[0], fd = result, handle = fd } = name === 'open' ? {} : (result as Record<string, unknown>);
        subjects.noteOpened(typeof handle === 'number' ? handle : noteHandle(handle as FileHandle), path);
      });
  }

  const styles = {
    sync(call: Method, args: unknown[], start: () => Listener): unknown {
      const listener = start();
      let result: unknown;
      try {
        result = unwatched(() => call(...args));
      } catch (error) {
        listener(true, undefined);
        throw error;
      }
      listener(false, result);
      return result;
    },
    callback(call: Method, args: unknown[], start: () => Listener): unknown {
      const at = args.findLastIndex((one) => typeof one === 'function');
      const callback = args[at] as Callback | undefined;
      let listener: Listener;
      try {
        listener = start();
      } catch (error) {
        if (!callback) throw error;
        return process.nextTick(callback, error);
      }
      if (callback)
        args[at] = function (this: unknown, ...results: unknown[]) {
          listener(!!results[0], results[1]);
          return callback.apply(this, results);
        };
      return unwatched(() => call(...args));
    },
    async promise(call: Method, args: unknown[], start: () => Listener): Promise<unknown> {
      const listener = start();
      let result: unknown;
      try {
        result = await unwatched(() => call(...args));
      } catch (error) {
        listener(true, undefined);
        throw error;
      }
      listener(false, result);
      return result;
    },
  };

  function wrap(owner: object, method: string, name: string, style: keyof typeof styles): void {
    around(owner, method, function wrapper(call, args, self) {
      if (!isWatched()) return call(...args);
      const whole = [...(handles.has(self as object) ? [self] : []), ...args].filter(
        (one) => typeof one !== 'function',
      );
      if (style === 'promise' && /^(write|append)File$/.test(name) && isChunks(whole[1]))
        return writeChunks(name, whole);
      return styles[style](call, args, () => {
        try {
          return before(name, whole);
        } catch (error) {
          // Or else this module's frames would crowd out the program's.
          Error.captureStackTrace(error as Error, wrapper);
          throw error;
        }
      });
    });
  }

  for (const name of Object.keys(CALLS).filter((one) => !HARMLESS.test(one))) {
    wrap(fs, `${name}Sync`, name, 'sync');
    wrap(fs, name, name, name === 'openAsBlob' ? 'promise' : 'callback');
    wrap(fs.promises, name, name, 'promise');
  }
}
