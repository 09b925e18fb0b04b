// Cucumber prints a failure all in red. This recolours ours on their way to the terminal, so no report file gets a code,
// and where Cucumber has chosen no colour there is none.
import { stripVTControlCharacters } from 'node:util';
import { coloursOf, PLAIN, RED } from '../../match/report/colours';
import { onFailedStep, type Helpers } from './internals';

const NAME = 'FsAssertionError';

/** The lines of each message, by its first. */
const messages = new Map<string, string[][]>();
let isWatching = false;

function remember(message: string): void {
  const lines = message.trimEnd().split('\n');
  const headline = lines[0]!.trim();
  if (coloursOf(lines).some(Boolean)) messages.set(headline, [...(messages.get(headline) ?? []), lines]);
}

function recoloured(output: string): string {
  const lines = output.split('\n');
  const plain = lines.map((line) => stripVTControlCharacters(line).trim());
  for (const [start, first] of plain.entries()) {
    const message = messages
      .get(first.replace(`${NAME}: `, ''))
      ?.findLast((candidate) => candidate.every((line, i) => i === 0 || line.trim() === plain[start + i]));
    coloursOf(message ?? []).forEach((colour, i) => {
      if (i > 0) lines[start + i] = lines[start + i]!.replace(RED, colour ?? PLAIN);
    });
  }
  return lines.join('\n');
}

/** Before the formatters are made, since each keeps the `write` that it finds. */
export function colourFailures(helpers: Helpers | undefined): void {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (isWatching || (NO_COLOR && FORCE_COLOR === undefined)) return;
  isWatching = onFailedStep(helpers, ({ type, message }) => type?.endsWith(NAME) && message && remember(message));
  if (!isWatching) return;
  const write = process.stdout.write.bind(process.stdout) as (...args: unknown[]) => boolean;
  process.stdout.write = (chunk: unknown, ...rest: unknown[]) =>
    write(messages.size > 0 && typeof chunk === 'string' && chunk.includes(RED) ? recoloured(chunk) : chunk, ...rest);
}
