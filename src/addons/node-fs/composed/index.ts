// Calls that are built from the basic ones in `EFFECTS`, or whose arguments need normalising first.
import type { CopyOptions, Dirent } from 'node:fs';
import { isError } from '../../../core/util/errors';
import { crypto } from '../../../core/util/libraries';
import { bytesOf, encoded, optionsOf, pathOf, positionOf, spanOf } from '../arguments';
import { isUnsupported, requireNotAborted, wrongType } from '../errors';
import { Dir } from '../objects/dir';
import { ignoring, type Call, type Work } from '../work';
import { Copy } from './copy';
import { glob, type GlobOptions } from './glob';
import { listRecursively, removeRecursively } from './trees';

interface Context {
  /** Makes a basic call. */
  call: Call;
  absolute(path: unknown): string;
}

type Composed = (context: Context, ...args: unknown[]) => Work;

const removal =
  (name: string): Composed =>
  ({ call }, path, ...rest) =>
    optionsOf(rest[0]).recursive ? removeRecursively(call, name, path, rest[0]) : call(name, path, ...rest);

const vectored =
  (name: string): Composed =>
  ({ call }, descriptor, buffers, position) => {
    if (!Array.isArray(buffers) || !buffers.every((buffer) => ArrayBuffer.isView(buffer)))
      throw wrongType('buffers', 'an ArrayBufferView[]', buffers);
    return call(name, descriptor, buffers, positionOf(position));
  };

const abortable =
  (name: string, optionsAt: number): Composed =>
  ({ call }, ...args) => {
    requireNotAborted(optionsOf(args[optionsAt]).signal);
    return call(name, ...args);
  };

const readdir: Composed = ({ call }, path, ...rest) =>
  optionsOf(rest[0]).recursive ? listRecursively(call, path, rest[0]) : call('readdir', path, ...rest);

/** By the name of the call, without `Sync`. */
export const COMPOSED: Record<string, Composed> = {
  readdir,
  rm: removal('rm'),
  rmdir: removal('rmdir'),
  cp: ({ call, absolute }, from, to, options) => new Copy(call, absolute, (options ?? {}) as CopyOptions).run(from, to),
  glob: ({ call, absolute }, patterns, options) => glob(call, absolute, patterns, (options ?? {}) as GlobOptions),
  open: ({ call }, path, flags, mode) => call('open', path, flags ?? 'r', mode ?? 0o666),
  read: ({ call }, descriptor, ...rest) => call('read', descriptor, ...spanOf(rest)),
  write: ({ call }, descriptor, ...rest) =>
    call(
      'write',
      descriptor,
      ...spanOf(typeof rest[0] === 'string' ? [bytesOf(rest[0], rest[2]), 0, null, rest[1]] : rest),
    ),
  readFile: abortable('readFile', 1),
  writeFile: abortable('writeFile', 2),
  appendFile: abortable('appendFile', 2),
  readv: vectored('readv'),
  writev: vectored('writev'),
  *exists({ call }, path) {
    return (yield* ignoring((error) => !isUnsupported(error), call('stat', path))) !== undefined;
  },
  *opendir(context, path, options) {
    try {
      const { encoding, recursive } = optionsOf(options);
      const entries = yield* readdir(context, path, { encoding, recursive, withFileTypes: true });
      return new Dir(pathOf(path), entries as Dirent[]);
    } catch (error) {
      if (!isError(error) || (error as NodeJS.ErrnoException).syscall !== 'scandir') throw error;
      throw Object.assign(error, { syscall: 'opendir', message: error.message.replace(', scandir', ', opendir') });
    }
  },
  *mkstemp({ call }, prefix, options) {
    const path = pathOf(prefix) + crypto().randomBytes(3).toString('hex');
    const fd = yield* call('open', path, 'wx+', 0o600);
    return { path: encoded(path, Buffer.isBuffer(prefix) ? 'buffer' : options), fd };
  },
  *openAsBlob({ call }, path, options) {
    return new Blob([yield* call<Buffer>('readFile', path)], options as { type?: string });
  },
};
