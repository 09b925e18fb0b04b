import { FsUsageError } from '../../base/errors';
import { inMiB, limits } from '../../base/limits';
import { now, sleep } from '../../base/pacing';
import type { Text } from '../../base/variables';
import { count, quote, shorten } from '../../base/words';
import { foldText, withoutFinalNewline } from '../../content/line-endings';
import { parseRubyRegExp } from '../../content/ruby-regexp';
import { lineEndingNotes } from '../../report/invisible';
import { lineDiff } from '../../report/line-diff';
import type { Workspace } from '../../workspace/workspace';
import { ignoredIn } from '../ignoring';
import { retryDeadline } from '../waiting';
import type { Channel, Command } from './command';
import { awaitEnd } from './run';
import { commandFailure, endOf, Session } from './session';

export interface OutputOptions {
  /** Default: `output`, which is each command's stdout and then its stderr. */
  channel?: Channel;
  not?: boolean;
  /** The whole of it, but for one final newline. */
  exactly?: boolean;
  /** Only the command started last. Default: all of the scenario's. */
  last?: boolean;
}

const show = (text: string): string => quote(shorten(text, 120));

/** Under `within`, an assertion reads what there is so far. */
async function settle(workspace: Workspace, commands: readonly Command[]): Promise<void> {
  if (retryDeadline(workspace) === undefined) for (const command of commands) await awaitEnd(workspace, command);
}

function textOf(workspace: Workspace, commands: readonly Command[], channel: Channel): string {
  const text = commands.map((command) => command.text(channel)).join('');
  return ignoredIn(workspace).foldLineEndings ? foldText(text) : text;
}

function requireWhole(commands: readonly Command[], channel: Channel): void {
  const cut = commands.filter((command) => command.isCut(channel));
  if (cut.length > 0)
    throw commandFailure(
      `The ${channel} is past the limit of ${inMiB(limits.commandOutputBytes)} that is kept, so it cannot be checked`,
      cut,
    );
}

function toFind(workspace: Workspace, text: string, mayBeEmpty = false): string {
  const wanted = withoutFinalNewline(ignoredIn(workspace).foldLineEndings ? foldText(text) : text);
  if (wanted === '' && !mayBeEmpty)
    throw new FsUsageError('The text to look for is empty, so this would check nothing.');
  return wanted;
}

/** Waits for the commands to exit, then looks for plain text in what they wrote, without colour codes. */
export async function assertOutput(
  workspace: Workspace,
  text: string,
  { channel = 'output', not = false, exactly = false, last }: OutputOptions = {},
): Promise<void> {
  const session = workspace.state(Session);
  const commands = last ? [session.last] : session.commands;
  const wanted = toFind(workspace, text, exactly);
  await settle(workspace, [session.last]);
  // More output cannot undo this one, so a server that still runs need not be waited for.
  if (!not && !exactly && textOf(workspace, commands, channel).includes(wanted)) return;
  await settle(workspace, commands);
  requireWhole(commands, channel);

  const actual = withoutFinalNewline(textOf(workspace, commands, channel));
  if ((exactly ? actual === wanted : actual.includes(wanted)) !== not) return;
  if (not)
    throw commandFailure(`The ${channel} should not ${exactly ? 'be exactly' : 'contain'} ${show(wanted)}`, commands);
  const endings = wanted.includes('\n')
    ? lineEndingNotes(wanted, actual).map((note) => note.replace('The file', `The ${channel}`))
    : [];
  if (!exactly) throw commandFailure(`The ${channel} does not contain ${show(wanted)}`, commands, endings);
  const lines = (whole: string): string => whole && `${whole}\n`;
  throw commandFailure(`The ${channel} is not the expected text (- expected, + actual)`, commands, [
    ...endings,
    ...lineDiff(lines(wanted), lines(actual)),
  ]);
}

/** No command wrote anything at all. */
export async function assertNoOutput(workspace: Workspace, channel: Channel = 'output'): Promise<void> {
  const session = workspace.state(Session);
  await settle(workspace, [session.last, ...session.commands]);
  const noisy = session.commands.filter((command) => command.text(channel) !== '');
  if (noisy.length > 0) throw commandFailure(`The ${channel} should be empty`, noisy);
}

/** Some command's output matches the regular expression, in Ruby's syntax; with `not`, none does. */
export async function assertOutputMatches(workspace: Workspace, expression: Text, { not = false } = {}): Promise<void> {
  const regexp = parseRubyRegExp(expression);
  const session = workspace.state(Session);
  const find = (commands: Command[]) =>
    regexp.find(commands.map((command) => withoutFinalNewline(textOf(workspace, [command], 'output'))));
  await settle(workspace, [session.last]);
  if (!not && find(session.commands.filter((command) => command.status !== undefined && !command.isCut('output'))))
    return;
  await settle(workspace, session.commands);
  requireWhole(session.commands, 'output');
  const found = find(session.commands);
  if (!found && !not) throw commandFailure(`The output does not match ${regexp.shown}`, session.commands);
  if (found && not)
    throw commandFailure(`The output should not match ${regexp.shown}, but has ${show(found.match)}`, [
      session.commands[found.index]!,
    ]);
}

/** Waits for the command started last to exit. */
export async function assertExitStatus(workspace: Workspace, status: number, { not = false } = {}): Promise<void> {
  const command = workspace.state(Session).last;
  await settle(workspace, [command]);
  if (command.status !== undefined && (command.status === status) !== not) return;
  throw commandFailure(
    `The command ${endOf(command)}, expected ${not ? 'any exit status but' : 'exit status'} ${status}`,
    [command],
  );
}

/** Waits until the command started last has written the text. Fails as soon as it exits without. */
export async function waitForOutput(workspace: Workspace, text: string): Promise<void> {
  const command = workspace.state(Session).last;
  const wanted = toFind(workspace, text);
  const seconds = workspace.settings.commandSeconds;
  for (const deadline = now() + seconds * 1000; ; await sleep(20)) {
    const ended = command.status !== undefined;
    if (textOf(workspace, [command], 'output').includes(wanted)) return;
    requireWhole([command], 'output');
    if (ended) throw commandFailure(`The command ended before its output contained ${show(wanted)}`, [command]);
    if (now() > deadline)
      throw commandFailure(
        `The wait timed out: the output did not contain ${show(wanted)} within ${count(seconds, 'second')}`,
        [command],
      );
  }
}
