// Puts the saboteur in front of every function of `node:fs` that reads or changes a file, in each of its styles.
import fs = require('node:fs');
import type { FileHandle } from 'node:fs/promises';
import { isChunks } from '../../node-fs/arguments';
import type { Listener } from './call';
import { writeChunks } from './composed';
import { around, isWatched, unwatched } from './patching';
import type { Saboteur } from './saboteur';
import { NEVER, STYLES } from './styles';
import { CALLS, HARMLESS } from './subjects';
import { STALLED } from './sweeper';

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

  function before(name: string, given: unknown[], isAsynchronous: boolean): Listener | undefined {
    const args = handles.has(given[0] as object) ? [(given[0] as FileHandle).fd, ...given.slice(1)] : given;
    if (name === 'close') subjects.open.delete(args[0]);
    const listener = unwatched(() => saboteur.before(name, args, isAsynchronous));
    if (listener === STALLED) {
      // Closing a handle waits for its calls.
      if (args !== given) (given[0] as FileHandle).close = () => NEVER;
      return undefined;
    }
    return (failed, result) =>
      unwatched(() => {
        listener?.(failed, result);
        if (failed || (name !== 'open' && name !== 'mkstemp')) return;
        const { path = args[0], fd = result, handle = fd } = name === 'open' ? {} : (result as Record<string, unknown>);
        subjects.noteOpened(typeof handle === 'number' ? handle : noteHandle(handle as FileHandle), path);
      });
  }

  function wrap(owner: object, method: string, name: string, style: keyof typeof STYLES): void {
    around(owner, method, function wrapper(call, args, self) {
      if (!isWatched()) return call(...args);
      const whole = [...(handles.has(self as object) ? [self] : []), ...args].filter(
        (one) => typeof one !== 'function',
      );
      if (style === 'promise' && /^(write|append)File$/.test(name) && isChunks(whole[1]))
        return writeChunks(name, whole);
      return STYLES[style](call, args, () => {
        try {
          return before(name, whole, style !== 'sync');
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
