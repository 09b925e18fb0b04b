// Maps keys to files and directories. A store for another service only has to make the five calls.
import { quote } from '../../base/words';
import { fsError } from '../errors';
import type { DirectoryEntry, Filesystem } from '../filesystem';
import { parentOf } from '../paths';
import { requireDirectory, requireReadable, requireRemovable, requireVacant, requireWritable } from '../preconditions';
import { renameByCopying } from '../recursive';
import { collect, type Chunks } from '../streams';

export interface ObjectStore {
  readonly name: string;
  readonly address: string;
  readonly concurrency: number;
  /** Undefined only where the store says that there is no such key. */
  head(key: string): Promise<{ size: number; modified?: number } | undefined>;
  /** Keys that start with the prefix, each cut after its next `/`. With `most`, at least that many if there are. */
  list(prefix: string, most?: number): Promise<string[]>;
  get(key: string): Chunks;
  put(key: string, bytes: Uint8Array): Promise<void>;
  delete(key: string): Promise<void>;
}

/**
 * A directory is a prefix that has keys. An empty one needs a marker, a key that ends in `/`;
 * ours go again once they are not needed, so that the store ends with the keys it began with.
 */
export function objectStoreFs(store: ObjectStore, prefix: string): Filesystem {
  const base = prefix.replace(/^\/+|\/+$/g, '');
  const keyOf = (path: string): string => (base + path).replace(/^\/|\/$/g, '');
  const prefixOf = (path: string): string => (keyOf(path) === '' ? '' : `${keyOf(path)}/`);
  const ownMarkers = new Set<string>();

  const hasKeys = async (path: string): Promise<boolean> => (await store.list(prefixOf(path), 1)).length > 0;

  async function mark(path: string): Promise<void> {
    await store.put(prefixOf(path), new Uint8Array());
    ownMarkers.add(path);
  }

  async function unmark(path: string): Promise<void> {
    if (ownMarkers.delete(path)) await store.delete(prefixOf(path));
  }

  function entryOf(directory: string, key: string): DirectoryEntry {
    const name = key.slice(prefixOf(directory).length).replace(/\/$/, '');
    if (['', '.', '..'].includes(name))
      throw fsError('EINVAL', 'scandir', directory, `the key ${quote(key)} is not a path`);
    return { name, kind: key.endsWith('/') ? 'directory' : 'file' };
  }

  const fs: Filesystem = {
    name: store.name,
    address: `${store.address}/${base}`.replace(/\/$/, ''),
    concurrency: store.concurrency,
    async stat(path) {
      const object = path === '/' ? undefined : await store.head(keyOf(path));
      if (object) return { kind: 'file', ...object };
      // The root is listed too, so that a wrong bucket is an error and not an empty directory.
      return (await hasKeys(path)) || path === '/' ? { kind: 'directory', size: 0 } : undefined;
    },
    async list(path) {
      const keys = await store.list(prefixOf(path));
      if (keys.length === 0) await requireDirectory(fs, path, 'scandir');
      const entries = keys.filter((key) => key !== prefixOf(path)).map((key) => entryOf(path, key));
      const names = new Set<string>();
      const twice = entries.find(({ name }) => names.size === names.add(name).size);
      if (twice) throw fsError('EINVAL', 'scandir', path, `${quote(twice.name)} is both an object and a prefix`);
      return entries;
    },
    async *read(path) {
      await requireReadable(fs, path);
      yield* store.get(keyOf(path));
    },
    async write(path, content, options) {
      const existed = await requireWritable(fs, path);
      const before = existed && options?.append ? [await collect(store.get(keyOf(path)))] : [];
      await store.put(keyOf(path), Buffer.concat([...before, await collect(content)]));
      await unmark(parentOf(path));
    },
    async makeDirectory(path) {
      await requireVacant(fs, path, 'mkdir');
      await mark(path);
      await unmark(parentOf(path));
    },
    async remove(path) {
      const { kind } = await requireRemovable(fs, path);
      await store.delete(kind === 'directory' ? prefixOf(path) : keyOf(path));
      ownMarkers.delete(path);
      const parent = parentOf(path);
      if (parent !== '/' && !(await hasKeys(parent))) await mark(parent);
    },
    rename: (from, to) => renameByCopying(fs, from, to),
  };
  return fs;
}
