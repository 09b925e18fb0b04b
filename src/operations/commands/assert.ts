import { FsUsageError } from '../../base/errors';
import { inMiB, limits } from '../../base/limits';
import { now, sleep } from '../../base/pacing';
import { decodeRaw, encodeRaw } from '../../base/raw-text';
import type { Text } from '../../base/variables';
import { count, quote, shorten } from '../../base/words';
import { foldBytes, foldText, withoutFinalNewline } from '../../content/line-endings';
import { parseRubyRegExp } from '../../content/ruby-regexp';
import { sourceOfBytes } from '../../content/source';
import { describeBytes, SHOWN_BYTES } from '../../report/bytes';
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

function outputOf(workspace: Workspace, commands: readonly Command[], channel: Channel): Buffer {
  const bytes = Buffer.concat(commands.flatMap((command) => command.written(channel)));
  return ignoredIn(workspace).foldLineEndings ? foldBytes(bytes) : bytes;
}

/** As `withoutFinalNewline`, for bytes. */
function trimmed(output: Buffer): Buffer {
  const end = output.subarray(-2).toString('latin1');
  return output.subarray(0, output.length - end.length + withoutFinalNewline(end).length);
}

async function describeDifference(wanted: string, actual: Buffer): Promise<string[]> {
  if (actual.length >= SHOWN_BYTES)
    return describeBytes(sourceOfBytes(encodeRaw(wanted)), sourceOfBytes(actual), false);
  const lines = (whole: string): string => whole && `${whole}\n`;
  return [...endingNotes(wanted, actual), ...lineDiff(lines(wanted), lines(decodeRaw(actual)))];
}

function endingNotes(wanted: string, actual: Buffer): string[] {
  return wanted.includes('\n') ? lineEndingNotes(wanted, actual) : [];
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
  const bytes = encodeRaw(wanted);
  await settle(workspace, [session.last]);
  // More output cannot undo this one, so a server that still runs need not be waited for.
  if (!not && !exactly && outputOf(workspace, commands, channel).includes(bytes)) return;
  await settle(workspace, commands);
  requireWhole(commands, channel);

  const actual = trimmed(outputOf(workspace, commands, channel));
  if ((exactly ? actual.equals(bytes) : actual.includes(bytes)) !== not) return;
  if (not)
    throw commandFailure(`The ${channel} should not ${exactly ? 'be exactly' : 'contain'} ${show(wanted)}`, commands);
  const detail = exactly ? await describeDifference(wanted, actual) : endingNotes(wanted, actual);
  throw commandFailure(
    `The ${channel} ${exactly ? 'is not the expected text (- expected, + actual)' : `does not contain ${show(wanted)}`}`,
    commands,
    detail.map((line) => line.replace(/^The file/, `The ${channel}`)),
  );
}

/** No command wrote anything at all. */
export async function assertNoOutput(workspace: Workspace, channel: Channel = 'output'): Promise<void> {
  const session = workspace.state(Session);
  await settle(workspace, [session.last, ...session.commands]);
  const noisy = session.commands.filter((command) => command.written(channel).some(({ length }) => length > 0));
  if (noisy.length > 0) throw commandFailure(`The ${channel} should be empty`, noisy);
}

/** Some command's output matches the regular expression, in Ruby's syntax; with `not`, none does. */
export async function assertOutputMatches(workspace: Workspace, expression: Text, { not = false } = {}): Promise<void> {
  const regexp = parseRubyRegExp(expression);
  const session = workspace.state(Session);
  // One command at a time, so that the heap never holds the text of all.
  const find = (commands: Command[]): { command: Command; shown: string } | undefined => {
    for (const command of commands) {
      const found = regexp.find([decodeRaw(trimmed(outputOf(workspace, [command], 'output')))]);
      if (found) return { command, shown: show(found.match) };
    }
    return undefined;
  };
  await settle(workspace, [session.last]);
  // Output that is complete can pass at once, and is not searched again.
  const complete = session.commands.filter(
    (command) => !not && command.status !== undefined && !command.isCut('output'),
  );
  if (find(complete)) return;
  await settle(workspace, session.commands);
  requireWhole(session.commands, 'output');
  const found = find(session.commands.filter((command) => !complete.includes(command)));
  if (!found && !not) throw commandFailure(`The output does not match ${regexp.shown}`, session.commands);
  if (found && not)
    throw commandFailure(`The output should not match ${regexp.shown}, but has ${found.shown}`, [found.command]);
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
    if (outputOf(workspace, [command], 'output').includes(encodeRaw(wanted))) return;
    requireWhole([command], 'output');
    if (ended) throw commandFailure(`The command ended before its output contained ${show(wanted)}`, [command]);
    if (now() > deadline)
      throw commandFailure(
        `The wait timed out: the output did not contain ${show(wanted)} within ${count(seconds, 'second')}`,
        [command],
      );
  }
}
