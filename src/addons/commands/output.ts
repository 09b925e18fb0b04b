import { isAruba } from './options';
import { FsUsageError } from '../../core/util/errors';
import { decodeRaw } from '../../core/util/raw-text';
import { unexpanded, type Text } from '../../core/util/variables';
import { count, quote, shorten } from '../../core/util/words';
import { foldText } from '../../core/match/text/line-endings';
import { sourceOfBytes } from '../../core/match/text/source';
import { readArubaEscapes } from './aruba-text';
import { equalInAnyReading, equals, findInAnyReading } from '../../core/match/text/match-text';
import type { ExpectedText } from '../../core/match/text/expected-text';
import { lineEndingNotes } from '../../core/match/report/invisible';
import { lineDiff } from '../../core/match/report/line-diff';
import { describeFinding, readAs, waysToWrite } from '../../core/match/report/readings';
import type { Workspace } from '../../core/workspace/workspace';
import { offeringText } from '../../core/steps/accepting';
import { describeInequality, describeNearMiss, describeEqualReading } from '../../core/steps/content/assert-content';
import { retryDeadline } from '../../core/steps/waiting/within';
import type { Channel, Command } from './command';
import { commandFailure, describeExit } from './failure';
import { Output, type View, type WhichOutput } from './output-views';
import { awaitEnd, requireOwnStatus } from './run';
import { Session } from './session';
import { loadOnUse } from '../../core/util/load-on-use';
import { warnOfOtherFailure } from './doubts';
import { isDoubtful } from '../../core/match/readings';
import { warnOfDoubt } from '../../core/steps/doubt';
import { SHOWN_BYTES } from '../../core/match/report/failure';

const { forbiddenText } = loadOnUse(
  () => require('../../core/steps/content/forbidden-text') as typeof import('../../core/steps/content/forbidden-text'),
);
const { parseRubyRegExp } = loadOnUse(() => require('./ruby-regexp') as typeof import('./ruby-regexp'));

interface OutputOptions extends WhichOutput {
  not?: boolean;
  /** The whole of it, but for one final newline. */
  exactly?: boolean;
}

/** What is wrong, in the sections of a message. */
type Mismatch = [complaint: string, detail: string[], isDoubt?: boolean];

/** Gives nothing where the check holds. */
type Check = (output: Output, expected: ExpectedText, text: Text) => Promise<Mismatch | undefined>;

const show = (text: string): string => quote(shorten(text, 120));

function endingNotes(wanted: string, actual: Buffer): string[] {
  return wanted.includes('\n') ? lineEndingNotes(wanted, actual) : [];
}

/** Text with Aruba's escapes is explained as Aruba reads it, or each of them would be a difference. */
async function describeDifference(
  output: Output,
  { pattern: ours, alternative: asAruba, flaw }: ExpectedText,
): Promise<string[]> {
  const pattern = asAruba ?? ours;
  const { trimmed: actual } = asAruba ? output.asArubaSees(output.aruba!) : output.plain();
  if (pattern.literal === undefined || flaw || actual.length >= SHOWN_BYTES)
    return describeInequality(sourceOfBytes(actual), { pattern, flaw }, output.fold);
  const lines = (whole: string): string => whole && `${whole}\n`;
  const wanted = output.fold ? foldText(pattern.literal) : pattern.literal;
  return [...endingNotes(wanted, actual), ...lineDiff(lines(wanted), lines(decodeRaw(actual)))];
}

const isExactly: Check = async (output, expected, text) => {
  const [, view] = (await output.find(({ trimmed }) => equals(output.source(trimmed), expected, output.fold))) ?? [];
  if (view) return void (await output.capture(expected, view.trimmed));
  const inAnyReading = ({ trimmed }: View) => equalInAnyReading(output.source(trimmed), expected, output.fold);
  return [
    'is not the expected text (- expected, + actual)',
    [
      ...(await describeDifference(output, expected)),
      ...(await describeEqualReading(output.source(output.plain().trimmed), expected, output.fold)),
      ...(await output.colourNotes(text, inAnyReading, { whole: true })),
    ],
  ];
};

const isNotExactly: Check = async (output, expected, text) => {
  for (const readings of [expected.readings(), expected.doubts()]) {
    const inAnyReading = ({ trimmed }: View) =>
      equalInAnyReading(output.source(trimmed), expected, output.fold, readings);
    const [ambiguities, view] = (await output.findForbidden(text, inAnyReading, { whole: true })) ?? [];
    if (!ambiguities) continue;
    const complaint = `should not be exactly ${expected.shown}${readAs([...ambiguities, ...view!.ambiguities])}`;
    return [complaint, waysToWrite(ambiguities), isDoubtful({ ambiguities })];
  }
  return undefined;
};

