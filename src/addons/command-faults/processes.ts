// The processes of one run of a sweep. One that outlived its run would change the files of the next.
import { readdirSync, readFileSync } from 'node:fs';
import { hasCode } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';
import { now, sleep } from '../../core/util/pacing';
import { isWindows } from '../../core/filesystem/paths';
import type { Command } from '../commands/command';
import type { Plan } from './plan';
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
  return onRealDisk(() =>
    readdirSync('/proc').some((pid) => {
      try {
        const [state, , own] = readFileSync(`/proc/${Number(pid)}/stat`, 'utf8')
          .replace(/^.*\) /s, '')
          .split(' ');
        return Number(own) === group && state !== 'Z';
      } catch {
        return false;
      }
    }),
  );
}

const detachedGroupsOf = (plan: Plan): number[] =>
  logOf(plan).flatMap((entry) => (entry.type === 'group' ? entry.pid : []));

/** Whether all that the command started has ended in time. */
export async function allEndWithin(command: Command, plan: Plan, seconds: number): Promise<boolean> {
  const deadline = now() + seconds * 1000;
  const isRunning = (group: number): boolean => signal(group, 0) && hasLivingMember(group);
  while (command.isHeldOpen || [...(isWindows ? [] : [command.pid!]), ...detachedGroupsOf(plan)].some(isRunning)) {
    if (now() > deadline) return false;
    await sleep(5);
  }
  return true;
}

/** On Windows an id is soon given out again, so there such a process is left to end at its next change. */
export function killDetached(plan: Plan): void {
  if (!isWindows) for (const group of detachedGroupsOf(plan)) signal(group, 'SIGKILL');
}
