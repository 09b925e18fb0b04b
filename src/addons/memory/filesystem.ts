import type { Filesystem } from '../../core/filesystem/filesystem';
import { selfContained } from '../../core/filesystem/backup/self-contained';
import { resolvingLinks } from '../../core/filesystem/layers/resolving-links';
import { join, resolve } from '../../core/filesystem/paths';
import { optionsOf, pathOf } from '../node-fs/arguments';
import { COMPOSED } from '../node-fs/composed';
import { listRecursively } from '../node-fs/composed/trees';
import { isNotFound } from '../node-fs/errors';
import { adaptNodeLike } from '../node-fs/from-node-fs';
import { Dirent } from '../node-fs/store/stats';
import { buildApi, type Api } from '../node-fs/styles';
import { awaited, type Call, type Method, type settle, type Style, type Work } from '../node-fs/work';
import { attributeCalls } from './attributes';
import { contentCalls, Descriptors } from './descriptors';
import { entryCalls } from './entries';
import { Lookup } from './lookup';
import { Volume } from './volume';

/** @internal The basic calls, all synchronous, by their names without `Sync`. */
export function systemCalls(volume: Volume): Record<string, Method> {
  const descriptors = new Descriptors();
  const calls = { ...entryCalls(volume), ...contentCalls(volume, descriptors), ...attributeCalls(volume, descriptors) };
  return calls as unknown as Record<string, Method>;
}

/** A test suite may fake `process.nextTick` and `queueMicrotask`, but not promises. */
const deliver: typeof settle = (result, callback, ...more) =>
  void result.then((value) => callback(null, ...(value === undefined ? [] : [value, ...more])), callback);

const absolute = (path: unknown): string => resolve('/', pathOf(path));

/** Every member that memfs has, with ours in its place where there is one. */
function overriding(theirs: object, ours: Api): Api {
  const members: Api = {};
  // What is written straight to memfs's volume would be missing from our tree, and a negative would pass.
  for (const name of Object.keys(theirs).filter((one) => one !== '__vol'))
    members[name] = ours[name] ?? (theirs as Api)[name];
  return members;
}

/** @internal */
export function memoryNodeFs(volume = new Volume(), calls = systemCalls(volume)): object {
  const call = function* (name, ...args) {
    return yield* awaited(calls[name]!(...args));
  } as Call;

  function* run(style: Style, name: string, args: unknown[]): Work {
    if (style !== 'sync') yield Promise.resolve();
    // Names are joined with `/` on Windows too.
    if (name === 'readdir' && optionsOf(args[1]).recursive) return yield* listRecursively(call, args[0], args[1], join);
    // Our `rm` and `rmdir` recurse by themselves, and empty no directory that they could not then remove.
    const composed = name.startsWith('rm') ? undefined : COMPOSED[name];
    return composed ? yield* composed({ call, absolute }, ...args) : calls[name]!(...args);
  }

  function watch(path: unknown, ...rest: unknown[]): object {
    try {
      return volume.watch(new Lookup(volume, 'watch', path).existing().path, ...rest);
    } catch (error) {
      if (isNotFound(error) && optionsOf(rest[0]).throwIfNoEntry === false) return new volume.fs.FSWatcher();
      throw error;
    }
  }

  const api = buildApi((style, name, args) => {
    // Node throws for a bad path, and does not pass that error to the callback.
    if (style === 'callback' && typeof args[0] !== 'number' && name !== 'glob' && name !== 'exists') pathOf(args[0]);
    return run(style, name, args);
  }, deliver);
  // memfs builds `promises.watch` and `watchFile` on these two.
  Object.assign(volume.memfs.vol, { watch, statSync: api.statSync });
  const promises = overriding(volume.fs.promises, api.promises);
  return overriding(volume.fs, Object.assign(api, { watch, Dirent, promises }));
}

/**
 * A new, empty filesystem in memory.
 *
 * @example
 * const filesystems = { shared: memoryFs(), fresh: () => memoryFs() };
 */
export function memoryFs(): Filesystem {
  const nodeFs = memoryNodeFs();
  const fs = adaptNodeLike(nodeFs, 'memory', { actsAsDisk: true });
  // The layer adds `realPath`, and takes paths as every other filesystem does.
  return selfContained({ ...resolvingLinks(fs), nodeFs, underlying: undefined });
}
