// Backs up and restores raw keys, since a bucket can hold much that a tree of files cannot.
import { isDeepStrictEqual } from 'node:util';
import { hasCode } from '../../../core/util/errors';
import { forEachPaced } from '../../../core/util/pacing';
import { quote } from '../../../core/util/words';
import {
  CannotBackUp,
  type Change,
  type Displacing,
  type BackupDriver,
  type SavedObject,
  type StoredFile,
} from '../../../core/filesystem/backup/driver';
import { join, parentOf } from '../../../core/filesystem/paths';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { disk } from '../../../core/filesystem/disk';
import { guardAgainstHiding } from './hidden-keys';
import type { Keys } from './keys';
import type { OwnMarkers } from './markers';
import type { ObjectStore } from './store';

/** A body is in memory while it is put, so larger ones go one at a time. */
const LARGE_BYTES = 16 * 2 ** 20;

/** Such a key is still listed, so that the attempt to read it is reported. */
const unlessUnreadable = (error: unknown): { size: number } => {
  if (hasCode(error, 'EACCES')) return { size: 1 };
  throw error;
};

const copyOf = (backup: string, { copy }: Pick<SavedObject, 'copy'>): string => join(backup, String(copy));

/** Runs a task and notes its failure, so that one key does not keep the others from coming back. */
type Attempt = (task: () => Promise<void>) => Promise<void>;

/** Throws the first failure once the work is done. A timeout ends it at once, since every other key would wait too. */
async function continuingOnError(work: (attempt: Attempt) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  await work((task) =>
    task().catch((error: unknown) => {
      if (hasCode(error, 'ETIMEDOUT')) throw error;
      failures.push(error);
    }),
  );
  if (failures.length > 0) throw failures[0];
}

/** The last key of each directory goes alone: it takes the directory with it, which some servers cannot do in a race. */
async function deleteAll(store: ObjectStore, keys: string[], attempt: Attempt = (task) => task()): Promise<void> {
  const lasts = new Set(new Map(keys.map((key) => [key.slice(0, key.lastIndexOf('/') + 1), key])).values());
  const others = keys.filter((key) => !lasts.has(key));
  const deleteOne = (key: string): Promise<void> => attempt(() => store.delete(key));
  await forEachPaced(others, store.concurrency, deleteOne);
  await forEachPaced([...lasts], 1, deleteOne);
}

