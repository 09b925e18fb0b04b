// Aruba's file checks are about what the commands leave behind, so they wait for those that still run.
import { FailedWarning, FsAssertionError } from '../../core/util/errors';
import { now, sleep } from '../../core/util/pacing';
import { count } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from '../commands/command';
import { Session } from '../commands/session';
import { end } from '../commands/stopping';
import { retryDeadline } from '../../core/steps/waiting/within';
import { checkingFiles } from '../../core/steps/beside-programs';
import { showLine } from '../commands/failure';

/** Commands that outlasted one wait, and so are taken for servers. A negated check does not wait for them again. */
class Servers {
  readonly known = new WeakSet<Command>();
}

const LONGEST_PAUSE_MS = 100;

function stillRan(commands: Command[], seconds: number): string {
  const lines = commands.map(({ line }) => showLine(line));
  return `${lines.join(' and ')} still ran after ${count(seconds, 'second')}`;
}

/** A check passes as soon as it holds. A negated one is made only once the commands have ended, or the time is up. */
export async function afterCommands(workspace: Workspace, not: boolean, check: () => Promise<void>): Promise<void> {
  workspace.programs?.noteWaited();
  await checkingFiles(
    workspace,
    () => untilItHolds(workspace, not, check),
    () => (not ? 'a check with "should not"' : undefined),
  );
}

async function untilItHolds(workspace: Workspace, not: boolean, check: () => Promise<void>): Promise<void> {
  if (retryDeadline(workspace) !== undefined) return check();
  const session = workspace.state(Session);
  const { known } = workspace.state(Servers);
  const stillRunning = (): Command[] => session.commands.filter(({ status }) => status === undefined);
  const seconds = Math.max(...stillRunning().map((command) => session.settingsOf(command).seconds));
  const deadline = now() + seconds * 1000;
  for (let pause = 5; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    const isLate = now() >= deadline;
    if (isLate) await stopThoseAllowedToTimeOut(stillRunning(), workspace);
    const running = stillRunning();
    if (running.length === 0) return check();
    const awaited = not ? running.filter((command) => !known.has(command)) : [];
    if (isLate || awaited.length === 0) {
      try {
        await check();
        if (awaited.length > 0) giveUpOn(awaited, workspace, seconds);
        return;
      } catch (error) {
        if (!(error instanceof FsAssertionError) || error instanceof FailedWarning) throw error;
        if (isLate) throw Object.assign(error, { message: `${error.message}\n\n${stillRan(running, seconds)}.` });
      }
    }
    await sleep(pause);
    workspace.writer.checkOpen();
    for (const { fs } of workspace.filesystems.all()) fs.forget?.();
  }
}

async function stopThoseAllowedToTimeOut(commands: Command[], workspace: Workspace): Promise<void> {
  const session = workspace.state(Session);
  for (const command of commands.filter((one) => session.settingsOf(one).isTimeoutAllowed)) {
    session.timedOut.add(command);
    await end(workspace, command);
  }
}

function giveUpOn(servers: Command[], workspace: Workspace, seconds: number): void {
  for (const server of servers) workspace.state(Servers).known.add(server);
  workspace.warn(
    `${stillRan(servers, seconds)}, so a check of files was made while it ran. To spare the wait, stop it first, ` +
      'or use a sentence that does not wait, such as: there should be no file "P"',
  );
}
