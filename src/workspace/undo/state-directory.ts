// Where backups and claims live: one folder for each scenario that needs one, named after its process.
import { tmpdir } from 'node:os';
import { hasCode } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { runStart } from '../../base/run-start';
import { quote } from '../../base/words';
import * as calls from '../../filesystems/backends/disk/calls';
import { removeTree } from '../../filesystems/backends/disk/trees';
import { fromNative, join, parentOf, resolve, toNative } from '../../filesystems/paths';

export function stateDirectory(): string {
  const parent = process.env.CUCUMBER_FS_BACKUPS || tmpdir();
  return join(resolve(fromNative(runStart()), parent), `cucumber-fs-backups-${process.geteuid?.() ?? 'user'}`);
}

/** When a process started, where the system tells: a process id alone may have been given out again. */
function startOf(pid: number): string {
  try {
    const fields = calls
      .readText(`/proc/${pid}/stat`)
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19]!;
  } catch {
    return '0';
  }
}

export function processTag(pid: number): string {
  return `${pid}-${startOf(pid)}`;
}

const ownTag = lazy(() => processTag(process.pid));

/** Whether the process that a folder is named after still runs. */
export function isOwnerAlive(folder: string): boolean {
  const [, tag, pid] = /\.((\d+)-\w+)(?:\.\w+)?$/.exec(folder) ?? [];
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (!hasCode(error, 'EPERM')) return false;
  }
  return processTag(Number(pid)) === tag;
}

/** Makes the folder, unless it is there. */
export function makeFolder(name: string): string {
  const root = stateDirectory();
  for (let attempt = 1; ; attempt++) {
    try {
      if (process.env.CUCUMBER_FS_BACKUPS) calls.makeDirectories(parentOf(root));
      if (!calls.stat(root)) calls.makeDirectory(root, 0o700);
      // In a shared temporary directory, someone else could have made it to read or swap the backups.
      if (!calls.isOwnDirectory(root) && calls.stat(root))
        throw new Error(`${quote(toNative(root))} is not a directory of this user`);
      if (!calls.stat(join(root, name))) calls.makeDirectory(join(root, name), 0o700);
      return join(root, name);
    } catch (error) {
      // Another worker made the root, or removed it as empty, at the same moment.
      if (!hasCode(error, 'EEXIST', 'ENOENT') || attempt === 10) throw error;
    }
  }
}

export function makeScenarioFolder(): string {
  return makeFolder(`${Date.now()}.${ownTag()}.${Math.random().toString(36).slice(2, 10)}`);
}

export function removeFolder(folder: string): void {
  removeTree(folder);
  try {
    calls.removeDirectory(parentOf(folder));
  } catch {
    // Others still use it.
  }
}

/** Newest first. */
export function listFolders(): string[] {
  const root = stateDirectory();
  try {
    return calls.isOwnDirectory(root)
      ? calls
          .list(root)
          .map(({ name }) => join(root, name))
          .sort()
          .reverse()
      : [];
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES')) return [];
    throw error;
  }
}

/** The records of a file with one JSON value a line. A last line that is still being written is left out. */
export function readRecords<T>(path: string): T[] {
  try {
    return calls
      .readText(path)
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line) as T);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return [];
    throw error;
  }
}

export function appendRecord(path: string, record: unknown): void {
  calls.appendText(path, `${JSON.stringify(record)}\n`);
}
