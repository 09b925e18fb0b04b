import { homedir, userInfo } from 'node:os';
import { FsUsageError } from '../base/errors';
import { runStart } from '../base/run-start';
import * as calls from '../filesystems/backends/disk/calls';
import type { Place, Stat } from '../filesystems/filesystem';
import { fromNative, isRoot, isWithin, lineage, parentOf } from '../filesystems/paths';
import { label, type Location } from './location';
import { stateDirectory } from './undo/state-directory';

const START = 'the directory where the run started';

function attempt<T>(get: () => T): T[] {
  try {
    return [get()];
  } catch {
    return [];
  }
}

function protectedDirectories(): [string, string][] {
  const homes = [...attempt(homedir), ...attempt(() => userInfo().homedir)].filter(Boolean);
  return [
    [runStart(), START],
    ...homes.map((home): [string, string] => [home, 'the home directory']),
    [stateDirectory(), 'the directory of the backups'],
  ];
}

/** By identity and not by name, so that no spelling, link, layer or mount gets around it. */
function reasonToRefuse(trail: Place[], { id }: Stat): string | undefined {
  if (trail.some(({ path }) => isRoot(path))) return 'the root directory';
  for (const [directory, what] of id === undefined ? [] : protectedDirectories()) {
    const typed = fromNative(directory);
    const real = [...attempt(() => calls.realPath(typed)), ...attempt(() => `${calls.realPath(parentOf(typed))}/-`)];
    for (const [i, spelling] of [typed, ...real].entries()) {
      const found = lineage(spelling).findIndex((path) => attempt(() => calls.stat(path)?.id)[0] === id);
      if (found >= 0) return found === 0 && i < 2 ? what : `a parent of ${what}`;
    }
  }
  const started = trail.find(({ fs, path }) => isWithin(path, fs.startDirectory ?? '/'));
  return started && (started.path === started.fs.startDirectory ? START : `a parent of ${START}`);
}

export function refuseIfProtected(at: Location, trail: Place[], stat: Stat, verb: 'remove' | 'move'): void {
  const reason = stat.kind === 'file' ? undefined : reasonToRefuse(trail, stat);
  if (reason) throw new FsUsageError(`Refusing to ${verb} ${label(at)}: it is ${reason}. Nothing was changed.`);
}
