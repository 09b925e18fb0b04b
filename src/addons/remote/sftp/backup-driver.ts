import { messageOf } from '../../../core/util/errors';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { backupByCopy, saveContent, type Restorer } from '../../../core/filesystem/backup/by-copy';
import { CannotBackUp, type Change, type BackupDriver } from '../../../core/filesystem/backup/driver';
import { join, parentOf } from '../../../core/filesystem/paths';
import { storedPath } from '../../../core/filesystem/paths/spelling';
import { declinedError } from '../../../core/filesystem/refusals/errors';
import { makeDirectories, removeTree } from '../../../core/filesystem/traversal/recursive';
import { disk } from '../../../core/filesystem/disk';
import { ownership, permission, applyAttributes } from './attributes';
import { inventoryOf, refuseHardLinks, type OwnedEntry, type Server } from './inventory';
import { hasContent, rebuild, restoreAttributes } from './rebuild';
import { tryRestore } from './trial-restore';
import type { OwnedStat, Requests } from './requests';

const SETUID_OR_SETGID = 0o6000;

/** Also restores owners, and checks before a change that the server will allow its undoing. */
export function sftpBackupDriver(server: Filesystem, requests: Requests): BackupDriver {
  // A restore may use any kind of request to set a mode, whereas a step uses only SETSTAT.
  async function setMode(path: string, mode: number): Promise<void> {
    const [unmet] = await applyAttributes(requests, path, [permission(mode)]);
    if (unmet) throw declinedError('ENOTSUP', 'chmod', path, `the SFTP server will not set ${unmet.name}`);
  }
  const store = { fs: { ...server, setMode }, requests };
  const restorer: Restorer = {
    attributes: (change) => restoreAttributes(store, change.path, change),
    tree: (change, backup) => putBackTree(store, change, backup),
  };
  return {
    ...backupByCopy(store.fs, restorer),
    async save(change, backup) {
      if (change.change === 'created' || change.change === 'attributes') return change;
      const tree = await restorableEntries(store, change).catch((cause) => {
        throw cause instanceof CannotBackUp
          ? cause
          : Object.assign(new CannotBackUp(messageOf(cause), { cause }), { code: cause.code });
      });
      for (const entry of tree) await saveContent(server, change.path, entry, backup);
      return { ...change, tree };
    },
  };
}

async function restorableEntries(store: Server, { change, path }: Change): Promise<OwnedEntry[]> {
  const entries = await inventoryOf(store, path);
  if (change === 'removed') await requireRestorable(store, path, entries);
  // A file that is written in place keeps its owner, its other names, and all of its mode but these bits.
  else if (entries[0]!.mode! & SETUID_OR_SETGID) await tryRestore(store, path, entries);
  return entries;
}

async function requireRestorable(store: Server, path: string, entries: OwnedEntry[]): Promise<void> {
  await refuseHardLinks(store, path, entries);
  await tryRestore(store, path, entries);
}

async function putBackTree(store: Server, { change, path, tree }: Change, backup: string): Promise<void> {
  const { fs, requests } = store;
  const entries: OwnedEntry[] = tree!;
  if ((await storedPath(fs, path)) !== path) await removeTree(fs, path);
  const found = await requests.lstat(path);
  if (change === 'overwritten' && found?.kind === 'file') {
    const saved = entries[0]!;
    try {
      return await writeInPlace(store, path, found, saved, backup);
    } catch (error) {
      // The code under test may have put another file there, whose mode or owner only a new file can lose.
      if (found.mode === saved.mode && ownership(saved).holds(found)) throw error;
      await requireRestorable(store, path, entries).catch(() => Promise.reject(error));
    }
  }
  await makeDirectories(fs, parentOf(path));
  await rebuild(store, path, { entries, contentOf: ({ relative }) => disk.read(join(backup, relative)) });
}

/** A step that the server refused has changed nothing, and then nothing is written here either. */
async function writeInPlace(
  store: Server,
  path: string,
  { size, mode }: OwnedStat,
  saved: OwnedEntry,
  backup: string,
): Promise<void> {
  if (size !== (await disk.stat(backup))!.size || !(await hasContent(store, path, disk.read(backup)))) {
    if (!(mode! & 0o200)) await applyAttributes(store.requests, path, [permission(mode! | 0o200)]);
    await store.fs.write(path, disk.read(backup));
  }
  await restoreAttributes(store, path, saved);
}
