// The operations that give a command's status and output.
import { inMiB, limits } from '../../core/util/limits';
import type { Workspace } from '../../core/workspace/workspace';
import { commandFailure } from './failure';
import { awaitEnd, runLine, type CommandLine, type RunOptions } from './run';
import { runText } from './script';
import type { Command } from './command';
import type { Text } from '../../core/util/variables';
import { Session } from './session';
import { lazy } from '../../core/util/lazy';

export interface CommandResult {
  /** After a signal, 128 plus the signal's number. */
  status: number;
  stdout: string;
  stderr: string;
}

/** A part is worked out when it is read: the output may be large, and reading the status counts as checking it. */
function resultOf(workspace: Workspace, command: Command): CommandResult {
  const { keepsColours, statusChecked } = workspace.state(Session);
  const texts = lazy(() => {
    if (command.isTruncated('output'))
      throw commandFailure(
        `The output is past the limit of ${inMiB(limits.commandOutputBytes)} that is kept, so it cannot be given`,
        [command],
      );
    return (keepsColours ? command.raw('output') : command.written('output')).map(String);
  });
  return {
    get status() {
      statusChecked.add(command);
      return command.status!;
    },
    get stdout() {
      return texts()[0]!;
    },
    get stderr() {
      return texts()[1]!;
    },
  };
}

/**
 * Splits the line as a shell would, runs it without one, and waits for it to exit. A list of words is taken as it is.
 *
 * @example
 * const { stdout } = await runCommand(workspace, ['node', 'hello.js'], { successfully: true, seconds: 30 });
 */
export async function runCommand(
  workspace: Workspace,
  line: CommandLine,
  options: RunOptions = {},
): Promise<CommandResult> {
  return resultOf(workspace, await runLine(workspace, line, options));
}

/**
 * Runs the text with the interpreter of its `#!` line. Without one: with bash, or with sh where there is no bash.
 *
 * @example
 * const { status } = await runScript(workspace, '#!/usr/bin/env node\nconsole.log(1)');
 */
export async function runScript(workspace: Workspace, script: Text, options: RunOptions = {}): Promise<CommandResult> {
  return resultOf(workspace, await runText(workspace, script, options));
}

/**
 * Waits for the command started last to exit. Its output is read as UTF-8, without colour codes unless they are kept.
 *
 * @example
 * await runCommand(workspace, 'node hello.js');
 * const { status, stdout } = await lastCommand(workspace);
 */
export async function lastCommand(workspace: Workspace): Promise<CommandResult> {
  const { last: command } = workspace.state(Session);
  await awaitEnd(workspace, command);
  return { ...resultOf(workspace, command) };
}
