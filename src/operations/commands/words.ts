import { FsUsageError } from '../../base/errors';
import { shlex } from '../../base/libraries';
import { unexpanded, type Text } from '../../base/variables';
import { visible } from '../../base/words';

/** A variable's value goes in after the split, so it stays one word whatever it holds. */
export function wordsOf(line: Text): string[] {
  const { typed, variables } = unexpanded(line);
  const values = ['$'];
  const marked = variables.expand(typed, (value) => `\0${values.push(value) - 1}\0`, '\x000\0');
  const { split } = shlex();
  let words: string[];
  try {
    words = split(marked);
  } catch {
    throw new FsUsageError(
      `The command \`${visible(typed)}\` has a quote that is never closed, or ends in a backslash.`,
    );
  }
  if (!words[0]) throw new FsUsageError('The command is empty.');
  return words.map((word) => word.replace(/\0(\d+)\0/g, (_, index: string) => values[Number(index)]!));
}
