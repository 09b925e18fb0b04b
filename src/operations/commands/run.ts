import { FsUsageError, hasCode, LibraryError, messageOf } from '../../base/errors';
import { shlex } from '../../base/libraries';
import { unexpanded, type Text } from '../../base/variables';
import { count, quote, visible } from '../../base/words';
import { extrasOf } from '../../filesystems/extras';
import type { Workspace } from '../../workspace/workspace';
import { existingDirectory } from '../inspect';
import { Command } from './command';
import { gitCeilings } from './git-ceilings';
import { commandFailure, endOf, Session } from './session';

export interface RunOptions {
  /** Default: the `commandTimeout` option. */
  seconds?: number;
  /** Fail unless it exits with status 0. */
  successfully?: boolean;
}

const STOP_GRACE_SECONDS = 1;

/** A variable's value goes in after the split, so it stays one word whatever it holds. */
function wordsOf(line: Text): string[] {
  const { typed, variables } = unexpanded(line);
  const values = ['$'];
  const marked = variables.expand(typed, (value) => `\0${values.push(value) - 1}\0`, '\x000\0');
  const { split } = shlex();
  let words: string[];
  try {
    words = split(marked);
  } catch {
    throw new FsUsageError(
      `The command \`${visible(typed)}\` has a quote that is never closed, or ends in a backslash.`,
    );
  }
  if (!words[0]) throw new FsUsageError('The command is empty.');
  return words.map((word) => word.replace(/\0(\d+)\0/g, (_, index: string) => values[Number(index)]!));
}

function startError(error: unknown, line: string, program: string, cwd: string): Error {
  const where = /[/\\]/.test(program)
    ? 'there is no such file, or no interpreter for its #! line'
    : "it is not in the project's node_modules/.bin or on PATH";
  const cause = hasCode(error, 'ENOENT')
    ? `was not found: ${where}`
    : hasCode(error, 'EACCES')
      ? 'is not executable'
      : `did not start: ${messageOf(error)}`;
  return new FsUsageError(
    `Cannot run \`${visible(line)}\` in ${visible(cwd)}\nThe program ${quote(program)} ${cause}.`,
    { cause: error },
  );
}

async function start(workspace: Workspace, line: string, words: string[]): Promise<Command> {
  if (!extrasOf(workspace.fs()).native) {
    throw new FsUsageError(
      `A command runs on the disk, but the default filesystem is ${workspace.fs().name}. Make the disk the default, and name the other.`,
    );
  }
  await existingDirectory(workspace.locate(workspace.cwd));
  workspace.writer.checkOpen();
  const session = workspace.state(Session);
  const env = session.environment(gitCeilings(workspace, workspace.cwd));
  try {
    const command = new Command(line, words, workspace.cwd, env);
    workspace.cleanUp.add(command);
    await command.started;
    session.commands.push(command);
    return command;
  } catch (error) {
    throw error instanceof LibraryError ? error : startError(error, line, words[0]!, workspace.cwd);
  }
}

/** @internal Ends the command and fails where it is still running after the time. */
export async function awaitEnd(
  workspace: Workspace,
  command: Command,
  seconds = workspace.settings.commandSeconds,
): Promise<void> {
  if (await command.endsWithin(seconds)) return;
  const hint = command.acceptsInput
    ? [
        'If it waits for input, use "I close the stdin stream". If it never ends, use "I stop the command started last", or "within N seconds, …".',
      ]
    : [];
  const error = commandFailure(
    `The command timed out: it did not exit within ${count(seconds, 'second')}`,
    [command],
    hint,
  );
  await command.stop();
  throw error;
}

async function finish(workspace: Workspace, command: Command, { seconds, successfully }: RunOptions): Promise<void> {
  command.closeInput();
  await awaitEnd(workspace, command, seconds);
  if (successfully && command.status !== 0)
    throw commandFailure(`The command ${endOf(command)}, expected 0`, [command]);
}

function startLine(workspace: Workspace, line: Text): Promise<Command> {
  const { typed, variables } = unexpanded(line);
  return start(workspace, variables.expand(typed), wordsOf(line));
}

/** Splits the line as a shell would, runs it without one, and waits for it to exit. */
export async function runCommand(workspace: Workspace, line: Text, options: RunOptions = {}): Promise<void> {
  await finish(workspace, await startLine(workspace, line), options);
}

/** As `runCommand`, without waiting. Its input stays open. */
export async function startCommand(workspace: Workspace, line: Text): Promise<void> {
  await startLine(workspace, line);
}

/** Runs the text with bash, or with sh where there is no bash. */
export async function runScript(workspace: Workspace, script: string, options: RunOptions = {}): Promise<void> {
  const startWith = (shell: string): Promise<Command> =>
    start(workspace, script.replaceAll('\n', '; '), [shell, '-c', script]);
  const command = await startWith('bash').catch((error: Error) =>
    hasCode(error.cause, 'ENOENT') ? startWith('sh') : Promise.reject(error),
  );
  await finish(workspace, command, options);
}

/** Writes the text and a newline to the command started last. */
export function typeLine(workspace: Workspace, text: string): void {
  const command = workspace.state(Session).last;
  if (!command.acceptsInput)
    throw commandFailure(`Cannot type ${quote(text)}: the command has ended, or its input is closed`, [command]);
  command.write(`${text}\n`);
}

export function closeInput(workspace: Workspace): void {
  workspace.state(Session).last.closeInput();
}

/** Gives the command started last a second to end by itself, then ends it with its children. */
export async function stopCommand(workspace: Workspace): Promise<void> {
  const command = workspace.state(Session).last;
  await command.endsWithin(STOP_GRACE_SECONDS);
  await command.stop();
}

/** For this scenario's later commands. `process.env` is not changed. */
export function setEnvironmentVariable(workspace: Workspace, name: string, value: string): void {
  if (!/^[^=\0]+$/.test(name)) throw new FsUsageError(`${quote(name)} cannot be the name of an environment variable.`);
  workspace.state(Session).variables.set(name, value);
}
