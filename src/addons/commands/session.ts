import { commandSeconds } from './options';
import { FsUsageError } from '../../core/util/errors';
import { quote, visible } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from './command';

/** How a command is waited for and ended. It keeps the terms that held when it started. */
interface Terms {
  /** How long it is waited for, unless its step says otherwise. */
  seconds: number;
  /** The scenario chose that time itself, so running out of it ends the command and fails nothing. */
  mayRunOut: boolean;
  /** How long the step that starts it pauses. */
  startUpSeconds: number;
  stopSignal?: NodeJS.Signals;
}

/** A scenario's commands. */
export class Session {
  readonly commands: Command[] = [];
  /** Those that a step stopped or signalled, so that a bad end is no news. */
  readonly interrupted = new Set<Command>();
  /** Those that were ended because their time ran out, where that failed nothing. */
  readonly outOfTime = new Set<Command>();
  /** Output is compared with its escape sequences. */
  keepsColours = false;
  private terms: Terms;
  private readonly earlierTerms = new Map<Command, Terms>();
  private stopped?: { command: Command; after: Command };

  constructor(workspace: Workspace) {
    this.terms = { seconds: commandSeconds(workspace), mayRunOut: false, startUpSeconds: 0 };
  }

  /** How long a step waits, unless it says otherwise. */
  get seconds(): number {
    return this.terms.seconds;
  }

  termsOf(command: Command): Terms {
    return this.earlierTerms.get(command) ?? this.terms;
  }

  /** For the commands that start from now on. */
  changeTerms(change: Partial<Terms>): void {
    for (const command of this.commands) this.earlierTerms.set(command, this.termsOf(command));
    this.terms = { ...this.terms, ...change };
  }

  /** Whose exit status a step means where it names no command. */
  get ofExitStatus(): Command {
    return this.stopped?.after === this.last ? this.stopped.command : this.last;
  }

  /** Until another command starts. */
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
