import { hasCode } from '../../base/errors';
import { unexpanded, type Text } from '../../base/variables';
import { count } from '../../base/words';
import type { Workspace } from '../../workspace/workspace';
import type { Command } from './command';
import { commandFailure, endOf } from './failure';
import { launch } from './launch';
import { Session } from './session';
import { wordsOf } from './words';

export interface RunOptions {
  /** Default: the `commandTimeout` option. */
  seconds?: number;
  /** Fail unless it exits with status 0. */
  successfully?: boolean;
}

const STOP_GRACE_SECONDS = 1;

/** @internal Ends the command and fails where it is still running after the time. */
export async function awaitEnd(
  workspace: Workspace,
  command: Command,
  seconds = workspace.state(Session).seconds,
  advice: string[] = [],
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
    [...advice, ...hint],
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
  return launch(workspace, { line: variables.expand(typed), words: wordsOf(line) });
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
    launch(workspace, { line: script.replaceAll('\n', '; '), words: [shell, '-c', script] });
  const command = await startWith('bash').catch((error: Error) =>
    hasCode(error.cause, 'ENOENT') ? startWith('sh') : Promise.reject(error),
  );
  await finish(workspace, command, options);
}

/** Gives the command started last a second to end by itself, then ends it with its children. */
export async function stopCommand(workspace: Workspace): Promise<void> {
  const command = workspace.state(Session).last;
  await command.endsWithin(STOP_GRACE_SECONDS);
  await command.stop();
}
