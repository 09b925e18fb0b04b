import { FsUsageError } from '../../util/errors';
import { now } from '../../util/pacing';
import type { Filesystem } from '../filesystem';
import { collect } from '../traversal/chunks';
import { routed } from './routed';
import { requireFilesystem } from '../refusals/capabilities';

const LARGEST_CACHED_FILE = 4 * 1024 * 1024;
const CACHE_BYTES = 128 * 1024 * 1024;

export interface CacheOptions {
  /** Milliseconds for which an answer is reused. Default: until a step changes something, or a write goes through this layer. */
  ttl?: number;
}

/**
 * Reuses what was read from a slow filesystem. A write through it empties the cache, as does a step's on any filesystem.
 *
 * @example
 * const filesystems = { cached: cacheOnRead(osFs(), { ttl: 5000 }) };
 */
export function cacheOnRead(fs: Filesystem, { ttl = Infinity }: CacheOptions = {}): Filesystem {
  requireFilesystem(fs, 'cacheOnRead');
  if (typeof ttl !== 'number' || !(ttl >= 0))
    throw new FsUsageError('The "ttl" of cacheOnRead is a number of milliseconds.');
  let cache = new Map<string, { value: unknown; at: number }>();
  let bytes = 0;

  function forget(): void {
    // A new map, so that a read still under way stores its stale answer in the old one.
    cache = new Map();
    bytes = 0;
  }

  async function cached<T>(key: string, load: () => Promise<T>): Promise<T> {
    const store = cache;
    const hit = store.get(key);
    if (hit && now() - hit.at < ttl) return hit.value as T;
    const at = now();
    const value = await load();
    // Absence is not kept: the code under test may be about to create the file.
    if (value !== undefined) store.set(key, { value, at });
    if (value instanceof Uint8Array && (bytes += value.length) > CACHE_BYTES) forget();
    return value;
  }

  const direct = routed([fs], (path) => ({ fs, path }));
  const forgetting =
    <A extends unknown[]>(write: (...args: A) => Promise<void>) =>
    (...args: A): Promise<void> =>
      write(...args).finally(forget);

  const layer: Filesystem = {
    ...direct,
    stat: (path) => cached(`stat ${path}`, () => fs.stat(path)),
    list: (path) => cached(`list ${path}`, () => fs.list(path)),
    async *read(path) {
      const stat = await layer.stat(path);
      if (stat?.kind !== 'file' || stat.size > LARGEST_CACHED_FILE) yield* fs.read(path);
      else yield await cached(`read ${path}`, () => collect(fs.read(path)));
    },
    write: forgetting(direct.write),
    makeDirectory: forgetting(direct.makeDirectory),
    remove: forgetting(direct.remove),
    rename: forgetting(direct.rename),
    setMode: direct.setMode && forgetting(direct.setMode),
    setModified: direct.setModified && forgetting(direct.setModified),
    makeLink: direct.makeLink && forgetting(direct.makeLink),
    forget() {
      forget();
      fs.forget?.();
    },
  };
  return layer;
}
