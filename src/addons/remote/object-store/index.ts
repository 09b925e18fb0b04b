// Maps keys to files and directories. A store for another service only has to make the calls of `ObjectStore`.
import { isChangeUnderWay } from '../../../core/util/changing';
import { dropWarning, holdWarning } from '../../../core/util/held-warnings';
import { quote } from '../../../core/util/words';
import { withExtras } from '../../../core/filesystem/extras';
import type { DirectoryEntry, Filesystem } from '../../../core/filesystem/filesystem';
import { parentOf } from '../../../core/filesystem/paths';
import { fsError } from '../../../core/filesystem/refusals/errors';
import {
  requireDirectory,
  requireReadable,
  requireRemovable,
  requireVacant,
  requireWritable,
} from '../../../core/filesystem/refusals/preconditions';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { renameByCopying } from '../../../core/filesystem/traversal/recursive';
import { objectBackupDriver } from './backup-driver';
import { keysBelow } from './keys';
import { OwnMarkers } from './markers';
import type { ObjectStore } from './store';

/** A directory is a prefix that has keys. */
export function objectStoreFs(store: ObjectStore, prefix: string): Filesystem {
  const keys = keysBelow(prefix);
  const { keyOf, prefixOf } = keys;
  const markers = new OwnMarkers(store, keys);

  const hasKeys = async (path: string): Promise<boolean> => (await store.list(prefixOf(path), 1)).length > 0;

  let isPrefixInUse = keyOf('/') === '';
  const emptyPrefix = `No key in ${store.address} starts with the prefix ${quote(prefixOf('/'))}, so every path there is absent. Check its spelling.`;

  /** For a path where nothing is. Not an error: a step may check that nothing is deployed yet. */
  async function warnIfPrefixIsEmpty(path: string): Promise<void> {
    if (isPrefixInUse || isChangeUnderWay()) return;
    isPrefixInUse = path !== '/' && (await hasKeys('/'));
    (isPrefixInUse ? dropWarning : holdWarning)(emptyPrefix);
  }

  async function append(key: string, bytes: Uint8Array): Promise<void> {
    const parts = [bytes];
    const details = await store.getWithMetadata(key, async (body) => parts.unshift(await collect(body)));
    await store.put(key, Buffer.concat(parts), details && store.forNewBody(details));
  }

  /** The first key in a new directory takes the place of its marker. It must be listed, or no clean-up would find it. */
  async function afterAdding(path: string, key: string): Promise<void> {
    const directory = parentOf(path);
    if (!markers.has(directory)) return;
    await markers.removeMarker(directory);
    if (await hasKeys(directory)) return;
    await store.delete(key);
    const why = `the server does not list what is below ${quote(keyOf(directory))}, as MinIO does while an object of that name has versions`;
    throw fsError('ENOTDIR', 'open', path, why);
  }

  function entryOf(directory: string, key: string): DirectoryEntry {
    const name = key.slice(prefixOf(directory).length).replace(/\/$/, '');
    if (['', '.', '..'].includes(name))
      throw fsError('EINVAL', 'scandir', directory, `the key ${quote(key)} is not a path`);
    return { name, kind: key.endsWith('/') ? 'directory' : 'file' };
  }

  const fs: Filesystem = {
    name: store.name,
    address: `${store.address}/${keyOf('/')}`.replace(/\/$/, ''),
    concurrency: store.concurrency,
    async stat(path) {
      const object = path === '/' ? undefined : await store.head(keyOf(path));
      if (object) dropWarning(emptyPrefix);
      if (object) return { kind: 'file', size: object.size, modified: object.modified };
      // The root is listed too, so that a wrong bucket is an error and not an empty directory.
      const isDirectory = await hasKeys(path);
      if (isDirectory) dropWarning(emptyPrefix);
      else await warnIfPrefixIsEmpty(path);
      return isDirectory || path === '/' ? { kind: 'directory', size: 0 } : undefined;
    },
    async list(path) {
      const found = await store.list(prefixOf(path));
      if (found.length === 0) await requireDirectory(fs, path, 'scandir');
      const entries = found.filter((key) => key !== prefixOf(path)).map((key) => entryOf(path, key));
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
      const bytes = await collect(content);
      await (existed && options?.append ? append(keyOf(path), bytes) : store.put(keyOf(path), bytes));
      await afterAdding(path, keyOf(path));
    },
    async makeDirectory(path) {
      await requireVacant(fs, path, 'mkdir');
      await markers.mark(path);
      await afterAdding(path, prefixOf(path));
    },
    async remove(path) {
      const { kind } = await requireRemovable(fs, path);
      await store.delete(kind === 'directory' ? prefixOf(path) : keyOf(path));
      if (kind === 'directory') markers.forget(path);
      await markers.markIfEmpty(parentOf(path));
    },
    rename: (from, to) => renameByCopying(fs, from, to),
  };
  return withExtras(fs, { backupDriver: () => objectBackupDriver(store, keys, markers) });
}
