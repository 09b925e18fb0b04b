import { isAruba } from './options';
import { hasCode, isError } from '../../core/util/errors';
import { unexpanded, type Text } from '../../core/util/variables';
import { count } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import { resolveDirectory } from '../../core/steps/finding/one';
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

/** @internal */
export interface StepRunOptions extends RunOptions {
  /** A directory of the default filesystem. Default: the working directory. */
  directory?: Text;
}

/** A command line, or the program and its arguments. */
export type CommandLine = Text | readonly string[];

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
): Promise<Command> {
  if (input) command.write(input);
  command.closeInput();
  await startUp(workspace, command);
  await awaitEnd(workspace, command, seconds ?? (successfully ? workspace.state(Session).seconds : undefined));
  if (successfully && command.status !== 0)
    throw commandFailure(`The command ${describeExit(command)}, expected 0`, [command]);
  return command;
}

/** @internal In the platform's form. */
export async function directoryToRunIn(workspace: Workspace, directory: Text): Promise<string> {
  return workspace.resolve((await resolveDirectory(workspace.locate(directory))).path);
}

const isWords = (line: CommandLine): line is readonly string[] => Array.isArray(line);

/** Every sentence with a CMD starts it here, so that all read it alike. */
async function startLine(
  workspace: Workspace,
  text: CommandLine,
  directory: Text | undefined,
  given: Pick<Launch, 'terminal' | 'hasInput'> = {},
): Promise<Command> {
  const how = directory === undefined ? given : { ...given, cwd: await directoryToRunIn(workspace, directory) };
  if (isWords(text)) return launch(workspace, { ...how, line: text.join(' '), words: [...text] });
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

/** @internal */
export async function runLine(workspace: Workspace, line: CommandLine, options: StepRunOptions = {}): Promise<Command> {
  return finish(workspace, await startLine(workspace, line, options.directory, { hasInput: !!options.input }), options);
}

/** @internal */
export async function startInBackground(workspace: Workspace, line: CommandLine, directory?: Text): Promise<void> {
  await startUp(workspace, await startLine(workspace, line, directory));
}

/**
 * As `runCommand`, without waiting. Its input stays open.
 *
 * @example
 * await startCommand(workspace, 'node echo.js');
 */
export function startCommand(workspace: Workspace, line: CommandLine): Promise<void> {
  return startInBackground(workspace, line);
}

const USUAL_SIZE: TerminalSize = { columns: 80, rows: 24 };

/** @internal As `startCommand`, on a pseudo-terminal. */
export async function startInTerminal(
  workspace: Workspace,
  line: Text,
  terminal = USUAL_SIZE,
  directory?: Text,
): Promise<void> {
  await startLine(workspace, line, directory, { terminal });
}
