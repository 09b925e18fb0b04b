import { commandSeconds } from './options';
import { FsUsageError } from '../../core/util/errors';
import { quote, visible } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import type { Program } from './child';
import type { Command } from './command';

/** How a command is waited for and stopped. It keeps the settings that were in force when it started. */
interface RunSettings {
  /** How long it is waited for, unless its step says otherwise. */
  seconds: number;
  /** The scenario set the timeout itself, so reaching it stops the command without failing the step. */
  isTimeoutAllowed: boolean;
  /** How long the step that starts it pauses. */
  startUpSeconds: number;
  stopSignal?: NodeJS.Signals;
}

/** A place in each of a command's streams, in bytes. `isChange`: a file was changed there, and nothing typed. */
export type Mark = Record<'stdout' | 'stderr', number> & { isChange: boolean };

/** Changes how a program is started. What it gives may also ask for the command, once that has started. */
export type Wrapper = (program: Program) => { program: Program; onStart?(command: Command): void };

/** A scenario's commands. */
export class Session {
  readonly commands: Command[] = [];
  /** For the commands that start from now on. */
  readonly wrappers = new Set<Wrapper>();
  /** Stopped or signalled by a step, so their exit status is not reported as a failure. */
  readonly interrupted = new Set<Command>();
  /** Stopped by a timeout that did not fail the step. */
  readonly timedOut = new Set<Command>();
  /** A step has given them time to act. */
  readonly awaited = new Set<Command>();
  readonly statusChecked = new Set<Command>();
  readonly outputChecked = new Set<Command>();
  /** For a command whose output a step has waited for: how much it had written at the last change or input. */
  readonly marks = new Map<Command, Mark | undefined>();
  /** Output is compared with its escape sequences. */
  keepsColours = false;
  private runSettings: RunSettings;
  private readonly earlierSettings = new Map<Command, RunSettings>();
  private stopped?: { command: Command; after: Command };

  constructor(workspace: Workspace) {
    this.runSettings = { seconds: commandSeconds(workspace), isTimeoutAllowed: false, startUpSeconds: 0 };
  }

  /** How long a step waits, unless it says otherwise. */
  get seconds(): number {
    return this.runSettings.seconds;
  }

  settingsOf(command: Command): RunSettings {
    return this.earlierSettings.get(command) ?? this.runSettings;
  }

  /** For the commands that start from now on. */
  changeSettings(change: Partial<RunSettings>): void {
    for (const command of this.commands) this.earlierSettings.set(command, this.settingsOf(command));
    this.runSettings = { ...this.runSettings, ...change };
  }

  /** Before a step changes a file, or types. */
  markOutput({ isChange = false } = {}): void {
    for (const command of this.marks.keys()) {
      command.catchUp();
      const [stdout, stderr] = command.raw('output');
      this.marks.set(command, { stdout: stdout!.length, stderr: stderr!.length, isChange });
    }
  }

  noteOutputChecked(command: Command): void {
    this.outputChecked.add(command);
    this.awaited.add(command);
  }

  /** The command whose exit status a step means where it names none. */
  get defaultForExitStatus(): Command {
    return this.stopped?.after === this.last ? this.stopped.command : this.last;
  }

  /** Applies until another command starts. */
  takeExitStatusFrom(command: Command): void {
    this.stopped = { command, after: this.last };
  }

  get last(): Command {
    const command = this.commands.at(-1);
    if (!command) throw new FsUsageError('No command has been run in this scenario.');
    return command;
  }

  /** The last one that was started with this line. */
  named(line: string): Command {
    const command = this.commands.findLast((one) => one.line === line);
    if (command) return command;
    const lines = [...new Set(this.commands.map((one) => `\n  ${visible(one.line)}`))];
    throw new FsUsageError(
      `No command ${quote(line)} has been run in this scenario.${lines.length > 0 ? ` These have:${lines.join('')}` : ''}`,
    );
  }
}
