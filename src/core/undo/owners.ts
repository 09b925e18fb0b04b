// Backups and locks are named after their process. This tells whether that process still runs.
import { hasCode } from '../util/errors';
import { lazy, remembered } from '../util/lazy';
import { childProcess } from '../util/libraries';
import { wallClock } from '../util/real-time';
import * as calls from '../filesystem/machine/calls';
import { isWindows, nameOf } from '../filesystem/paths';

/** `probably`: a process has that id, and nothing shows that it is another one. */
export type Running = 'yes' | 'probably' | 'no';

const UNKNOWN_START = '0';
// ps counts in whole seconds.
const CLOCK_SLACK_MS = 1500;

/** What /proc tells of a process, where there is one. `start` is in ticks since the system started. */
export function statusOf(pid: number): { hasEnded: boolean; group: number; start: string } | undefined {
  // On Windows, /proc would be an ordinary folder of the current drive.
  if (isWindows) return undefined;
  try {
    const fields = calls
      .readText(`/proc/${pid}/stat`)
      .replace(/^.*\) /s, '')
      .split(' ');
    return { hasEnded: fields[0] === 'Z', group: Number(fields[2]), start: fields[19]! };
  } catch {
    return undefined;
  }
}

/** When a process started, where /proc tells: a process id alone may have been given out again. */
function startOf(pid: number): string {
  const status = statusOf(pid);
  return status?.hasEnded ? 'ended' : (status?.start ?? UNKNOWN_START);
}

export function processTag(pid: number): string {
  return `${pid}-${startOf(pid)}`;
}

const ownTag = lazy(() => processTag(process.pid));

/** A name for a backup folder or a lock file, with the time and this process in it. Such names sort by age. */
export function newOwnedName(): string {
  return `${wallClock()}.${ownTag()}.${Math.random().toString(36).slice(2, 10)}`;
}

function parse(path: string): { madeAt: number; pid: number; start: string } {
  const [, madeAt, pid, start = ''] = /^(\w+)\.(\d+)-(\w+)/.exec(nameOf(path)) ?? [];
  return { madeAt: Number(madeAt), pid: Number(pid), start };
}

export function madeAtOf(path: string): number {
  return parse(path).madeAt;
}

export function ownerOf(path: string): number {
  return parse(path).pid;
}

export function isOwnedByThisProcess(path: string): boolean {
  const { pid, start } = parse(path);
  return `${pid}-${start}` === ownTag();
}

/** Seconds since the process started, from the system's own tool; NaN where that fails. */
function ageOf(pid: number): number {
  const [program, ...args] = isWindows
    ? ['powershell', '-NoProfile', '-Command', `[int]((Get-Date) - (Get-Process -Id ${pid}).StartTime).TotalSeconds`]
    : ['ps', '-o', 'etime=', '-p', String(pid)];
  const { stdout } = childProcess().spawnSync(program, args, { encoding: 'utf8', timeout: 5000, windowsHide: true });
  if (!/^\s*\d[\d:-]*\s*$/.test(stdout ?? '')) return NaN;
  const [seconds, minutes = 0, hours = 0, days = 0] = stdout.split(/[:-]/).map(Number).reverse();
  return ((days * 24 + hours) * 60 + minutes) * 60 + seconds!;
}

const startTimes = new Map<number, number>();

/** A process that started after the name was made cannot have made it. */
function startedAfter(pid: number, madeAt: number): boolean {
  const startedAt = remembered(
    startTimes,
    pid,
    () => wallClock() - 1000 * (pid === process.pid ? process.uptime() : ageOf(pid)),
  );
  return startedAt > madeAt + CLOCK_SLACK_MS;
}

export function isOwnerRunning(path: string): Running {
  const { madeAt, pid, start } = parse(path);
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (!hasCode(error, 'EPERM')) return 'no';
  }
  const actual = startOf(pid);
  if (actual !== UNKNOWN_START) return actual === start ? 'yes' : 'no';
  return !Number.isNaN(madeAt) && startedAfter(pid, madeAt) ? 'no' : 'probably';
}
