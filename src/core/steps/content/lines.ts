// Whole lines, in any order: for what is written by workers, or in the order of a directory's listing.
import { FsUsageError } from '../../util/errors';
import { Pairing } from '../../util/pairing';
import type { Unexpanded } from '../../util/variables';
import { count, nearest, quote, shorten } from '../../util/words';
import { failure } from '../../match/report/failure';
import { decodeDeclared } from '../../match/text/encodings';
import { ExpectedText } from '../../match/text/expected-text';
import type { Pattern } from '../../match/text/pattern';
import { readWhole } from '../../match/text/source';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { capture } from '../capturing';
import { contentOf } from '../finding/inspect';
import { resolveOne } from '../finding/one';

const MOST_HINTS = 20;

/** A final newline starts no line. */
const linesOf = (text: string): string[] => (text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/));
const show = (text: string): string => quote(shorten(text, 200));

export function expectedLines({ typed, variables }: Unexpanded): Pattern[] {
  if (typed.trim() === '') throw new FsUsageError('There are no lines to look for, so this would check nothing.');
  return linesOf(typed).map((line) => new ExpectedText({ typed: line, variables }, { whole: true }).pattern);
}

/** What goes after the content's name in a failure, and the lines below. Nothing where each line has one of its own. */
export function linesFault(
  workspace: Workspace,
  expected: Pattern[],
  bytes: Buffer,
  where: string,
): [complaint: string, detail: string[]] | undefined {
  const lines = linesOf(decodeDeclared(bytes));
  const positionsOf = new Map(expected.map(({ literal }): [string | undefined, number[]] => [literal, []]));
  lines.forEach((line, position) => positionsOf.get(line)?.push(position));
  const fitting = expected.map((one) =>
    one.literal === undefined ? one.indexesMatching(lines) : positionsOf.get(one.literal)!,
  );
  const pairing = new Pairing<number>();
  const unpaired = [...expected.keys()].filter((i) => !pairing.add(i, fitting[i]!));
  if (unpaired.length === 0) {
    for (const [i, pattern] of expected.entries())
      if (pattern.hasCaptures) capture(workspace, { pattern, text: lines[pairing.itemOf(i)!]!, where });
    return undefined;
  }
  const spare = lines.filter((_, position) => !pairing.isTaken(position));
  const noteOn = (i: number): string => {
    if (fitting[i]!.length > 0)
      return `   (${count(fitting[i]!.length, 'line fits', 'lines fit')}, too few for all that are listed)`;
    const { source } = expected[i]!;
    const near = spare.find((line) => source !== '' && line.includes(source)) ?? nearest(source, spare);
    return near === undefined ? '' : `   (nearest: ${show(near)})`;
  };
  return [
    `lacks ${unpaired.length} of ${count(expected.length, 'whole line')}`,
    unpaired.map((i, n) => `- ${show(expected[i]!.source)}${n < MOST_HINTS ? noteOn(i) : ''}`),
  ];
}

export async function assertLines(given: Location, text: Unexpanded): Promise<void> {
  const expected = expectedLines(text);
  const at = await resolveOne(given);
  const fault = linesFault(at.workspace, expected, await readWhole(await contentOf(at)), label(at));
  if (fault) throw failure(`${label(at)} ${fault[0]}`, fault[1]);
}
