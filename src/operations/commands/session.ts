import { delimiter, join } from 'node:path';
import { FsUsageError } from '../../base/errors';
import { inheritedEnvironment, variableName } from '../../base/git-environment';
import { limits } from '../../base/limits';
import { runStart } from '../../base/run-start';
import { visible } from '../../base/words';
import { isWindows } from '../../filesystems/paths';
import { failure, indented } from '../../report/failure';
import { lastLines, lastLinesOfEach } from '../../report/output';
import type { Workspace } from '../../workspace/workspace';
import type { Command } from './command';

const LAST_LINES_SHOWN = 30;
// For a command's counts of earlier lines.
const NOTES_LENGTH = 128;

/** A scenario's commands, and the environment that they get. */
export class Session {
  readonly commands: Command[] = [];
  readonly variables = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  get last(): Command {
    const command = this.commands.at(-1);
    if (!command) throw new FsUsageError('No command has been run in this scenario.');
    return command;
  }

  environment(gitCeilings: readonly string[]): NodeJS.ProcessEnv {
    const { home, cwd } = this.workspace;
    const homes =
      home === undefined ? [] : ['HOME', ...(isWindows ? ['USERPROFILE'] : [])].map((name) => [name, home] as const);
    const own = [['PWD', cwd] as const, ...homes, ...this.variables];
    const env: NodeJS.ProcessEnv = {
      ...inheritedEnvironment(gitCeilings),
      ...Object.fromEntries(own.map(([name, value]) => [variableName(name), value])),
    };
    return { ...env, PATH: [join(runStart(), 'node_modules', '.bin'), env.PATH].filter(Boolean).join(delimiter) };
  }
}

export function endOf({ status, signal }: Command): string {
  return status === undefined
    ? 'is still running'
    : signal
      ? `was ended by ${signal} (status ${status})`
      : `exited with status ${status}`;
}

function describeCommand(command: Command, linesOf: (output: Buffer) => string[]): string[] {
  const outputs = (['stdout', 'stderr'] as const).flatMap((channel) => {
    const output = command.written(channel)[0]!;
    return output.length === 0 ? [`${channel}: (empty)`] : [`${channel}:`, ...indented(linesOf(output))];
  });
  return [`$ ${visible(command.line)}`, ...indented([`in ${visible(command.cwd)}`, endOf(command), ...outputs])];
}

/** Every command, with as much of its output as an attachment holds. */
function transcriptOf(commands: readonly Command[]): string {
  const frames = commands.flatMap((command) => describeCommand(command, () => [])).join('\n');
  const room = limits.attachmentBytes - frames.length - commands.length * NOTES_LENGTH;
  const shown = lastLinesOfEach(
    commands.flatMap((command) => command.written('output')),
    room,
  );
  return commands.map((command) => describeCommand(command, (output) => shown.get(output)!).join('\n')).join('\n\n');
}

/** A failure that shows each command with its directory and the end of its output. More of it is attached. */
export function commandFailure(headline: string, commands: readonly Command[], detail: string[] = []): Error {
  const room = { lines: LAST_LINES_SHOWN, lineLength: limits.reportLineLength, characters: Infinity };
  const error = failure(
    headline,
    detail,
    ...commands.slice(-5).map((command) => describeCommand(command, (output) => lastLines(output, room))),
  );
  error.attach('commands', transcriptOf(commands));
  return error;
}
