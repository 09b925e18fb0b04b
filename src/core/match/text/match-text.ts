// Compares content with expected text, in each reading of that text.
import { decodeRaw, encodeRaw } from '../../util/raw-text';
import { compareContent } from './equality';
import { foldText } from './line-endings';
import type { Pattern } from './pattern';
import { search, type Finding } from './search';
import { readWhole, sourceOfBytes, type Source } from './source';
import type { Ambiguity, Reading } from '../readings';
import type { ExpectedText, SearchTerm } from './expected-text';

/** The forbidden text is there, or cannot be shown not to be. */
export interface ForbiddenMatch {
  finding: Finding;
  ambiguities: Ambiguity[];
}

export async function isFoundIn(source: Source, pattern: Pattern, foldLineEndings: boolean): Promise<boolean> {
  return (await search(source, pattern, { foldLineEndings, thorough: false })).result === 'found';
}

export async function contains(source: Source, { accepted }: ExpectedText, foldLineEndings: boolean): Promise<boolean> {
  for (const pattern of accepted) if (await isFoundIn(source, pattern, foldLineEndings)) return true;
  return false;
}

export async function findInAnyReading(
  source: Source,
  readings: Reading<SearchTerm>[],
  foldLineEndings: boolean,
): Promise<ForbiddenMatch | undefined> {
  for (const { value, ambiguities } of readings) {
    if (value.anyLineEnding && foldLineEndings) continue;
    const options = { foldLineEndings: foldLineEndings || value.anyLineEnding, thorough: true };
    const finding = await search(source, value.pattern, options);
    if (finding.result !== 'absent') return { finding, ambiguities };
  }
  return undefined;
}

export async function matchesWhole(source: Source, pattern: Pattern, foldLineEndings: boolean): Promise<boolean> {
  if (pattern.literal !== undefined)
    return !(await compareContent(sourceOfBytes(encodeRaw(pattern.literal)), source, foldLineEndings));
  const text = decodeRaw(await readWhole(source));
  if (!foldLineEndings || text.includes('\0')) return pattern.matchesWhole(text);
  return pattern.mapLiterals(foldText).matchesWhole(foldText(text));
}

export async function equals(source: Source, { accepted }: ExpectedText, foldLineEndings: boolean): Promise<boolean> {
  for (const pattern of accepted) if (await matchesWhole(source, pattern, foldLineEndings)) return true;
  return false;
}

/** The ambiguities of the first reading in which the content is the text. */
export async function equalInAnyReading(
  source: Source,
  expected: ExpectedText,
  foldLineEndings: boolean,
  readings = expected.readings(),
): Promise<Ambiguity[] | undefined> {
  for (const { value, ambiguities } of readings)
    if (await matchesWhole(source, value.pattern, foldLineEndings || value.anyLineEnding)) return ambiguities;
  return undefined;
}