const has: Check = async (output, expected, text) => {
  if (await output.contains(expected)) return undefined;
  const { bytes } = output.plain();
  const inAnyReading = (view: View) => findInAnyReading(output.source(view.bytes), expected.readings(), output.fold);
  return [
    `does not contain ${expected.shown}`,
    [
      ...(output.fold ? [] : endingNotes(expected.pattern.source, bytes)),
      ...(await describeNearMiss(output.source(bytes), expected, output.fold)),
      ...(await output.colourNotes(text, inAnyReading)),
    ],
  ];
};

const lacks: Check = async (output, expected, text) => {
  const forbidden = forbiddenText(output.workspace, expected);
  // Aruba drops the final newline. Elsewhere it counts, and `\z` still matches before it.
  const inAnyReading = async ({ bytes, trimmed }: View) =>
    (await forbidden.findIn(output.source(trimmed))) ??
    (output.aruba || bytes === trimmed ? undefined : forbidden.findIn(output.source(bytes)));
  const findDoubt = () =>
    forbidden.findDoubtIn(
      output.source(output.plain()[output.aruba ? 'trimmed' : 'bytes']),
      output.source(output.unfolded()),
    );
  const [match, view] = (await output.findForbidden(text, inAnyReading)) ?? [await findDoubt()];
  if (!match) return undefined;
  const where = `  ${describeFinding(match.finding)}${readAs([...match.ambiguities, ...(view?.ambiguities ?? [])])}`;
  return [`should not contain ${expected.shown}`, [where, ...waysToWrite(match.ambiguities)], isDoubtful(match)];
};

async function mismatchesIn(output: Output, texts: Text[], { not, exactly }: OutputOptions): Promise<Mismatch[]> {
  const all = texts.map((text) => ({ text, expected: output.expected(text, { whole: exactly }) }));
  await output.settleLast();
  // More output cannot make "contains" false, so a server that still runs need not be waited for.
  const mayPassEarly = !not && !exactly && !output.isComplete;
  const open: typeof all = [];
  for (const one of all) if (!mayPassEarly || !(await output.contains(one.expected))) open.push(one);
  if (open.length > 0) await output.settle();

  const check = exactly ? (not ? isNotExactly : isExactly) : not ? lacks : has;
  const mismatches: (Mismatch | undefined)[] = [];
  for (const { expected, text } of open) mismatches.push(await check(output, expected, text));
  const found = mismatches.filter((mismatch) => mismatch !== undefined);
  const failures = found.filter(([, , isDoubt]) => !isDoubt);
  if (failures.length === 0)
    for (const [complaint, detail] of found) warnOfDoubt(output.workspace, output.failure(complaint, detail));
  return failures;
}

/**
 * Waits for the commands to exit, then looks for the text in what they wrote, without colour codes unless they are kept.
 *
 * @example
 * await runCommand(workspace, 'node hello.js');
 * await assertOutput(workspace, 'hello', { channel: 'stdout' });
 */
export async function assertOutput(workspace: Workspace, text: Text, options: OutputOptions = {}): Promise<void> {
  const output = Output.of(workspace, options);
  const [mismatch] = await mismatchesIn(output, [text], options);
  if (!mismatch) return;
  const error = output.failure(mismatch[0], mismatch[1]);
  if (options.not || !options.exactly) throw error;
  throw offeringText(error, workspace, {
    text,
    expected: output.expected(text, { whole: true }),
    actual: output.source(output.plain().trimmed),
    subject: `The ${output.name}`,
    dropsFinalNewline: true,
    colours: workspace.state(Session).keepsColours ? 'kept' : 'dropped',
  });
}

/** @internal Each of the texts is somewhere in the output; with `not`, none is. */
export async function assertOutputLines(workspace: Workspace, given: Text[], options: OutputOptions): Promise<void> {
  const output = Output.of(workspace, options);
  const lines = given.filter((line) => unexpanded(line).typed !== '');
  if (lines.length === 0) throw new FsUsageError('The table has no text, so this would check nothing.');
  const mismatches = await mismatchesIn(output, lines, options);
  if (mismatches.length > 0)
    throw output.failure(
      `${options.not ? 'has' : 'lacks'} ${mismatches.length} of ${count(lines.length, 'line')}`,
      mismatches.flatMap(([complaint, detail]) => [`- It ${complaint}`, ...detail]),
    );
}

