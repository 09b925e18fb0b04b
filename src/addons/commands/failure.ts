import type { FsAssertionError } from '../../core/util/errors';
import { limits } from '../../core/util/limits';
import { visible, shorten } from '../../core/util/words';
import { failure, indented } from '../../core/match/report/failure';
import { lastLines, lastLinesOfEach } from './last-lines';
import type { Command } from './command';

const LAST_LINES_SHOWN = 30;
// Room for each command's "(N earlier lines)" notes.
const NOTES_LENGTH = 128;

/** A command line, within a sentence. */
export const showLine = (line: string): string => `\`${visible(shorten(line, 80))}\``;

export function describeExit({ status, signal }: Command): string {
  return status === undefined
    ? 'is still running'
    : signal
      ? `was ended by ${signal} (status ${status})`
      : `exited with status ${status}`;
}

/** The rest of a sentence about the command. Undefined where stopping it left nothing running. */
export function describeSurvivor({ survivor, stopError, pid }: Command): string | undefined {
  if (!survivor) return undefined;
  const what =
    survivor === 'program'
      ? `could not be ended, and still runs as process ${pid}`
      : 'has ended, but a process that it started still runs';
  const why = stopError ?? (survivor === 'child' && 'Windows finds children only while their parent runs');
  return why ? `${what} (${visible(why)})` : what;
}

/** What a failure shows of a command, by title. */
function partsOf(command: Command): [title: string, text: Buffer][] {
  if (command.screen) return [['screen', Buffer.from(command.screen.text().lines)]];
  return (['stdout', 'stderr'] as const).map((channel) => [channel, command.written(channel)[0]!]);
}

function describeCommand(command: Command, linesOf: (output: Buffer) => string[], parts = partsOf(command)): string[] {
  const outputs = parts.flatMap(([title, text]) =>
    text.length === 0 ? [`${title}: (empty)`] : [`${title}:`, ...indented(linesOf(text))],
  );
  return [`$ ${visible(command.line)}`, ...indented([`in ${visible(command.cwd)}`, describeExit(command), ...outputs])];
}

/** Every command, with as much of its output as an attachment holds. */
export function transcriptOf(commands: readonly Command[]): string {
  // A check of a terminal's output also sees what was drawn over, so the attachment has both.
  const parts = commands.map((command) =>
    partsOf(command).concat(command.screen ? [['output', command.written('stdout')[0]!]] : []),
  );
  const frames = commands.flatMap((command, i) => describeCommand(command, () => [], parts[i])).join('\n');
  const room = limits.attachmentBytes - frames.length - commands.length * NOTES_LENGTH;
  const shown = lastLinesOfEach(
    parts.flat().map(([, text]) => text),
    room,
  );
  return commands
    .map((command, i) => describeCommand(command, (output) => shown.get(output)!, parts[i]).join('\n'))
    .join('\n\n');
}

/** A failure that shows each command with its directory and the end of its output. More of it is attached. */
export function commandFailure(
  headline: string,
  commands: readonly Command[],
  detail: string[] = [],
): FsAssertionError {
  const budgetFor = ({ screen }: Command): Parameters<typeof lastLines>[1] => ({
    lines: Math.max(LAST_LINES_SHOWN, screen?.size.rows ?? 0),
    lineLength: limits.reportLineLength,
    characters: Infinity,
  });
  const error = failure(
    headline,
    detail,
    ...commands.slice(-5).map((command) => describeCommand(command, (output) => lastLines(output, budgetFor(command)))),
  );
  error.attach('commands', transcriptOf(commands));
  return error;
}
