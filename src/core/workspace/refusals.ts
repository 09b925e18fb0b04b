import { homedir, userInfo } from 'node:os';
import { FsUsageError } from '../util/errors';
import type { Place, Stat } from '../filesystem/filesystem';
import { runStart } from '../filesystem/machine/run-start';
import { fromNative, isRoot, isWithin } from '../filesystem/paths';
import { relationTo } from '../filesystem/paths/this-disk';
import { backupRoot } from '../undo/backup-folders';
import { lockRoots } from '../undo/lock-files';

/** For the message. */
export interface Removal {
  verb: 'remove' | 'move';
  label: string;
}

const START = 'the directory where the run started';

export function homeDirectories(): string[] {
  return [homedir, () => userInfo().homedir].flatMap((get) => {
    try {
      return get() || [];
    } catch {
      return [];
    }
  });
}

function protectedDirectories(): [string, string][] {
  return [
    [runStart(), START],
    ...homeDirectories().map((home): [string, string] => [home, 'the home directory']),
    [backupRoot(), 'the directory of the backups'],
    [lockRoots()[0]!, 'the directory of the locks'],
  ];
}

/** What the entry is to this machine, where that forbids removing or emptying it. */
export async function protectedRole(underlying: Place, stat: Stat): Promise<string | undefined> {
  for (const [directory, what] of protectedDirectories()) {
    const relation = await relationTo(fromNative(directory), underlying, stat);
    if (relation) return relation === 'same' ? what : `a parent of ${what}`;
  }
  return undefined;
}

async function reasonToRefuse(trail: Place[], stat: Stat): Promise<string | undefined> {
  if (trail.some(({ path }) => isRoot(path))) return 'the root directory';
  const role = await protectedRole(trail.at(-1)!, stat);
  if (role) return role;
  const started = trail.find(({ fs, path }) => isWithin(path, fs.startDirectory ?? '/'));
  return started && (started.path === started.fs.startDirectory ? START : `a parent of ${START}`);
}

export async function refuseIfProtected(trail: Place[], stat: Stat, { verb, label }: Removal): Promise<void> {
  const reason = stat.kind === 'file' ? undefined : await reasonToRefuse(trail, stat);
  if (reason) throw new FsUsageError(`Refusing to ${verb} ${label}: it is ${reason}. Nothing was changed.`);
}
