// On MinIO any version of the key `x`, even a delete marker, hides the keys below `x/` from listings.
// So a file that stood in the place of a directory would hide that directory once it is put back.
import { quote } from '../../../core/util/words';
import { isWithin } from '../../../core/filesystem/paths';
import type { ObjectStore } from './store';

const keysAbove = (key: string): string[] => [...key.matchAll(/\//g)].map(({ index }) => key.slice(0, index));

/**
 * Takes the keys just listed below `root`, and returns a function to call after restoring them. That deletes for good
 * the versions that hide them, which can only be the scenario's own, and throws where they stay hidden.
 */
export async function guardAgainstHiding(
  store: ObjectStore,
  root: string,
  keys: string[],
): Promise<() => Promise<void>> {
  // The marker `x/` is listed in spite of `x`, so for an empty directory the server is asked.
  const versionless: string[] = [];
  for (const key of keys.filter((one) => one.endsWith('/')).map((marker) => marker.slice(0, -1)))
    if ((await store.versionsOf(key).catch(() => undefined))?.length === 0) versionless.push(key);

  async function deleteVersions(key: string): Promise<void> {
    const versions = await store.versionsOf(key);
    if (versions.length > 0 && !(await store.head(key)))
      for (const version of versions) await store.delete(key, version);
  }
  async function unlisted(): Promise<string[]> {
    const listed = new Set(await store.listAll(`${root}/`));
    return keys.filter((key) => !listed.has(key));
  }

  return async () => {
    // A server that refuses to delete versions probably does not hide keys either.
    for (const key of versionless) await deleteVersions(key).catch(() => undefined);
    const hidden = await unlisted();
    for (const key of new Set(hidden.flatMap(keysAbove))) if (isWithin(root, key)) await deleteVersions(key);
    const [left] = hidden.length > 0 ? await unlisted() : [];
    if (left) throw new Error(`the object ${quote(left)} is put back, but the server does not list it`);
  };
}
