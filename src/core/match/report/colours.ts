// Colours are laid over a finished message, so that the message itself stays plain for JSON, JUnit and tests of it.
import { visible } from '../../util/words';

export const RED = '\x1b[31m';
export const PLAIN = '\x1b[39m';
const RESET = '\x1b[0m';
const COLOURS: Record<string, string> = { '-': RED, '+': '\x1b[32m', '~': '\x1b[33m' };

/**
 * The colour of each line that tells of a difference. Its sign is in the first column, or in that of a file's own diff.
 * Quoted content and output are indented further, so a "+" of theirs is no sign.
 */
export function coloursOf(lines: readonly string[]): (string | undefined)[] {
  let column = 0;
  return lines.map((line, i) => {
    const indent = Math.max(line.search(/\S/), 0);
    const followsFile = /^~ .* content differs$/.test(lines[i - 1] ?? '');
    if (followsFile || /^ *@@ line \d+$/.test(line)) column = indent;
    else if (indent < column) column = 0;
    return indent === column && line[indent + 1] === ' ' ? COLOURS[line[indent]!] : undefined;
  });
}

/**
 * Cucumber's HTML report turns escape codes into tags, and its older versions escape nothing else. A code straight after
 * "<" or "&" leaves it as text in all of them.
 */
function asInertText(line: string, colour = ''): string {
  const text = visible(line).replace(/[<&]/g, `$&\x1b[1m${RESET}${colour}`);
  return colour ? colour + text + RESET : text;
}

/** A message's differences with escape codes, where it has signs of two kinds to tell apart. */
export function colouredDifferences(message: string): string | undefined {
  const sections = message
    .split('\n\n')
    .map((section) => section.split('\n'))
    .map((lines) => ({ lines, colours: coloursOf(lines) }))
    .filter(({ colours }) => colours.some(Boolean));
  if (new Set(sections.flatMap(({ colours }) => colours).filter(Boolean)).size < 2) return undefined;
  return sections
    .map(({ lines, colours }) => lines.map((line, i) => asInertText(line, colours[i])).join('\n'))
    .join('\n\n');
}
