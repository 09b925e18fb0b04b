import { now, sleep } from '../../core/util/pacing';
import { decodeRaw } from '../../core/util/raw-text';
import type { Text } from '../../core/util/variables';
import { count } from '../../core/util/words';
import { foldText } from '../../core/match/text/line-endings';
import { findInAnyReading, contains } from '../../core/match/text/match-text';
import type { ExpectedText } from '../../core/match/text/expected-text';
import type { Workspace } from '../../core/workspace/workspace';
import type { Channel, Command } from './command';
import { commandFailure } from './failure';
import { Output, type View, type WhichOutput } from './output-views';
import { Session, type Mark } from './session';
import { remembered } from '../../core/util/lazy';
import { describeNearMiss } from '../../core/steps/content/assert-content';
import { ANSWER_MS } from './doubts';

/** For each stream, how many occurrences of a text earlier waits have consumed. */
type Taken = Map<Channel, number>;

interface Progress {
  taken: Taken;
  /** The command's mark at the last wait. */
  seen?: Mark;
  /** Where the counting starts. */
  from?: Mark;
}

/**
 * Occurrences are counted, and no position is kept: the streams grow apart, a placeholder's match may grow, and a wait for
 * another text must not use this one up.
 */
class Waits {
  private readonly byCommand = new Map<Command, Map<string, Progress>>();
  private readonly session: Session;

  constructor(workspace: Workspace) {
    this.session = workspace.state(Session);
  }

  /** After a change or input since the last wait for this text, only what came after that counts. */
  for(command: Command, { pattern }: ExpectedText): Progress {
    const { marks } = this.session;
    const latest = marks.get(command);
    marks.set(command, latest);
    const byText = remembered(this.byCommand, command, () => new Map<string, Progress>());
    const progress = remembered(byText, pattern.source, (): Progress => ({ taken: new Map(), seen: latest }));
    if (progress.seen !== latest) Object.assign(progress, { taken: new Map(), seen: latest, from: latest });
    return progress;
  }
}

async function occurs(stream: Output, expected: ExpectedText, times: number): Promise<boolean> {
  if (times === 1) return stream.contains(expected);
  const patterns = expected.accepted.map((pattern) => (stream.fold ? pattern.mapLiterals(foldText) : pattern));
  const found = await stream.find(({ bytes }) => {
    const text = decodeRaw(bytes);
    return patterns.some((pattern) => pattern.occurs(text, times));
  });
  if (found) await stream.capture(expected, found[1].bytes, times);
  return !!found;
}

/** Consumes the next occurrence of the text. False where there is none yet. */
async function takeOccurrence(output: Output, expected: ExpectedText, taken: Taken): Promise<boolean> {
  const streams = output.ofEachStream();
  for (const stream of streams) {
    const times = (taken.get(stream.channel) ?? 0) + 1;
    if (!(await occurs(stream, expected, times))) continue;
    taken.set(stream.channel, times);
    return true;
  }
  // The text may start in stdout and end in stderr.
  if (streams.length === 1 || taken.size > 0 || !(await output.contains(expected))) return false;
  taken.set('output', 1);
  return true;
}

/** The text may be there from the command's start, while the step means a watcher's answer to the change. */
async function untilSaidAgain(output: Output, expected: ExpectedText, progress: Progress): Promise<void> {
  const isIn = (part: Output): Promise<boolean> => contains(part.source(part.plain().bytes), expected, part.fold);
  if (!(await isIn(output))) return;
  const deadline = now() + ANSWER_MS;
  while (!(await isIn(output.after(progress.seen)))) {
    if (now() > deadline || !output.isRunning)
      return output.workspace.warn(
        `the wait for ${expected.shown} passes on output from before a step changed a file. ` +
          'If that is meant, wait before the change. If a new one is meant, wait before the change and again after it.',
      );
    await sleep(10);
  }
  if (expected.pattern.hasCaptures) progress.from = progress.seen;
}

/**
 * Waits until the command started last, or the one named by `from`, has written the text. A second wait for the same text
 * needs a later occurrence, from after any change or input between the two. Fails as soon as the command exits without.
 *
 * @example
 * await startCommand(workspace, 'node echo.js');
 * await waitForOutput(workspace, 'Ready');
 */
export async function waitForOutput(
  workspace: Workspace,
  text: Text,
  { seconds = workspace.state(Session).seconds, ...which }: Omit<WhichOutput, 'last'> & { seconds?: number } = {},
): Promise<void> {
  const output = Output.of(workspace, { ...which, last: true });
  const expected = output.expected(text);
  const progress = workspace.state(Waits).for(output.commands[0]!, expected);
  if (progress.seen?.isChange && !progress.from && progress.taken.size === 0)
    await untilSaidAgain(output, expected, progress);
  const { taken, from } = progress;
  const deadline = now() + seconds * 1000;
  let hasEnded: boolean;
  for (let searched = -1; ; await sleep(20)) {
    const { size } = output;
    // Noted before the search, during which more may come.
    const isLate = now() > deadline;
    hasEnded = !output.isRunning;
    if (size > searched && (await takeOccurrence(output.after(from), expected, taken))) return;
    searched = size;
    output.requireUntruncated();
    if (hasEnded || isLate) break;
  }

  const { channel } = output;
  const earlier = [...taken].reduce((sum, [one, times]) => sum + ([one, 'output'].includes(channel) ? times : 0), 0);
  const wanted = `${expected.shown}${earlier > 0 || from ? ' again' : ''}`;
  const inAnyReading = ({ bytes }: View) => findInAnyReading(output.source(bytes), expected.readings(), output.fold);
  throw commandFailure(
    hasEnded
      ? `The command ended before its ${channel} contained ${wanted}`
      : `The wait timed out: the ${channel} did not contain ${wanted} within ${count(seconds, 'second')}`,
    output.commands,
    earlier > 0
      ? [`After ${count(earlier, 'wait')} for this text, this one needs a later occurrence.`]
      : from
        ? [
            'After an earlier wait for this text, a step changed a file or typed. This one needs an occurrence from after that.',
          ]
        : [
            ...(await describeNearMiss(output.source(output.plain().bytes), expected, output.fold)),
            ...(await output.colourNotes(text, inAnyReading)),
          ],
  );
}
