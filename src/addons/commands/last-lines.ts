// The end of a command's output. Only what is shown is decoded and escaped.
import { decodeRaw } from '../../core/util/raw-text';
import { count, visibleStart } from '../../core/util/words';
import { countLineFeeds } from '../../core/match/text/window';

const LF = 0x0a;
const LONGEST_CHARACTER_BYTES = 4;
// Charged for each line, so that a flood of empty lines also uses up the budget.
const LINE_COST = 16;

interface Budget {
  lines: number;
  lineLength: number;
  characters: number;
}

/** As many of the last lines as there is room for, after a count of the others. */
export function lastLines(output: Buffer, budget: Budget): string[] {
  const lines: string[] = [];
  let end = output.at(-1) === LF ? output.length - 1 : output.length;
  for (let left = budget.characters; end >= 0 && left > 0 && lines.length < budget.lines;) {
    const start = end === 0 ? 0 : output.lastIndexOf(LF, end - 1) + 1;
    const length = Math.min(budget.lineLength, left);
    const head = output.subarray(start, Math.min(end, start + (length + 1) * LONGEST_CHARACTER_BYTES));
    const line = visibleStart(decodeRaw(head), length);
    lines.push(line);
    left -= line.length + LINE_COST;
    end = start - 1;
  }
  if (end >= 0) lines.push(`(${count(countLineFeeds(output, end) + 1, 'earlier line')})`);
  return lines.reverse();
}

/** The end of each output, within one total. The short ones leave what they do not need to the long ones. */
export function lastLinesOfEach(outputs: readonly Buffer[], characters: number): Map<Buffer, string[]> {
  const shown = new Map<Buffer, string[]>();
  let left = characters;
  for (const [i, output] of outputs.toSorted((a, b) => a.length - b.length).entries()) {
    const share = Math.floor(left / (outputs.length - i));
    const lines = lastLines(output, { lines: Infinity, lineLength: share, characters: share });
    left -= lines.reduce((sum, { length }) => sum + length + LINE_COST, 0);
    shown.set(output, lines);
  }
  return shown;
}
