import { FsAssertionError, FsUsageError } from '../../../core/util/errors';
import { inMiB, limits } from '../../../core/util/limits';
import { now, sleep } from '../../../core/util/pacing';
import { isUpdating } from '../../update/mode';
import { unexpanded, type Text } from '../../../core/util/variables';
import { count } from '../../../core/util/words';
import { mapLiterals } from '../../../core/match/text/placeholders';
import { sourceOfBytes, type Source } from '../../../core/match/text/source';
import { contains, equals, findInAnyReading } from '../../../core/match/text/match-text';
import { ExpectedText, type SearchTerm } from '../../../core/match/text/expected-text';
import { lineDiff } from '../../../core/match/report/line-diff';
import { describeFinding, readAs, waysToWrite } from '../../../core/match/report/readings';
import type { Workspace } from '../../../core/workspace/workspace';
import { offeringText } from '../../../core/steps/accepting';
import { describeInequality, describeNearMiss } from '../../../core/steps/content/assert-content';
import { assertTextSnapshot } from '../../snapshots/text';
import { retryDeadline, mustHold } from '../../../core/steps/waiting/within';
import type { Command } from '../command';
import { commandFailure } from '../failure';
import { Session } from '../session';
import type { Screen, ScreenText } from './screen';
import { warnOfDoubt } from '../../../core/steps/doubt';
import type { Reading } from '../../../core/match/readings';
import { captureIn } from '../../../core/steps/capturing';

const STILL_MS = 500;
const POLL_MS = 10;

/** Builds the error lazily, since most mismatches are gone by the next poll. */
type Mismatch = () => Promise<Error> | Error;

interface Check {
  /** Wait until the screen stops changing, since a half-drawn one would prove nothing. */
  needsStill?: boolean;
  needsUntruncated?: boolean;
  mismatchIn(
    text: ScreenText,
    fail: (headline: string, detail: string[]) => FsAssertionError,
  ): Promise<Mismatch | undefined>;
}

function lastOnTerminal(workspace: Workspace): [Command, Screen] {
  const session = workspace.state(Session);
  const command = session.commands.findLast(({ screen }) => screen);
  if (command) session.noteOutputChecked(command);
  if (command) return [command, command.screen!];
  throw new FsUsageError('There is no screen: no command has been run "in a terminal" in this scenario.');
}

function whyUnsettled({ activity }: Screen, stillSince: number): string | undefined {
  if (!activity.hasDrawn) return 'the program has drawn nothing';
  if (!activity.hasReacted) return 'the program has shown no reaction to the last key';
  return now() - stillSince < STILL_MS ? `it has not been still for ${STILL_MS / 1000} seconds` : undefined;
}

function truncationFailure(command: Command): Error {
  const kept = `${count(limits.scrollbackRows, 'row')} that scrolled off, from ${inMiB(limits.commandOutputBytes)} of output`;
  return commandFailure(`The screen is past the limit of what is kept (${kept}), so it cannot be checked`, [command]);
}

/** Polls until the check holds, the command has ended, or the time is up. */
async function watchScreen(workspace: Workspace, { needsStill, needsUntruncated, mismatchIn }: Check): Promise<void> {
  const [command, screen] = lastOnTerminal(workspace);
  const { seconds } = workspace.state(Session);
  const outerDeadline = retryDeadline(workspace);
  const deadline = outerDeadline ?? now() + seconds * 1000;
  const waited = (): string =>
    command.status === undefined && outerDeadline === undefined ? `After ${count(seconds, 'second')}: ` : '';
  const fail = (headline: string, detail: string[]): FsAssertionError =>
    commandFailure(waited() + headline, [command], detail);
  let last: { text: ScreenText; mismatch?: Mismatch } | undefined;
  let stillSince = 0;
  for (; ; await sleep(POLL_MS)) {
    const hasEnded = command.status !== undefined;
    await screen.caughtUp();
    if (needsUntruncated && screen.isTruncated) throw truncationFailure(command);
    const text = screen.text();
    const { lastOutputAt } = screen.activity;
    if (text.lines !== last?.text.lines) stillSince = lastOutputAt;
    const unsettled = needsStill && !hasEnded && !mustHold(workspace) ? whyUnsettled(screen, stillSince) : undefined;
    last = text === last?.text ? last : { text, mismatch: await mismatchIn(text, fail) };
    if (!last.mismatch && !unsettled) return;
    if (hasEnded || now() > deadline) {
      if (screen.isTruncated) throw truncationFailure(command);
      throw last.mismatch ? await last.mismatch() : fail(`The screen cannot be checked yet: ${unsettled}`, []);
    }
    workspace.writer.checkOpen();
  }
}

const sourceOf = (text: string): Source => sourceOfBytes(Buffer.from(text), 'the screen');
const ofScreen = (lines: string[]): string[] =>
  lines.map((line) => (/^[-+ ] /.test(line) ? line : line.replace(/\b([Tt]he) file\b/g, '$1 screen')));

