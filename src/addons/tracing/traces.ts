// The traces of a scenario's commands.
import { FsUsageError } from '../../core/util/errors';
import { lazy } from '../../core/util/lazy';
import { onRealDisk } from '../../core/util/mock-fs';
import { now, sleep } from '../../core/util/pacing';
import { visible } from '../../core/util/words';
import * as calls from '../../core/filesystem/machine/calls';
import { isWithin, join } from '../../core/filesystem/paths';
import { retryDeadline } from '../../core/steps/waiting/within';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from '../commands/command';
import { Session, type Wrapper } from '../commands/session';
import { DiskRecord } from '../node-fs/disk-record';
import { recordOfAccesses } from './accesses';
import { findStrace, underStrace } from './strace';
import { Trace, type TraceRecord } from './trace';
import { makeScratch, requireDisk } from '../commands/launch';
import { showLine } from '../commands/failure';

// strace logs the end of a process a moment after it, and a child may end a moment after its parent.
const LAST_LINES_MS = 2000;

class Traces {
  strace?: string;
  readonly byCommand = new Map<Command, Trace>();
  readonly directory = lazy(() => makeScratch(this.workspace));
  private logs = 0;

  constructor(private readonly workspace: Workspace) {}

  readonly wrap: Wrapper = (program) =>
    onRealDisk(() => {
      const log = join(this.directory(), `${this.logs++}.trace`);
      const trace = new Trace(log, calls.realPath(program.cwd));
      const onStart = (command: Command): void => {
        this.byCommand.set(command, trace);
        // At once, while the links are as the command left them.
        command.ended.then(() => trace.catchUp()).catch(() => undefined);
      };
      return { program: underStrace(this.strace!, log, program), onStart };
    });
}

export function traceCommands(workspace: Workspace): void {
  requireDisk(workspace);
  const traces = workspace.state(Traces);
  traces.strace = onRealDisk(() => findStrace(traces.directory));
  workspace.state(Session).wrappers.add(traces.wrap);
  workspace.state(DiskRecord).read = async (action) => recordOfAccesses(workspace, await readTraces(workspace), action);
}

async function gapsIn(workspace: Workspace, command: Command, trace: Trace | undefined): Promise<string[]> {
  if (!trace) return ['ran untraced. Put "commands are traced" before it'];
  const deadline = Math.min(now() + LAST_LINES_MS, retryDeadline(workspace) ?? Infinity);
  await trace.catchUp();
  while (!trace.isComplete && command.status !== undefined && now() < deadline)
    await sleep(5).then(() => trace.catchUp());
  // It was ended before strace had started the program.
  if (command.signal && !trace.hasStarted) return [];
  if (command.status === undefined) return ['still runs. First wait for its exit status, or stop it'];
  return trace.isComplete
    ? [...trace.flaws].map((flaw) => `was traced, but ${flaw}`)
    : ['has a trace without an end: a process that it started still runs, or strace was stopped'];
}

/** What all of the scenario's commands have done so far. */
export async function readTraces(workspace: Workspace): Promise<TraceRecord> {
  const { strace, byCommand } = workspace.state(Traces);
  if (!strace)
    throw new FsUsageError('This check needs a trace. Before the commands run, write:\n  Given commands are traced');
  const { commands } = workspace.state(Session);
  if (commands.length === 0)
    throw new FsUsageError('No command has been run in this scenario, so there is no trace to check.');
  const own = workspace.temporary.scratch();
  const record: TraceRecord = { events: [], gaps: [] };
  for (const command of commands) {
    const [trace, shown] = [byCommand.get(command), showLine(command.line)];
    for (const gap of await gapsIn(workspace, command, trace)) record.gaps.push(`${shown} ${gap}.`);
    for (const event of trace?.events ?? [])
      if (!own.some((directory) => isWithin(directory, event.path)))
        record.events.push({ ...event, by: `${visible(event.program)}, in ${shown}` });
  }
  return record;
}
