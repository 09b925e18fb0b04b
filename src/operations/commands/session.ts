import { FsUsageError } from '../../base/errors';
import { quote, visible } from '../../base/words';
import type { Workspace } from '../../workspace/workspace';
import type { Command } from './command';

/** A scenario's commands. */
export class Session {
  readonly commands: Command[] = [];
  /** How long a command is waited for, unless its step says otherwise. */
  seconds: number;
  /** Output is compared with its escape sequences. */
  keepsColours = false;

  constructor({ settings }: Workspace) {
    this.seconds = settings.commandSeconds;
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
