// The processes of one run of a sweep. One that outlived its run would change the files of the next.
import { readdirSync } from 'node:fs';
import { hasCode } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';
import { now, sleep } from '../../core/util/pacing';
import { isWindows } from '../../core/filesystem/paths';
import { statusOf } from '../../core/undo/owners';
import type { Command } from '../commands/command';
import { detachedGroupsIn, type Plan } from './plan';
import { logOf } from './preloads';

/** Says whether the group is there. Windows has no groups, so there it is its first process. */
function signal(group: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(isWindows ? group : -group, name);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}

/** In a container, nothing may ever collect an orphan that has ended, and it stays in its group. */
function hasLivingMember(group: number): boolean {
  if (process.platform !== 'linux') return true;
  const statuses = onRealDisk(() => readdirSync('/proc').map((pid) => statusOf(Number(pid))));
  return statuses.some((status) => status?.group === group && !status.hasEnded);
}

/** Whether all that the command started has ended in time. */
export async function allEndWithin(command: Command, plan: Plan, seconds: number): Promise<boolean> {
  const deadline = now() + seconds * 1000;
  const isRunning = (group: number): boolean => signal(group, 0) && hasLivingMember(group);
  while (
    command.isHeldOpen ||
    [...(isWindows ? [] : [command.pid!]), ...detachedGroupsIn(logOf(plan))].some(isRunning)
  ) {
    if (now() > deadline) return false;
    await sleep(5);
  }
  return true;
}

/** On Windows an id is soon given out again, so there such a process is left to end at its next change. */
export function killDetached(plan: Plan): void {
  if (!isWindows) for (const group of detachedGroupsIn(logOf(plan))) signal(group, 'SIGKILL');
}