/** A change has the key of its path and all keys below it, unless the path is both an object and a prefix. */
export function objectBackupDriver(store: ObjectStore, { keyOf, prefixOf }: Keys, markers: OwnMarkers): BackupDriver {
  const markersByBackup = new Map<string, () => Promise<void>>();
  const unhideByBackup = new Map<string, () => Promise<void>>();

  async function saveObjects(change: Change, backup: string): Promise<Change> {
    const objects: SavedObject[] = [];
    const missing = new Set<string>();
    const saveOne = async ([copy, key]: [number, string]): Promise<void> => {
      const details = await store.getWithMetadata(key, (body) => disk.write(copyOf(backup, { copy }), body));
      if (details) objects.push({ key, copy, details });
      else missing.add(key);
    };
    await disk.makeDirectory(backup);
    const isObject = change.change === 'overwritten' || (await store.head(keyOf(change.path))) !== undefined;
    const keys = isObject ? [keyOf(change.path)] : await store.listAll(prefixOf(change.path));
    const sparesBelow = isObject && (await store.list(prefixOf(change.path), 1)).length > 0;
    await forEachPaced([...keys.entries()], store.concurrency, saveOne);
    // A listed key that could not be read has no backup, so the restore would take it for new and delete it.
    const unread = missing.size > 0 && (await store.listAll(prefixOf(change.path))).find((key) => missing.has(key));
    if (unread) throw new CannotBackUp(`the object ${quote(unread)} is listed, but is not found under that key`);
    const saved = objects.map(({ key }) => key);
    if (!isObject) unhideByBackup.set(backup, await guardAgainstHiding(store, keyOf(change.path), saved));
    return { ...change, sparesBelow: sparesBelow || undefined, objects: objects.sort((a, b) => a.copy - b.copy) };
  }

  /** The keys at or below the path that are not in the backup. */
  async function newKeys({ path, objects = [], sparesBelow }: Change): Promise<string[]> {
    const saved = new Set(objects.map(({ key }) => key));
    const below = sparesBelow ? [] : await store.listAll(prefixOf(path));
    // A key that HEAD fails on may still be deletable.
    const isNewObject = !saved.has(keyOf(path)) && (await store.head(keyOf(path)).catch(() => true));
    return [...below.filter((key) => !saved.has(key)), ...(isNewObject ? [keyOf(path)] : [])];
  }

  /** Keeps copies of what the restore is about to overwrite or delete. Directory markers have no content to keep. */
  async function displaceKeys(change: Change, displacer: Displacing): Promise<void> {
    const below = change.sparesBelow ? [] : await store.listAll(prefixOf(change.path));
    const files: StoredFile[] = [];
    await forEachPaced([keyOf(change.path), ...below], store.concurrency, async (key) => {
      const size = (await store.head(key).catch(unlessUnreadable))?.size;
      if (size !== undefined && (size > 0 || !key.endsWith('/')))
        files.push({ path: `/${key}`, size, read: (receive) => receive(store.get(key)) });
    });
    await displacer.copyFromStore(store, files);
  }

  async function isAsSaved({ key, details }: SavedObject, bytes: Buffer): Promise<boolean> {
    let isSameBody = false;
    const current = await store.getWithMetadata(key, async (body) => (isSameBody = bytes.equals(await collect(body))));
    return isSameBody && isDeepStrictEqual(current, details);
  }

  async function putObjectBack(object: SavedObject, backup: string): Promise<void> {
    const bytes = await collect(disk.read(copyOf(backup, object)));
    try {
      await store.put(object.key, bytes, object.details);
    } catch (error) {
      // If the step's own write was denied too, the object is unchanged and nothing is lost.
      if (!hasCode(error, 'EACCES') || !(await isAsSaved(object, bytes).catch(() => false))) throw error;
    }
  }

  async function putKeysBack(change: Change, backup: string): Promise<void> {
    const [small, large]: [SavedObject[], SavedObject[]] = [[], []];
    for (const object of change.objects ?? []) {
      const copy = await disk.stat(copyOf(backup, object));
      if (!copy) throw new Error(`the backup of ${quote(object.key)} is gone`);
      (copy.size > LARGE_BYTES ? large : small).push(object);
    }
    await continuingOnError(async (attempt) => {
      const putOne = (object: SavedObject): Promise<void> => attempt(() => putObjectBack(object, backup));
      // First, since some servers cannot hold an object and a prefix of one name.
      await attempt(async () => deleteAll(store, await newKeys(change), attempt));
      await forEachPaced(small, store.concurrency, putOne);
      await forEachPaced(large, 1, putOne);
    });
    await unhideByBackup.get(backup)?.();
  }

  const undo = (change: Change, backup: string, restoreMarkers: () => Promise<void>): Promise<void> =>
    continuingOnError(async (attempt) => {
      await attempt(() => putKeysBack(change, backup));
      await attempt(restoreMarkers);
    });

  return {
    storedPath: async (path) => path,
    async save(planned, backup) {
      const change = planned.change === 'created' ? planned : await saveObjects(planned, backup);
      markersByBackup.set(backup, markers.remember(change.path));
      return change;
    },
    async remove({ path, objects = [] }) {
      await deleteAll(
        store,
        objects.map(({ key }) => key),
      );
      await markers.markIfEmpty(parentOf(path));
    },
    async putBack(change, backup, displacer) {
      await displaceKeys(change, displacer);
      await undo(change, backup, markersByBackup.get(backup)!);
    },
    removerOf(path) {
      const restoreMarkers = markers.remember(path);
      return () => undo({ change: 'created', path }, '', restoreMarkers);
    },
  };
}
