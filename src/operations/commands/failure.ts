import { limits } from '../../base/limits';
import { visible } from '../../base/words';
import { failure, indented } from '../../report/failure';
import { lastLines, lastLinesOfEach } from '../../report/output';
import type { Command } from './command';

const LAST_LINES_SHOWN = 30;
// For a command's counts of earlier lines.
const NOTES_LENGTH = 128;

export function endOf({ status, signal }: Command): string {
  return status === undefined
    ? 'is still running'
    : signal
      ? `was ended by ${signal} (status ${status})`
      : `exited with status ${status}`;
}

function describeCommand(command: Command, linesOf: (output: Buffer) => string[]): string[] {
  const outputs = (['stdout', 'stderr'] as const).flatMap((channel) => {
    const output = command.written(channel)[0]!;
    return output.length === 0 ? [`${channel}: (empty)`] : [`${channel}:`, ...indented(linesOf(output))];
  });
  return [`$ ${visible(command.line)}`, ...indented([`in ${visible(command.cwd)}`, endOf(command), ...outputs])];
}

/** Every command, with as much of its output as an attachment holds. */
function transcriptOf(commands: readonly Command[]): string {
  const frames = commands.flatMap((command) => describeCommand(command, () => [])).join('\n');
  const room = limits.attachmentBytes - frames.length - commands.length * NOTES_LENGTH;
  const shown = lastLinesOfEach(
    commands.flatMap((command) => command.written('output')),
    room,
  );
  return commands.map((command) => describeCommand(command, (output) => shown.get(output)!).join('\n')).join('\n\n');
}

/** A failure that shows each command with its directory and the end of its output. More of it is attached. */
export function commandFailure(headline: string, commands: readonly Command[], detail: string[] = []): Error {
  const room = { lines: LAST_LINES_SHOWN, lineLength: limits.reportLineLength, characters: Infinity };
  const error = failure(
    headline,
    detail,
    ...commands.slice(-5).map((command) => describeCommand(command, (output) => lastLines(output, room))),
  );
  error.attach('commands', transcriptOf(commands));
  return error;
}
