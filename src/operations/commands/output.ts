import { FsUsageError } from '../../base/errors';
import { inMiB, limits } from '../../base/limits';
import { now, sleep } from '../../base/pacing';
import { decodeRaw } from '../../base/raw-text';
import type { Text } from '../../base/variables';
import { count, quote, shorten } from '../../base/words';
import { foldBytes, foldText, withoutFinalNewline } from '../../content/line-endings';
import { parseRubyRegExp } from '../../content/ruby-regexp';
import { sourceOfBytes, type Source } from '../../content/source';
import { contains, equalInAnyReading, equals, findInAnyReading } from '../../reading/match-text';
import { ExpectedText } from '../../reading/text';
import { SHOWN_BYTES } from '../../report/bytes';
import { lineEndingNotes } from '../../report/invisible';
import { lineDiff } from '../../report/line-diff';
import { describeFinding, readAs, waysToWrite } from '../../report/readings';
import type { Workspace } from '../../workspace/workspace';
import { describeInequality, describeNearMiss } from '../assert-content';
import { ignoredIn } from '../ignoring';
import { retryDeadline } from '../waiting';
import type { Channel, Command } from './command';
import { commandFailure, endOf } from './failure';
import { awaitEnd } from './run';
import { Session } from './session';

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
  if (!['output', 'stdout', 'stderr'].includes(channel))
    throw new FsUsageError(`${quote(String(channel))} is not a channel. Give 'output', 'stdout' or 'stderr'.`);
  const bytes = Buffer.concat(commands.flatMap((command) => command.written(channel)));
  return ignoredIn(workspace).foldLineEndings ? foldBytes(bytes) : bytes;
}

/** As `withoutFinalNewline`, for bytes. */
function trimmed(output: Buffer): Buffer {
  const end = output.subarray(-2).toString('latin1');
  return output.subarray(0, output.length - end.length + withoutFinalNewline(end).length);
}

function requireWhole(commands: readonly Command[], channel: Channel): void {
  const cut = commands.filter((command) => command.isCut(channel));
  if (cut.length > 0)
    throw commandFailure(
      `The ${channel} is past the limit of ${inMiB(limits.commandOutputBytes)} that is kept, so it cannot be checked`,
      cut,
    );
}

const OUTPUT_TEXT = { alsoPlain: true, dropsFinalNewline: true };

const sourceOf = (output: Buffer, channel: Channel): Source => sourceOfBytes(output, `the ${channel}`);

async function describeDifference(actual: Buffer, expected: ExpectedText, fold: boolean): Promise<string[]> {
  const { literal } = expected.pattern;
  if (literal === undefined || expected.flaw || actual.length >= SHOWN_BYTES)
    return describeInequality(sourceOfBytes(actual), expected, fold);
  const lines = (whole: string): string => whole && `${whole}\n`;
  const wanted = fold ? foldText(literal) : literal;
  return [...endingNotes(wanted, actual), ...lineDiff(lines(wanted), lines(decodeRaw(actual)))];
}

function endingNotes(wanted: string, actual: Buffer): string[] {
  return wanted.includes('\n') ? lineEndingNotes(wanted, actual) : [];
}

/** What is wrong, in the sections of a message; undefined where the check holds. */
async function faultIn(
  output: Buffer,
  expected: ExpectedText,
  { channel, not, exactly }: Required<Omit<OutputOptions, 'last'>>,
  fold: boolean,
): Promise<[headline: string, detail: string[]] | undefined> {
  const source = sourceOf(exactly ? trimmed(output) : output, channel);
  if (not && exactly) {
    const doubts = await equalInAnyReading(source, expected, fold);
    return doubts && [`should not be exactly ${expected.shown}${readAs(doubts)}`, waysToWrite(doubts)];
  }
  if (not) {
    const { finding, doubts = [] } =
      (await findInAnyReading(sourceOf(trimmed(output), channel), expected.readings(), fold)) ?? {};
    const where = finding && `  ${describeFinding(finding)}${readAs(doubts)}`;
    return where ? [`should not contain ${expected.shown}`, [where, ...waysToWrite(doubts)]] : undefined;
  }
  if (await (exactly ? equals : contains)(source, expected, fold)) return undefined;
  if (exactly)
    return [
      'is not the expected text (- expected, + actual)',
      await describeDifference(trimmed(output), expected, fold),
    ];
  const notes = fold ? [] : endingNotes(expected.pattern.source, output);
  return [`does not contain ${expected.shown}`, [...notes, ...(await describeNearMiss(source, expected, fold))]];
}

