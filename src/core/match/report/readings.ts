import { shorten, visible } from '../../util/words';
import type { Finding } from '../text/search';
import type { Ambiguity } from '../readings';

/** A suffix such as " (read as a glob)" for a line of a report. It is empty for the literal reading. */
export function readAs(ambiguities: Ambiguity[]): string {
  return ambiguities.length === 0 ? '' : ` (read ${ambiguities.map((ambiguity) => ambiguity.readAs).join(', and ')})`;
}

export function waysToWrite(ambiguities: Ambiguity[]): string[] {
  const ways = [...new Map(ambiguities.flatMap(({ ways }) => ways).map((way) => [way.join('\0'), way])).values()];
  if (ways.length === 0) return [];
  const width = Math.max(...ways.map(([meaning]) => meaning.length));
  return [
    'This can be read in more than one way. Write the one that you mean:',
    ...ways.map(
      ([meaning, spelling]) => `  ${visible(`${meaning}:`.padEnd(width + 1))} ${visible(shorten(spelling, 300))}`,
    ),
  ];
}

/** Where a forbidden text was found, or why its absence cannot be shown. */
export function describeFinding(finding: Finding): string {
  if (finding.result !== 'found')
    return 'it is not UTF-8, and its encoding cannot be told from its bytes, so the text may be there';
  const where = finding.line === undefined ? '' : `line ${finding.line}: ${visible(shorten(finding.excerpt!, 300))}`;
  return finding.encoding === 'UTF-8'
    ? where
    : [`found in the encoding ${finding.encoding}`, where].filter(Boolean).join(', ');
}

/** For a positive check that failed, and would hold in the reading that has these ambiguities. */
export function otherReadingHint(ambiguities: Ambiguity[] = []): string[] {
  return ambiguities.length === 0
    ? []
    : [`It holds in another reading${readAs(ambiguities)}.`, ...waysToWrite(ambiguities)];
}
