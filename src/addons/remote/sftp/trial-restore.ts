// What a server can make again depends on its umask, its rules, the user and the directory, and it tells none of them.
// So a sample of the entry is put back under a scratch name first, by the same code as at clean-up.
import { hasCode, messageOf } from '../../../core/util/errors';
import { CannotBackUp } from '../../../core/filesystem/backup/driver';
import { nameOf, parentOf } from '../../../core/filesystem/paths';
import { chunksOf } from '../../../core/filesystem/traversal/chunks';
import { removeTree } from '../../../core/filesystem/traversal/recursive';
import { childrenIn, type OwnedEntry, type Server } from './inventory';
import { rebuild } from './rebuild';
import { discard, scratchBeside } from './scratch';

/** Not empty, since a write clears setuid. */
const SAMPLE_CONTENT = Buffer.from('\n');

/** One entry of each sort in each sort of directory, which may pass on its group, together with their parents. */
function sampleOf(entries: OwnedEntry[]): OwnedEntry[] {
  const children = childrenIn(entries);
  const sorts = new Map<string, number>();
  const sortByPath = new Map<string, number>();
  const chosen = new Set(['']);
  for (const { relative, kind, mode, uid, gid, target } of entries) {
    const sort = JSON.stringify([
      sortByPath.get(parentOf(relative)),
      kind,
      mode,
      uid,
      gid,
      target,
      children.has(relative),
    ]);
    if (!sorts.has(sort)) {
      sorts.set(sort, sorts.size);
      for (let at = relative; !chosen.has(at); at = parentOf(at)) chosen.add(at);
    }
    sortByPath.set(relative, sorts.get(sort)!);
  }
  return entries.filter(({ relative }) => chosen.has(relative)).map((entry) => ({ ...entry, modified: undefined }));
}

/** Tries a removal on an unused name first, so that no sample is made that could not be removed. */
async function requireRemoval({ requests }: Server, scratch: string, sample: OwnedEntry[]): Promise<void> {
  for (const action of new Set(sample.map(({ kind }) => (kind === 'directory' ? 'rmdir' : 'unlink')))) {
    await requests.remove(action, scratch).catch((error) => {
      if (!hasCode(error, 'ENOENT', 'EIO')) throw error;
    });
  }
}

/** Throws `CannotBackUp` where the entries could not be made again at the path. */
export async function tryRestore(store: Server, path: string, entries: OwnedEntry[]): Promise<void> {
  const scratch = scratchBeside(path);
  const sample = sampleOf(entries);
  try {
    await requireRemoval(store, scratch, sample);
    await rebuild(store, scratch, { entries: sample, contentOf: () => chunksOf(SAMPLE_CONTENT) });
  } catch (cause) {
    const why = messageOf(cause).replaceAll(nameOf(scratch), () => nameOf(path));
    throw Object.assign(new CannotBackUp(`in a trial, ${why}`, { cause }), {
      code: (cause as NodeJS.ErrnoException).code,
    });
  } finally {
    await discard(scratch, () => removeTree(store.fs, scratch));
  }
}
