import type { Stats } from 'node:fs';
import { FsUsageError, hasCode } from '../../core/util/errors';
import { rawPath } from '../../core/util/raw-text';
import { DIRECTORY_MODE, FILE_MODE, type Filesystem, type Stat } from '../../core/filesystem/filesystem';
import { isLossy, nameFrom, statOf, utimeOf, withoutMadeUpMode } from '../../core/filesystem/machine/node-stats';
import { join } from '../../core/filesystem/paths';
import {
  checkRename,
  requireReadable,
  requireRemovable,
  requireVacant,
  requireWritable,
} from '../../core/filesystem/refusals/preconditions';
import { collect } from '../../core/filesystem/traversal/chunks';
import { renameByCopying } from '../../core/filesystem/traversal/recursive';
import { promisified, type Method } from './work';

type Call = <T>(...args: unknown[]) => Promise<T>;
type Api = Record<string, Method | undefined> & { promises?: Record<string, Method | undefined> };

const NO_THROW = { throwIfNoEntry: false };

/** The named method in whichever style the object has. */
function methodOf(api: Api, name: string, preferSync: boolean): Call | undefined {
  const promised = api.promises?.[name]?.bind(api.promises);
  const sync = api[`${name}Sync`]?.bind(api);
  const direct = preferSync ? (sync ?? promised) : (promised ?? sync);
  if (direct) return async <T>(...args: unknown[]) => direct(...args) as T;
  return promisified(api[name]?.bind(api)) as Call | undefined;
}

/** `actsAsDisk` is for `memoryFs`, which needs none of the workarounds for a plain memfs. */
export function adaptNodeLike(nodeFs: object, name: string, { actsAsDisk = false } = {}): Filesystem {
  // memfs's synchronous calls are its fastest, and its names are strings, not bytes.
  const isMemfs = actsAsDisk || '__vol' in nodeFs || 'toJSON' in nodeFs;
  const isPlainMemfs = isMemfs && !actsAsDisk;
  const api = nodeFs as Api;
  const pathOf = isMemfs ? (path: string): string => path : rawPath;
  const optional = (method: string): Call | undefined => methodOf(api, method, isMemfs);
  const required = (method: string): Call =>
    optional(method) ?? (() => Promise.reject(new FsUsageError(`The object given to fromNodeFs has no "${method}".`)));
  const [chmod, utimes, readlink, symlink] = ['chmod', 'utimes', 'readlink', 'symlink'].map(optional);
  const lstat = optional('lstat') ?? required('stat');

  async function stat(path: string): Promise<Stat | undefined> {
    try {
      const stats = await (actsAsDisk ? lstat<Stats | undefined>(path, NO_THROW) : lstat<Stats>(pathOf(path)));
      if (!stats) return undefined;
      const found = statOf(stats);
      // Only entries of the disk have an id.
      return found.id === undefined ? found : withoutMadeUpMode(found);
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
      throw error;
    }
  }

  /** Every imitation of node:fs accepts a Date. But a Date has no microseconds, and Node may store one too few. */
  async function setModified(utimes: Call, path: string, milliseconds: number): Promise<void> {
    if (Number.isInteger(milliseconds)) {
      await utimes(pathOf(path), new Date(), new Date(milliseconds));
      const shortBy = milliseconds - ((await stat(path))?.modified ?? milliseconds);
      if (shortBy <= 0 || shortBy >= 1) return;
    }
    await utimes(pathOf(path), new Date(), utimeOf(milliseconds));
  }

  // Imitations of node:fs skip some of its checks: one renames a file over a full directory.
  const fs: Filesystem = {
    name,
    nodeFs,
    stat,
    async list(path) {
      let names = await required('readdir')<(string | Buffer)[]>(pathOf(path));
      if (!isMemfs && names.map(nameFrom).some(isLossy)) names = await required('readdir')(pathOf(path), 'buffer');
      const entries = [];
      for (const entry of names.map(nameFrom)) {
        const found = await stat(join(path, entry));
        if (found) entries.push({ name: entry, kind: found.kind });
      }
      return entries;
    },
    async *read(path) {
      await requireReadable(fs, path);
      if (!isMemfs && api.createReadStream) yield* api.createReadStream(pathOf(path)) as AsyncIterable<Uint8Array>;
      else yield await required('readFile')<Uint8Array>(pathOf(path));
    },
    async write(path, content, options) {
      const existed = await requireWritable(fs, path);
      await required(options?.append ? 'appendFile' : 'writeFile')(pathOf(path), await collect(content));
      if (!existed) await chmod?.(pathOf(path), FILE_MODE);
    },
    async makeDirectory(path) {
      await requireVacant(fs, path, 'mkdir');
      await required('mkdir')(pathOf(path));
      await chmod?.(pathOf(path), DIRECTORY_MODE);
    },
    async remove(path) {
      if ((await stat(path))?.kind !== 'directory') return required('unlink')(pathOf(path));
      if (!isPlainMemfs) return required('rmdir')(pathOf(path));
      // After a rename over one of its files, memfs's `rmdir` never sees the directory as empty again.
      await requireRemovable(fs, path);
      await required('rm')(path, { recursive: true });
    },
    async rename(from, to) {
      // memfs would rename what a link leads to.
      if (isPlainMemfs && [await stat(from), await stat(to)].some((end) => end?.kind === 'symlink'))
        return renameByCopying(fs, from, to);
      await checkRename(fs, from, to);
      await required('rename')(pathOf(from), pathOf(to));
    },
    setMode: chmod && ((path, mode) => chmod(pathOf(path), mode)),
    setModified: utimes && ((path, milliseconds) => setModified(utimes, path, milliseconds)),
    readLink: readlink && (async (path) => nameFrom(await readlink(pathOf(path)))),
    makeLink: symlink && ((path, target) => symlink(pathOf(target), pathOf(path))),
  };
  return fs;
}

/**
 * Any object shaped like `node:fs`, with promise, synchronous or callback methods. It starts at `/`.
 *
 * @example
 * const filesystems = { volume: fromNodeFs(require('memfs').fs) };
 */
export function fromNodeFs(nodeFs: object): Filesystem {
  const has = (method: string): boolean => methodOf(nodeFs as Api, method, false) !== undefined;
  if (typeof nodeFs !== 'object' || nodeFs === null || !has('readdir') || !(has('lstat') || has('stat'))) {
    throw new FsUsageError('fromNodeFs needs an object shaped like node:fs, with at least "stat" and "readdir".');
  }
  // `node:fs/promises` has promise methods under the callback names.
  const isPromiseApi = !('promises' in nodeFs) && (nodeFs as Api).readdir?.constructor.name === 'AsyncFunction';
  return adaptNodeLike(isPromiseApi ? { promises: nodeFs } : nodeFs, 'node-like');
}
