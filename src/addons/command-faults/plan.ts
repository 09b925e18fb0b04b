// What passes between a scenario and the Node processes of one of its commands: a plan for them, and their log.
import type { Stats } from 'node:fs';
import { isWindows } from '../../core/filesystem/paths';
import type { FaultRule } from '../node-fs/fault-rule';

export interface Plan {
  /** The scenario's own directory, in which processes share counts. */
  directory: string;
  /** The start of the path of each file that belongs to this command. */
  base: string;
  /** The option for NODE_OPTIONS that loads the plan. */
  option: string;
  /** The scenario's temporary directories. No file outside them is damaged. */
  temporary: string[];
  /** JSON has no Infinity, so `times` is null for a fault without end. */
  faults: (Omit<FaultRule, 'times'> & { times: number | null })[];
  sweep?: SweepPlan;
}

export interface SweepPlan {
  /** The paths that are the same in every run. Others, as of temporary files, are not told apart. */
  stablePaths: string[];
  /** Without one, the run is only logged. */
  target?: Target;
}

/** A point is found by its call and not by its number, since concurrent calls come in any order. */
export interface Target {
  key: string;
  /** Among the calls with that key, from 1. */
  nth: number;
  stage: number;
  /** Without one, the command is killed. */
  code?: string;
}

/** A moment at which a call can be cut short. The first is before it has done anything. */
export interface Stage {
  /** What the call has done by then. */
  done?: string;
  /** What comes next can fail on a full disk. */
  needsSpace: boolean;
}

/** A call that changes files. Its states are those of `stateOf`, one for each path. */
export interface Change {
  /** Its process and thread, a slash, and its number there. */
  id: string;
  /** Without `Sync`. */
  name: string;
  /** Real paths. */
  paths: string[];
  stages: Stage[];
  /** Left out for a call on a descriptor, whose file may have another name by now. */
  found?: string[];
}

export type LogEntry =
  | ({ type: 'change' } & Change)
  /** `paths` are the entries that it changed, and `left` their states. */
  | { type: 'end'; id: string; failed: boolean; paths: string[]; left: string[] }
  /** The target was reached in this change. */
  | { type: 'hit'; id: string }
  /** `spared` is a file outside the temporary directories that a full disk would have emptied. */
  | { type: 'fault'; index: number; spared?: string }
  /** A child was started in a process group of its own. */
  | { type: 'group'; pid: number };

export const logFileOf = ({ base }: Plan): string => `${base}.log`;
/** Holds the command's process id. */
export const pidFileOf = ({ base }: Plan): string => `${base}.pid`;
/** Once this exists, a process of the command ends instead of changing a file. */
export const overFileOf = ({ base }: Plan): string => `${base}.over`;

export function parseLog(text: string): LogEntry[] {
  // A process that was killed may have left half a line.
  return text.split('\n').flatMap((line) => (line.endsWith('}') ? (JSON.parse(line) as LogEntry) : []));
}

export const detachedGroupsIn = (log: LogEntry[]): number[] =>
  log.flatMap((entry) => (entry.type === 'group' ? entry.pid : []));

export function keyOf({ name, paths }: Pick<Change, 'name' | 'paths'>, stablePaths: ReadonlySet<string>): string {
  return [name, ...paths.map((path) => (stablePaths.has(path) ? path : '*'))].join('\0');
}

export const isAboutSpace = (code: string | undefined): boolean => code === 'ENOSPC' || code === 'EDQUOT';

/** Differs once an entry has changed, and stays the same when it is renamed. Empty where there is none. */
export function stateOf(stats: Stats | undefined): string {
  if (!stats) return '';
  // Windows may set the time of a write as late as when the file is closed.
  const content = stats.isDirectory() ? '' : `:${stats.size}:${isWindows ? '' : stats.mtimeMs}`;
  return `${stats.ino}:${stats.mode}${content}`;
}
