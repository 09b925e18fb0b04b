import { commandSeconds, isAruba } from './options';
import { now } from '../../core/util/pacing';
import type { Text } from '../../core/util/variables';
import { count, visible } from '../../core/util/words';
import { sourceOfBytes } from '../../core/match/text/source';
import { isWindows } from '../../core/filesystem/paths';
import { arubaBytes, arubaDialect } from './aruba-text';
import { contains } from '../../core/match/text/match-text';
import { ExpectedText } from '../../core/match/text/expected-text';
import type { Workspace } from '../../core/workspace/workspace';
import { ignoredIn } from '../../core/steps/comparing/ignoring';
import type { Channel, Command } from './command';
import { commandFailure, describeSurvivor } from './failure';
import { Session } from './session';

const STOP_GRACE_SECONDS = 1;
const POLL_SECONDS = 0.05;

async function requireStopped(workspace: Workspace, command: Command): Promise<void> {
  await command.stop();
  const survival = describeSurvivor(command);
  if (survival) throw commandFailure(`The command ${survival}`, [command]);
  if (command.stopError) {
    workspace.settings.noteOnce(
      `\`${visible(command.line)}\` has ended, but a process that it started may still run (${visible(command.stopError)}).`,
    );
  }
}

/** @internal Ends the command and its children. A stop signal goes first, to the program alone. */
export async function end(workspace: Workspace, command: Command): Promise<void> {
  const { seconds, stopSignal } = workspace.state(Session).settingsOf(command);
  // A scenario sets a short timeout to get here sooner, so the signal handler gets at least the default time.
  const graceSeconds = Math.max(seconds, commandSeconds(workspace));
  const ignoredSignal = stopSignal && command.sendSignal(stopSignal) && !(await command.endsWithin(graceSeconds));
  await requireStopped(workspace, command);
  if (ignoredSignal) {
    throw commandFailure(
      `The command did not exit within ${count(graceSeconds, 'second')} of its stop signal, ${stopSignal}`,
      [command],
    );
  }
}

async function terminate(workspace: Workspace, command: Command): Promise<void> {
  const session = workspace.state(Session);
  if (command.status === undefined) session.interrupted.add(command);
  session.awaited.add(command);
  if (isAruba(workspace)) session.takeExitStatusFrom(command);
  await end(workspace, command);
}

async function stop(workspace: Workspace, command: Command): Promise<void> {
  const [aruba, { noteOnce }] = [isAruba(workspace), workspace.settings];
  const { seconds, isTimeoutAllowed } = workspace.state(Session).settingsOf(command);
  const hasEnded = await command.endsWithin(aruba ? seconds : STOP_GRACE_SECONDS);
  if (!hasEnded && aruba && !isTimeoutAllowed) {
    noteOnce(
      `"I stop the command" waited ${count(seconds, 'second')} for \`${visible(command.line)}\` to exit, as Aruba does. ` +
        'To end it at once, write "I terminate the command".',
    );
  }
  await terminate(workspace, command);
}

/**
 * Gives the command started last a second to end by itself, or with `aruba` its time limit. Then ends it with its children.
 *
 * @example
 * await startCommand(workspace, 'node echo.js');
 * await stopCommand(workspace);
 */
export async function stopCommand(workspace: Workspace): Promise<void> {
  await stop(workspace, workspace.state(Session).last);
}

/** @internal */
export async function stopNamedCommand(workspace: Workspace, line: string): Promise<void> {
  await stop(workspace, workspace.state(Session).named(line));
}

/** @internal Without a line, the command started last. */
export async function terminateCommand(workspace: Workspace, line?: string): Promise<void> {
  const session = workspace.state(Session);
  await terminate(workspace, line === undefined ? session.last : session.named(line));
}

/** @internal Ends the command started last once it has written the text, or its time has run out. */
export async function stopOnOutput(workspace: Workspace, channel: Channel, text: Text): Promise<void> {
  const session = workspace.state(Session);
  const command = session.last;
  command.requireSeparateStderr(channel);
  session.noteOutputChecked(command);
  const aruba = { keepsColours: session.keepsColours };
  const expected = new ExpectedText(text, { alsoPlain: true, dropsFinalNewline: true, dialect: arubaDialect(aruba) });
  const hasText = async (): Promise<boolean> => {
    const bytes = Buffer.concat(session.keepsColours ? command.raw(channel) : command.written(channel));
    for (const view of new Set([bytes, arubaBytes(bytes, aruba)]))
      if (await contains(sourceOfBytes(view), expected, ignoredIn(workspace).foldLineEndings)) return true;
    return false;
  };
  const deadline = now() + session.seconds * 1000;
  while (!(await hasText()) && !(await command.endsWithin(POLL_SECONDS))) {
    if (now() < deadline) continue;
    session.timedOut.add(command);
    return end(workspace, command);
  }
  await terminate(workspace, command);
}

/** @internal Without a line, to the command started last. */
export async function sendSignal(workspace: Workspace, signal: NodeJS.Signals, line?: string): Promise<void> {
  const session = workspace.state(Session);
  const command =
    line === undefined
      ? session.last
      : (session.commands.find((one) => one.line === line && one.status === undefined) ?? session.named(line));
  if (command.sendSignal(signal)) {
    session.interrupted.add(command);
    if (!isWindows) return;
    if (signal !== 'SIGKILL')
      workspace.warn(
        `Windows cannot send ${signal}, so the command is ended at once, and no handler of its runs. ` +
          'Write "I terminate the command", or start the scenario with "the platform is not Windows".',
      );
    return requireStopped(workspace, command);
  }
  // It may have exited only just now, and the failure should show how.
  await command.endsWithin(session.seconds);
  throw commandFailure(`Cannot send ${signal}: the command has ended`, [command]);
}

/** @internal For the commands that start from now on, at the end of the scenario too. */
export function setStopSignal(workspace: Workspace, stopSignal: NodeJS.Signals): void {
  const session = workspace.state(Session);
  session.changeSettings({ stopSignal });
  // Clean-up goes in order, so this comes before those commands' own.
  workspace.cleanUp.add({
    async stop() {
      for (const command of session.commands)
        if (command.status === undefined) await command.stop(session.settingsOf(command).stopSignal);
    },
    kill: () => undefined,
  });
}
