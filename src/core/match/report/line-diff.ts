import { diff } from '../../util/libraries';
import { visible } from '../../util/words';
import { lookAlike } from './invisible';

const WIDTH = 160;

/** A line as it is shown, from a column on: escaped, with trailing spaces marked. */
export function showLine(line: string, from = 0): string {
  const shown = visible(line.slice(from, from + WIDTH));
  if (from + WIDTH < line.length) return `${from > 0 ? '…' : ''}${shown}…`;
  return (from > 0 ? '…' : '') + shown.replace(/ +$/, (spaces) => '·'.repeat(spaces.length));
}

/** Where to start showing two long lines, so that their first difference is in view. */
export function columnFor(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return same < WIDTH - 20 ? 0 : same - 40;
}

function showHunk(lines: string[]): string[] {
  const kept = lines.filter((line) => !line.startsWith('\\'));
  const partners = new Map<number, number>();
  for (let i = 0; i < kept.length;) {
    const runOf = (sign: string): number[] => {
      const run = [];
      while (kept[i]?.startsWith(sign)) run.push(i++);
      return run;
    };
    const [removed, added] = [runOf('-'), runOf('+')];
    removed.slice(0, added.length).forEach((at, n) => partners.set(at, added[n]!).set(added[n]!, at));
    runOf(' ');
  }
  return kept.map((line, i) => {
    const [text, partner] = [line.slice(1), kept[partners.get(i) ?? -1]?.slice(1)];
    const alike = line.startsWith('+') && partner !== undefined && lookAlike(partner, text);
    return `${line[0]} ${showLine(text, partner === undefined ? 0 : columnFor(text, partner))}${alike ? `   (differs in ${alike})` : ''}`;
  });
}

/** `-` is expected and `+` is there. */
export function lineDiff(expected: string, actual: string, firstLine = 1): string[] {
  const patch = diff().structuredPatch('', '', expected, actual, '', '', {
    context: 2,
    maxEditLength: 2000,
    timeout: 1000,
  });
  if (patch)
    return patch.hunks.flatMap((hunk) => [`@@ line ${hunk.newStart + firstLine - 1}`, ...showHunk(hunk.lines)]);
  // Too different for a diff in good time: both from where they part.
  const [wanted, found] = [expected.split('\n'), actual.split('\n')];
  const start = found.findIndex((line, i) => line !== wanted[i]);
  const from = start < 0 ? found.length : start;
  const side = (sign: string, lines: string[]): string[] => lines.slice(from, from + 20).map((line) => sign + line);
  return [
    `@@ line ${from + firstLine}`,
    ...showHunk([...side('-', wanted), ...side('+', found)]),
    '(too different to show more)',
  ];
}
