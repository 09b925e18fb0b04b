// The files through which the processes of a command count together, and report to the scenario.
import { appendFileSync, closeSync, existsSync, openSync, readFileSync, unlinkSync } from 'node:fs';
import { isWindows } from '../../../core/filesystem/paths';
import { logFileOf, overFileOf, parseLog, pidFileOf, type LogEntry, type Plan, detachedGroupsIn } from '../plan';
import { attempt } from './patching';

// Taken now, since the program may replace it.
const kill = process.kill.bind(process);

export class SharedFiles {
  constructor(private readonly plan: Plan) {}

  /** A process may outlive the scenario, and with it the log. */
  log(entry: LogEntry): void {
    attempt(() => appendFileSync(logFileOf(this.plan), `${JSON.stringify(entry)}\n`));
  }

  /** The lowest number in the range that no process has taken. Only one can create the file for it. */
  takeNumber(counter: string, from: number, to: number): number | undefined {
    for (let number = from; number <= to; number++)
      if (attempt(() => (closeSync(openSync(`${counter}-${number}`, 'wx')), true))) return number;
    return undefined;
  }

  giveBack(counter: string, number: number): void {
    attempt(() => unlinkSync(`${counter}-${number}`));
  }

  /** For a process that the kill, or the end of the run, did not reach. */
  dieIfOver(): void {
    if (existsSync(overFileOf(this.plan)) || !existsSync(this.plan.directory)) kill(process.pid, 'SIGKILL');
  }

  /** Ends all of the command at once, so that no parent can tidy up after its child. */
  killCommand(): void {
    attempt(() => appendFileSync(overFileOf(this.plan), ''));
    const read = (file: string): string => attempt(() => readFileSync(file, 'utf8')) ?? '';
    const groups = detachedGroupsIn(parseLog(read(logFileOf(this.plan))));
    // Windows has no process groups. There the rest end with their parent, or at their next change.
    for (const pid of [Number(read(pidFileOf(this.plan))), ...(isWindows ? [] : groups)])
      if (pid > 1) attempt(() => kill(isWindows ? pid : -pid, 'SIGKILL'));
    kill(process.pid, 'SIGKILL');
  }
}
