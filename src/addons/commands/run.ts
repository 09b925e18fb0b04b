import { isAruba } from './options';
import { hasCode, isError } from '../../core/util/errors';
import { unexpanded, type Text } from '../../core/util/variables';
import { count } from '../../core/util/words';
import type { Location, Workspace } from '../../core/workspace/workspace';
import { resolveOne } from '../../core/steps/finding/one';
import { existingDirectory } from '../../core/steps/finding/inspect';
import type { Command } from './command';
import { commandFailure, describeExit } from './failure';
import { launch, type Launch } from './launch';
import { Session } from './session';
import { assignmentAdvice, operatorWarning, refuseShellLists, withHome } from './shell-syntax';
import { end } from './stopping';
import { splitLine } from './shell-words';
import type { TerminalSize } from './terminal/screen';

export interface RunOptions {
  /** Default: the `commandTimeout` option. */
  seconds?: number;
  /** Fail unless it exits with status 0. */
  successfully?: boolean;
  /** The whole of its input. Default: none. */
  input?: string;
}

/**
 * @internal Ends the command where it is still running after the time. That fails, unless the time is an exit timeout
 * that the scenario set.
 */
export async function awaitEnd(
  workspace: Workspace,
  command: Command,
  seconds?: number,
  advice: string[] = [],
): Promise<void> {
  const session = workspace.state(Session);
  const runSettings = session.settingsOf(command);
  session.awaited.add(command);
  const hasEnded = await command.endsWithin(seconds ?? runSettings.seconds);
  workspace.filesystems.forget();
  if (hasEnded) return;
  if (seconds === undefined && runSettings.isTimeoutAllowed) {
    session.timedOut.add(command);
    return end(workspace, command);
  }
  const hint = command.acceptsInput
    ? [
        'If it waits for input, use "I close the stdin stream". If it never ends, use "I stop the command started last", or "within N seconds, …".',
      ]
    : [];
  const error = commandFailure(
    `The command timed out: it did not exit within ${count(seconds ?? runSettings.seconds, 'second')}`,
    [command],
    [...advice, ...hint],
  );
  session.interrupted.add(command);
  await command.stop(runSettings.stopSignal);
  throw error;
}

/** @internal Keeps a command that was killed after a timeout from passing "the exit status should not be 0". */
export function requireOwnStatus(workspace: Workspace, command: Command): void {
  if (!workspace.state(Session).timedOut.has(command) || !command.signal) return;
  throw commandFailure('The command timed out and was ended by a signal, so it has no exit status of its own', [
    command,
  ]);
}

async function startUp(workspace: Workspace, command: Command): Promise<void> {
  const { startUpSeconds } = workspace.state(Session).settingsOf(command);
  if (startUpSeconds > 0) await command.endsWithin(startUpSeconds);
}

/** @internal Gives a command that has just started its input, and waits for it to exit. */
export async function finish(
  workspace: Workspace,
  command: Command,
  { seconds, successfully, input }: RunOptions,
): Promise<void> {
  if (input) command.write(input);
  command.closeInput();
  await startUp(workspace, command);
  await awaitEnd(workspace, command, seconds ?? (successfully ? workspace.state(Session).seconds : undefined));
  if (successfully && command.status !== 0)
    throw commandFailure(`The command ${describeExit(command)}, expected 0`, [command]);
}

/** Every sentence with a CMD starts it here, so that all read it alike. */
async function startLine(workspace: Workspace, text: Text, how: Omit<Launch, 'line' | 'words'> = {}): Promise<Command> {
  const { typed, variables } = unexpanded(text);
  // Aruba hands the program the `~` itself.
  const home = isAruba(workspace) ? undefined : workspace.home;
  const words = home === undefined ? splitLine(text) : withHome(splitLine(text), home);
  refuseShellLists(typed, words);
  const warning = operatorWarning(typed, words);
  if (warning) workspace.warn(warning);
  try {
    return await launch(workspace, { ...how, line: variables.expand(typed), words: words.map((word) => word.text) });
  } catch (error) {
    const advice = assignmentAdvice(typed, words);
    if (advice && isError(error) && hasCode(error.cause, 'ENOENT')) error.message += `\n\n${advice}`;
    throw error;
  }
}

/**
 * Splits the line as a shell would, runs it without one, and waits for it to exit.
 *
 * @example
 * await runCommand(workspace, 'node hello.js', { successfully: true, seconds: 30 });
 */
export async function runCommand(workspace: Workspace, line: Text, options: RunOptions = {}): Promise<void> {
  await finish(workspace, await startLine(workspace, line, { hasInput: !!options.input }), options);
}

/** @internal As `runCommand`, in a directory of the default filesystem. */
export async function runCommandIn(directory: Location, line: Text, options: RunOptions): Promise<void> {
  const { workspace } = directory;
  const at = await resolveOne(directory);
  await existingDirectory(at);
  await finish(
    workspace,
    await startLine(workspace, line, { cwd: workspace.resolve(at.path), hasInput: !!options.input }),
    options,
  );
}

/**
 * As `runCommand`, without waiting. Its input stays open.
 *
 * @example
 * await startCommand(workspace, 'node echo.js');
 */
export async function startCommand(workspace: Workspace, line: Text): Promise<void> {
  await startUp(workspace, await startLine(workspace, line));
}

const USUAL_SIZE: TerminalSize = { columns: 80, rows: 24 };

/** @internal As `startCommand`, on a pseudo-terminal. */
export async function startInTerminal(workspace: Workspace, line: Text, terminal = USUAL_SIZE): Promise<void> {
  await startLine(workspace, line, { terminal });
}
