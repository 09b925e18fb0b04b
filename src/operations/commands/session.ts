import { delimiter, join } from 'node:path';
import { FsUsageError } from '../../base/errors';
import { inheritedEnvironment, variableName } from '../../base/git-environment';
import { runStart } from '../../base/run-start';
import { count, visible } from '../../base/words';
import { isWindows } from '../../filesystems/paths';
import { failure, indented } from '../../report/failure';
import type { Workspace } from '../../workspace/workspace';
import type { Command } from './command';

const LAST_LINES_SHOWN = 30;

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

function outputLines(command: Command, channel: 'stdout' | 'stderr', most: number): string[] {
  const text = command.text(channel);
  if (text === '') return [`${channel}: (empty)`];
  const lines = text.replace(/\n$/, '').split('\n');
  const skipped = lines.length > most ? [`(${count(lines.length - most, 'earlier line')})`] : [];
  return [`${channel}:`, ...indented([...skipped, ...lines.slice(-most).map(visible)])];
}

export function endOf({ status, signal }: Command): string {
  return status === undefined
    ? 'is still running'
    : signal
      ? `was ended by ${signal} (status ${status})`
      : `exited with status ${status}`;
}

function describeCommand(command: Command, most: number): string[] {
  const outputs = [...outputLines(command, 'stdout', most), ...outputLines(command, 'stderr', most)];
  return [`$ ${visible(command.line)}`, ...indented([`in ${visible(command.cwd)}`, endOf(command), ...outputs])];
}

/** A failure that shows each command with its directory and the end of its output. All of it is attached. */
export function commandFailure(headline: string, commands: readonly Command[], detail: string[] = []): Error {
  const error = failure(
    headline,
    detail,
    ...commands.slice(-5).map((command) => describeCommand(command, LAST_LINES_SHOWN)),
  );
  error.attach('commands', commands.map((command) => describeCommand(command, Infinity).join('\n')).join('\n\n'));
  return error;
}