/** The screen has no trailing spaces, so those of the text must not keep it from being found. */
function expecting(given: Text, whole: boolean): { expected: ExpectedText; viewsOf(text: ScreenText): Source[] } {
  const text = unexpanded(given);
  const beforeBreak = text.escapes === 'read' ? / +(?=\n|\\n)/g : / +(?=\n)/g;
  const inner = mapLiterals(text.typed, (literal) => literal.replace(beforeBreak, ''));
  const finalSpaces = / *$/.exec(inner)![0];
  const isLines = whole || (text.escapes === 'read' ? /\n|\\n/ : /\n/).test(inner);
  const typed = isLines ? inner.slice(0, inner.length - finalSpaces.length) : inner;
  const padded = (view: string): string[] => (isLines || finalSpaces === '' ? [] : [view.replace(/$/gm, finalSpaces)]);
  const expected = new ExpectedText({ ...text, typed }, { alsoPlain: true, dropsFinalNewline: whole, whole });
  // The last line of a screen ends too.
  const end = !whole && expected.pattern.suffix.endsWith('\n') ? '\n' : '';
  return {
    expected,
    viewsOf: ({ lines, rows }) =>
      [...new Set([lines, rows])].flatMap((view) => [view + end, ...padded(view)]).map(sourceOf),
  };
}

async function captureOnScreen(
  workspace: Workspace,
  expected: ExpectedText,
  view: Source,
  occurrence?: number,
): Promise<undefined> {
  if (expected.pattern.hasCaptures) await captureIn(workspace, expected, view, { where: 'the screen', occurrence });
}

export async function assertScreenContains(workspace: Workspace, given: Text): Promise<void> {
  const { expected, viewsOf } = expecting(given, false);
  await watchScreen(workspace, {
    async mismatchIn(text, fail) {
      for (const view of viewsOf(text))
        if (await contains(view, expected, false)) return captureOnScreen(workspace, expected, view, 1);
      return async () =>
        fail(
          `The screen does not contain ${expected.shown}`,
          ofScreen(await describeNearMiss(sourceOf(text.lines), expected, false)),
        );
    },
  });
}

export async function assertScreenLacks(workspace: Workspace, given: Text): Promise<void> {
  const { expected, viewsOf } = expecting(given, false);
  const headline = `The screen should not contain ${expected.shown}`;
  async function find(text: ScreenText, readings: Reading<SearchTerm>[]): Promise<string[] | undefined> {
    for (const view of viewsOf(text)) {
      const { finding, ambiguities = [] } = (await findInAnyReading(view, readings, false)) ?? {};
      if (finding) return [`  ${describeFinding(finding)}${readAs(ambiguities)}`, ...waysToWrite(ambiguities)];
    }
    return undefined;
  }
  const readings = expected.readings();
  await watchScreen(workspace, {
    needsStill: true,
    needsUntruncated: true,
    async mismatchIn(text, fail) {
      const detail = await find(text, readings);
      return detail && (() => fail(headline, detail));
    },
  });
  const [command, screen] = lastOnTerminal(workspace);
  const doubt = await find(screen.text(), expected.doubts());
  if (doubt) warnOfDoubt(workspace, commandFailure(headline, [command], doubt));
}

async function describeDifference(actual: string, expected: ExpectedText): Promise<string[]> {
  const { literal } = expected.pattern;
  if (literal === undefined || expected.flaw)
    return ofScreen(await describeInequality(sourceOf(actual), expected, false));
  return lineDiff(literal && `${literal}\n`, actual && `${actual}\n`);
}

export async function assertScreenIs(workspace: Workspace, given: Text): Promise<void> {
  const { expected, viewsOf } = expecting(given, true);
  await watchScreen(workspace, {
    // Every screen starts out empty.
    needsStill: await equals(sourceOf(''), expected, false),
    needsUntruncated: true,
    async mismatchIn(text, fail) {
      for (const view of viewsOf(text))
        if (await equals(view, expected, false)) return captureOnScreen(workspace, expected, view);
      return async () => {
        const detail = await describeDifference(text.lines, expected);
        const error = fail('The screen is not the expected text (- expected, + actual)', detail);
        const check = { subject: 'The screen', dropsFinalNewline: true, dropsTrailingSpaces: true };
        return offeringText(error, workspace, { text: given, expected, actual: sourceOf(text.lines), ...check });
      };
    },
  });
}

export async function assertScreenSnapshot(workspace: Workspace, snapshot: string): Promise<void> {
  const compare = ({ lines }: ScreenText): Promise<void> =>
    assertTextSnapshot(workspace, Buffer.from(`${lines}\n`), 'The screen', snapshot);
  // A snapshot is recorded from a screen that has stopped changing, so it is compared with such a screen too.
  const settled = { needsStill: true, needsUntruncated: true };
  if (isUpdating()) {
    await watchScreen(workspace, { ...settled, mismatchIn: async () => undefined });
    return compare(lastOnTerminal(workspace)[1].text());
  }
  await watchScreen(workspace, {
    ...settled,
    mismatchIn: (text, fail) =>
      compare(text).then(
        () => undefined,
        (error: unknown) => {
          if (!(error instanceof FsAssertionError)) throw error;
          const [headline, , ...detail] = error.message.split('\n');
          return () => fail(headline!, detail);
        },
      ),
  });
}
