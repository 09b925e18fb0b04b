// Calls that Node carries out of our sight. Here they are made of wrapped calls, one for each entry or chunk.
import fs = require('node:fs');
import type { FileHandle } from 'node:fs/promises';
import { optionsOf } from '../../node-fs/arguments';
import { Copy } from '../../node-fs/composed/copy';
import { listRecursively, removeRecursively } from '../../node-fs/composed/trees';
import { isNotFound, requireNotAborted } from '../../node-fs/errors';
import { awaited, ignoring, runAsync, runSync, settle } from '../../node-fs/work';
import type { Call, Callback, Method, Work } from '../../node-fs/work';
import { around, isWatched } from './patching';
import { absolute } from './subjects';

/** `asNodeDoes` makes the call itself. */
type Compose = (call: Call, args: unknown[], asNodeDoes: () => Work) => Work;

const LAST = 'the path itself';

const removal =
  (name: string): Compose =>
  (call, [path, options], asNodeDoes) => {
    const { recursive, force } = optionsOf(options);
    function* removeLast(): Work {
      const stats = yield* ignoring(isNotFound, call<fs.Stats>('lstat', path));
      if (!stats && force) return undefined;
      // What is left is a mistake, for which Node has the error.
      if (!stats || (stats.isDirectory() ? !recursive : name === 'rmdir')) return yield* asNodeDoes();
      return yield* call(stats.isDirectory() ? 'rmdir' : 'unlink', path);
    }
    if (!recursive) return removeLast();
    const each = ((part, ...args) => (part === LAST ? removeLast() : call(part, ...args))) as Call;
    return removeRecursively(each, LAST, path, options);
  };

export const COMPOSED: Record<string, Compose> = {
  rm: removal('rm'),
  rmdir: removal('rmdir'),
  cp: (call, [from, to, options]) => new Copy(call, absolute, (options ?? {}) as fs.CopyOptions).run(from, to),
  readdir: (call, [path, options]) => listRecursively(call, path, options),
};

const callingOn = (owner: object, suffix: string): Call =>
  function* (name, ...args) {
    return yield* awaited((owner as Record<string, Method>)[name + suffix]!(...args));
  } as Call;

export function composeCalls(): void {
  const [now, later] = [callingOn(fs, 'Sync'), callingOn(fs.promises, '')];
  for (const [name, compose] of Object.entries(COMPOSED)) {
    const applies = (args: unknown[]): boolean =>
      isWatched() && (name === 'rm' || name === 'cp' || optionsOf(args[1]).recursive === true);
    around(fs, `${name}Sync`, (own, args) =>
      applies(args) ? runSync(compose(now, args, () => awaited(own(...args)))) : own(...args),
    );
    around(fs.promises, name, (own, args) =>
      applies(args) ? runAsync(compose(later, args, () => awaited(own(...args)))) : own(...args),
    );
    around(fs, name, (own, args) => {
      const callback = args.at(-1);
      if (!applies(args) || typeof callback !== 'function') return own(...args);
      return settle(runAsync(later(name, ...args.slice(0, -1))), callback as Callback);
    });
  }
}

/** `writeFile` or `appendFile` with a stream or an iterable. As in Node, the file is opened before the first chunk comes. */
export async function writeChunks(name: string, [file, chunks, given]: unknown[]): Promise<void> {
  const { flag, mode, encoding, signal, flush } = optionsOf(given) as fs.WriteFileOptions & object;
  requireNotAborted(signal);
  const isOpen = typeof (file as FileHandle | undefined)?.fd === 'number';
  const handle = isOpen
    ? (file as FileHandle)
    : await fs.promises.open(file as string, flag || (name === 'writeFile' ? 'w' : 'a'), mode);
  try {
    for await (const chunk of chunks as AsyncIterable<string>) await handle.writeFile(chunk, { encoding, signal });
    if (flush) await handle.sync();
  } finally {
    if (!isOpen) await handle.close();
  }
}
