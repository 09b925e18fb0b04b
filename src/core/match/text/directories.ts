// A program can spell a directory in several ways, and a negative must find each.
import type { Variables } from '../../util/variables';
import { otherPathReadings, type PathReading } from './expected-paths';
import type { Pattern } from './pattern';
import { joinPlaceholders } from './placeholders';
import type { Reading } from '../readings';

/** The pattern as it is written, and each other one that its directories give. */
export function withOtherSpellings(
  written: Reading<Pattern>,
  typed: string,
  variables: Variables,
  patternOf: (paths: PathReading) => Pattern,
): Reading<Pattern>[] {
  const readings = [written];
  for (const paths of otherPathReadings(typed, variables)) {
    const value = patternOf(paths);
    const source = joinPlaceholders(value.parts);
    if (readings.some((known) => joinPlaceholders(known.value.parts) === source)) continue;
    readings.push({
      value,
      ambiguities: [...written.ambiguities, ...paths.readAs.map((readAs) => ({ readAs, ways: [] }))],
    });
  }
  return readings;
}
