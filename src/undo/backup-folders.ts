// Where backups live: one folder for each scenario that needs one, named after its process.
import { tmpdir } from 'node:os';
import * as calls from '../filesystems/machine/calls';
import { onceFree } from '../filesystems/machine/in-use';
import { runStart } from '../filesystems/machine/run-start';
import { fromNative, join, parentOf, resolve } from '../filesystems/paths';
import { addEntry, exists, privateDirectoryIn } from './private-directory';

const rootIn = (parent: string): string => privateDirectoryIn(resolve(fromNative(runStart()), parent), 'backups');

export function backupRoot(): string {
  return rootIn(process.env.CUCUMBER_FS_BACKUPS || tmpdir());
}

/** Also where a run without CUCUMBER_FS_BACKUPS would have put them. */
export function likelyBackupRoots(): string[] {
  return [...new Set([backupRoot(), rootIn(tmpdir())])];
}

/** Makes the folder, unless it is there. */
export function makeFolder(name: string): string {
  const folder = join(backupRoot(), name);
  if (process.env.CUCUMBER_FS_BACKUPS) calls.makeDirectories(parentOf(parentOf(folder)));
  // Another worker may just be removing the root, as empty.
  onceFree(parentOf(folder), () => addEntry(folder, () => exists(folder) || calls.makeDirectory(folder, 0o700)));
  return folder;
}
