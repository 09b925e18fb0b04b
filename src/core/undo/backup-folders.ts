// Where backups live: one folder for each scenario that needs one, named after its process.
import { tmpdir } from 'node:os';
import { remembered } from '../util/lazy';
import * as calls from '../filesystem/machine/calls';
import { onceFree } from '../filesystem/machine/in-use';
import { runStart, storedDirectory } from '../filesystem/machine/run-start';
import { fromNative, isWindows, isWithin, join, parentOf, resolve } from '../filesystem/paths';
import { addEntry, exists, inAccountHome, privateDirectoryIn } from './private-directory';

const absolute = (path: string): string => resolve(fromNative(runStart()), path);
const rootIn = (parent: string): string => privateDirectoryIn(absolute(parent), 'backups');

/** Places that outlast a restart, and that no program takes for its own to empty. */
const lastingParents = (): string[] =>
  isWindows ? inAccountHome('AppData/Local') : ['/var/tmp', ...inAccountHome('.local/state')];

const chosenParents = new Map<string, string>();

/** On the project's device where possible, since a removal is then only a rename. */
function chooseParent(): string {
  const project = fromNative(runStart());
  const real = (path: string): string => fromNative(storedDirectory(path));
  const temporary = real(tmpdir());
  const lasting = lastingParents().filter((parent) => !isWithin(temporary, real(parent)) && calls.mayCreateIn(parent));
  // A command that empties the temporary directory would take such a project with it anyway.
  const usable = isWithin(temporary, project) ? [...lasting, tmpdir()] : lasting;
  return usable.find((parent) => calls.areOnOneDevice(absolute(parent), project)) ?? usable[0] ?? tmpdir();
}

export function backupRoot(): string {
  const key = (): string => [runStart(), tmpdir(), process.geteuid?.()].join('\0');
  return rootIn(process.env.CUCUMBER_FS_BACKUPS || remembered(chosenParents, key(), chooseParent));
}

/** Also where a run with other settings, or an earlier release, would have put them. */
export function likelyBackupRoots(): string[] {
  const configured = process.env.CUCUMBER_FS_BACKUPS;
  return [...new Set([...(configured ? [configured] : []), ...lastingParents(), tmpdir()].map(rootIn))];
}

/** Makes the folder, unless it is there. */
export function makeFolder(name: string): string {
  const folder = join(backupRoot(), name);
  calls.makeDirectories(parentOf(parentOf(folder)));
  // Another worker may just be removing the root, as empty.
  onceFree(parentOf(folder), () => addEntry(folder, () => exists(folder) || calls.makeDirectory(folder, 0o700)));
  return folder;
}