/** Waits for the commands to exit, then looks for the text in what they wrote, without colour codes. */
export async function assertOutput(
  workspace: Workspace,
  text: Text,
  { channel = 'output', not = false, exactly = false, last }: OutputOptions = {},
): Promise<void> {
  const session = workspace.state(Session);
  const commands = last ? [session.last] : session.commands;
  const expected = new ExpectedText(text, { ...OUTPUT_TEXT, whole: exactly });
  const { foldLineEndings } = ignoredIn(workspace);
  const output = (): Buffer => outputOf(workspace, commands, channel);
  await settle(workspace, [session.last]);
  // More output cannot undo this one, so a server that still runs need not be waited for.
  const mayPassEarly =
    !not && !exactly && commands.some((command) => command.status === undefined || command.isCut(channel));
  if (mayPassEarly && (await contains(sourceOf(output(), channel), expected, foldLineEndings))) return;
  await settle(workspace, commands);
  requireWhole(commands, channel);

  const [headline, detail] = (await faultIn(output(), expected, { channel, not, exactly }, foldLineEndings)) ?? [];
  if (!detail) return;
  throw commandFailure(
    `The ${channel} ${headline}`,
    commands,
    detail.map((line) => (/^[-+ ] /.test(line) ? line : line.replace(/\b([Tt]he) file\b/g, `$1 ${channel}`))),
  );
}

/** No command wrote anything at all. */
export async function assertNoOutput(workspace: Workspace, channel: Channel = 'output'): Promise<void> {
  const session = workspace.state(Session);
  await settle(workspace, [session.last, ...session.commands]);
  const noisy = session.commands.filter((command) => outputOf(workspace, [command], channel).length > 0);
  if (noisy.length > 0) throw commandFailure(`The ${channel} should be empty`, noisy);
}

/** Some command's output matches the regular expression, in Ruby's syntax; with `not`, none does. */
export async function assertOutputMatches(workspace: Workspace, expression: Text, { not = false } = {}): Promise<void> {
  const regexp = parseRubyRegExp(expression, { isForbidden: not });
  const session = workspace.state(Session);
  // One command at a time, so that the heap never holds the text of all.
  const find = (commands: Command[]): { command: Command; shown: string } | undefined => {
    for (const command of commands) {
      const text = decodeRaw(outputOf(workspace, [command], 'output'));
      // Its final newline counts only for an expression that asks for one.
      const found = regexp.find([withoutFinalNewline(text), ...(/\\n|\\R|\n/.test(regexp.shown) ? [text] : [])]);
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
  if (!Number.isInteger(status))
    throw new FsUsageError(`An exit status is a whole number, and this is ${typeof status}.`);
  const command = workspace.state(Session).last;
  await settle(workspace, [command]);
  if (command.status !== undefined && (command.status === status) !== not) return;
  throw commandFailure(
    `The command ${endOf(command)}, expected ${not ? 'any exit status but' : 'exit status'} ${status}`,
    [command],
  );
}

/** Waits until the command started last has written the text. Fails as soon as it exits without. */
export async function waitForOutput(workspace: Workspace, text: Text): Promise<void> {
  const command = workspace.state(Session).last;
  const expected = new ExpectedText(text, OUTPUT_TEXT);
  const seconds = workspace.state(Session).seconds;
  for (const deadline = now() + seconds * 1000; ; await sleep(20)) {
    const ended = command.status !== undefined;
    const output = sourceOf(outputOf(workspace, [command], 'output'), 'output');
    if (await contains(output, expected, ignoredIn(workspace).foldLineEndings)) return;
    requireWhole([command], 'output');
    if (ended) throw commandFailure(`The command ended before its output contained ${expected.shown}`, [command]);
    if (now() > deadline)
      throw commandFailure(
        `The wait timed out: the output did not contain ${expected.shown} within ${count(seconds, 'second')}`,
        [command],
      );
  }
}
