// `cp` and recursive `readdir`, made of the volume's simple calls. memfs's own disagree with Node's, and with each other.
import type { CopyOptions } from 'node:fs';
import type { Volume } from 'memfs';
import { Copy } from '../node-fs/composed/copy';
import { listTree } from '../node-fs/composed/trees';
import { awaited, type Call, type Work } from '../node-fs/work';
import { join, resolve } from '../../core/filesystem/paths';

type Methods = Record<string, (...args: unknown[]) => unknown>;

const callerOf = (volume: Volume): Call =>
  function* (name, ...args) {
    return yield* awaited((volume as unknown as Methods)[`${name}Sync`]!(...args));
  } as Call;

export function copying(volume: Volume, from: unknown, to: unknown, options: CopyOptions = {}): Work<void> {
  return new Copy(callerOf(volume), (path) => resolve('/', path), options).run(from, to);
}

export function listingTree(volume: Volume, path: unknown, options: unknown): Work<unknown[]> {
  return listTree(callerOf(volume), path, options, join);
}