/** Aruba also counts a lone newline as empty. */
function isEmpty(output: Output): boolean {
  return output.plain().bytes.length === 0 || (!!output.aruba && output.asArubaSees(output.aruba).trimmed.length === 0);
}

/** @internal No command wrote anything; with `not`, some command did. */
export async function assertOutputEmpty(workspace: Workspace, options: OutputOptions): Promise<void> {
  const output = Output.of(workspace, options);
  const noisy = () => output.ofEachCommand().flatMap((one) => (isEmpty(one) ? [] : one.commands));
  await output.settleLast();
  if (noisy().length === 0) await output.settle();
  const commands = noisy();
  if (options.not && commands.length === 0) throw output.failure('should not be empty');
  if (!options.not && commands.length > 0) throw output.failure('should be empty', [], commands);
}

/**
 * No command wrote anything at all.
 *
 * @example
 * await runCommand(workspace, 'node hello.js');
 * await assertNoOutput(workspace, 'stderr');
 */
export async function assertNoOutput(workspace: Workspace, channel: Channel = 'output'): Promise<void> {
  await assertOutputEmpty(workspace, { channel });
}

/**
 * Some command's output matches the regular expression, in Ruby's syntax; with `not`, none does.
 *
 * @example
 * await runCommand(workspace, 'node hello.js');
 * await assertOutputMatches(workspace, '^hel+o$');
 */
export async function assertOutputMatches(
  workspace: Workspace,
  expression: Text,
  { not = false, ...which }: Omit<OutputOptions, 'exactly'> = {},
): Promise<void> {
  const alsoRead = isAruba(workspace) ? readArubaEscapes : undefined;
  const regexp = parseRubyRegExp(expression, { isForbidden: not, alsoRead });
  const output = Output.of(workspace, which);
  // Its final newline counts only for an expression that asks for one. A lone newline asks for a second line.
  const asksForNewline =
    /\\n|\\R|\n/.test(regexp.shown) && !/^(?:\\r\?)?(?:\\n|\\R)$/.test(unexpanded(expression).typed);
  const search = ({ bytes, trimmed }: View): string | undefined => {
    const found = regexp.find([decodeRaw(trimmed)]) ?? (asksForNewline ? regexp.find([decodeRaw(bytes)]) : undefined);
    return found && show(found.match);
  };
  // One command at a time, so that the heap never holds the text of all.
  const each = output.ofEachCommand();
  await output.settleLast();
  // Output that is complete can pass at once, and is not searched again.
  const complete = not ? [] : each.filter(({ isComplete }) => isComplete);
  for (const one of complete) if (await one.find(search)) return;
  await output.settle();
  for (const one of each.filter((other) => !complete.includes(other))) {
    const [shown, view] = (await (not ? one.findForbidden(expression, search) : one.find(search))) ?? [];
    if (shown && !not) return;
    if (shown) throw one.failure(`should not match ${regexp.shown}, but has ${shown}${readAs(view!.ambiguities)}`);
  }
  if (!not) throw output.failure(`does not match ${regexp.shown}`, await output.colourNotes(expression, search));
}

/**
 * Waits for the command started last to exit, or for the last one that was started with the line `from`.
 *
 * @example
 * await runCommand(workspace, 'node hello.js');
 * await assertExitStatus(workspace, 0);
 */
export async function assertExitStatus(
  workspace: Workspace,
  status: number,
  options: Pick<OutputOptions, 'not' | 'from'> = {},
): Promise<void> {
  const command = await requireStatus(workspace, status, options);
  if (options.not && status === 0) warnOfOtherFailure(workspace, command);
}

/** @internal For a step that goes on to check the output, which tells one failure from another. */
export async function requireStatus(
  workspace: Workspace,
  status: number,
  { not = false, from }: Pick<OutputOptions, 'not' | 'from'>,
): Promise<Command> {
  if (!Number.isInteger(status))
    throw new FsUsageError(`An exit status is a whole number, and this is ${typeof status}.`);
  const session = workspace.state(Session);
  const command = from === undefined ? session.defaultForExitStatus : session.named(from);
  session.statusChecked.add(command);
  if (retryDeadline(workspace) === undefined) await awaitEnd(workspace, command);
  if (not) requireOwnStatus(workspace, command);
  if (command.status !== undefined && (command.status === status) !== not) return command;
  throw commandFailure(
    `The command ${describeExit(command)}, expected ${not ? 'any exit status but' : 'exit status'} ${status}`,
    [command],
  );
}

/** @internal For the rest of the scenario. */
export function keepColourCodes(workspace: Workspace): void {
  workspace.state(Session).keepsColours = true;
}
