// Gives each command of a scenario its plan, through a module that NODE_OPTIONS loads.
import { writeFileSync } from 'node:fs';
import { onRealDisk } from '../../core/util/mock-fs';
import * as calls from '../../core/filesystem/machine/calls';
import { isWindows, join } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from '../commands/command';
import { quoted } from '../commands/node-options';
import { Session, type Wrapper } from '../commands/session';
import type { FaultRule } from '../node-fs/fault-rule';
import { logFileOf, parseLog, pidFileOf, type LogEntry, type Plan, type SweepPlan } from './plan';
import { code } from './preload-code';
import { makeScratch, requireDisk } from '../commands/launch';

export const write = (path: string, text: string): void => onRealDisk(() => writeFileSync(path, text));

export function logOf(plan: Plan): LogEntry[] {
  return onRealDisk(() => (calls.stat(logFileOf(plan)) ? parseLog(calls.readText(logFileOf(plan))) : []));
}

function publishId(plan: Plan, { pid, ended }: Command): void {
  write(pidFileOf(plan), String(pid));
  // Windows soon gives the id to another process, which a child that is left must not kill.
  if (isWindows) ended.then(() => write(pidFileOf(plan), '')).catch(() => undefined);
}

export class Preloads {
  readonly faults: FaultRule[] = [];
  /** One for each command that got the module. */
  readonly plans: Plan[] = [];
  /** For the next command. */
  sweep?: { plan: SweepPlan; env: NodeJS.ProcessEnv };
  readonly directory: string;

  constructor(private readonly workspace: Workspace) {
    requireDisk(workspace);
    this.directory = makeScratch(workspace);
    write(join(this.directory, 'cucumber-fs-faults.cjs'), code);
    workspace.state(Session).wrappers.add(this.wrap);
  }

  private readonly wrap: Wrapper = (program) => {
    const { directory, faults, sweep } = this;
    if (faults.length === 0 && !sweep) return { program };
    const base = join(directory, String(this.plans.length));
    const option = `--require ${quoted(`${base}.cjs`)}`;
    const temporary = this.workspace.temporary.onDisk();
    const plan: Plan = { directory, base, option, temporary, faults: [...faults], sweep: sweep?.plan };
    write(`${base}.cjs`, `require('./cucumber-fs-faults.cjs').install(${JSON.stringify(plan)});\n`);
    this.plans.push(plan);
    // Ours comes first, so that a user's own module cannot keep a function that is not wrapped yet.
    const NODE_OPTIONS = `${option} ${program.env.NODE_OPTIONS ?? ''}`.trim();
    return {
      program: { ...program, env: { ...program.env, ...sweep?.env, NODE_OPTIONS } },
      onStart: sweep && ((command) => publishId(plan, command)),
    };
  };
}
