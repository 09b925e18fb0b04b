import { FsUsageError } from '../base/errors';
import { decodeRaw } from '../base/raw-text';
import type { Text } from '../base/variables';
import { quote, shorten, visible } from '../base/words';
import { compareContent } from '../content/equality';
import { foldText } from '../content/line-endings';
import { Pattern } from '../content/pattern';
import { search, type Finding } from '../content/search';
import { readWhole, sourceOfBytes } from '../content/source';
import { extrasOf } from '../filesystems/extras';
import { describeBytes, SHOWN_BYTES } from '../report/bytes';
import { failure } from '../report/failure';
import { describePattern } from '../report/pattern';
import { label, type Location } from '../workspace/location';
import { bytesOf } from './create';
import { ignoredIn } from './ignoring';
import { contentOf } from './inspect';

/** The file's bytes equal these. Line endings are ignored only for a string, and only where the scenario says so. */
export async function assertContent(at: Location, expected: string | Uint8Array): Promise<void> {
  const bytes = bytesOf(expected);
  if (extrasOf(at.fs).shortcuts?.isFileWith(at.path, bytes)) return;
  const isText = typeof expected === 'string';
  const fold = isText && ignoredIn(at.workspace).foldLineEndings;
  const [wanted, actual] = [sourceOfBytes(bytes), await contentOf(at)];
  if (await compareContent(wanted, actual, fold)) {
    throw failure(
      `${label(at)} does not have the expected content (- expected, + actual)`,
      await describeBytes(wanted, actual, fold, !isText),
    );
  }
}

/** The content pattern matches the whole file. */
export async function assertFullyMatches(at: Location, pattern: Text): Promise<void> {
  const parsed = Pattern.parse(pattern);
  if (parsed.literal !== undefined) return assertContent(at, parsed.literal);
  const actual = await contentOf(at);
  const text = decodeRaw(await readWhole(actual));
  const fold = ignoredIn(at.workspace).foldLineEndings && !text.includes('\0');
  if (fold ? parsed.mapLiterals(foldText).matchesWhole(foldText(text)) : parsed.matchesWhole(text)) return;
  throw failure(`${label(at)} does not fully match the pattern`, await describePattern(parsed, actual, true, fold));
}

/** @internal */
export function patternToFind(text: Text | Pattern): Pattern {
  const pattern = text instanceof Pattern ? text : Pattern.parse(text);
  if (pattern.source === '') throw new FsUsageError('The text to look for is empty, so this would check nothing.');
  return pattern;
}

/** @internal */
export function showPattern({ source }: Pattern): string {
  return quote(shorten(source, 120));
}

/** @internal Where a forbidden text was found, or why its absence cannot be shown. */
export function describeFinding(finding: Finding): string {
  if (finding.result !== 'found')
    return 'it is not UTF-8, and its encoding cannot be told from its bytes, so the text may be there';
  const where = finding.line === undefined ? '' : `line ${finding.line}: ${visible(shorten(finding.excerpt!, 300))}`;
  return finding.encoding === 'UTF-8'
    ? where
    : [`found in the encoding ${finding.encoding}`, where].filter(Boolean).join(', ');
}

/** @internal */
export async function assertPatternFound(at: Location, pattern: Pattern): Promise<void> {
  const { foldLineEndings } = ignoredIn(at.workspace);
  const actual = await contentOf(at);
  if ((await search(actual, pattern, { foldLineEndings, thorough: false })).result === 'found') return;
  // A placeholder has the whole file decoded in every encoding, which is too much for a hint about a large one.
  const isCheap = pattern.literal !== undefined || actual.size <= SHOWN_BYTES;
  const other = isCheap ? await search(actual, pattern, { foldLineEndings, thorough: true }) : undefined;
  const note =
    other?.result === 'found' && other.encoding !== 'UTF-8'
      ? [`The text is there in the encoding ${other.encoding}, which the file does not declare.`]
      : [];
  throw failure(`${label(at)} does not contain ${showPattern(pattern)}`, [
    ...note,
    ...(await describePattern(pattern, actual, false, foldLineEndings)),
  ]);
}

/** @internal */
export async function assertPatternAbsent(at: Location, pattern: Pattern): Promise<void> {
  const finding = await search(await contentOf(at), pattern, {
    foldLineEndings: ignoredIn(at.workspace).foldLineEndings,
    thorough: true,
  });
  if (finding.result !== 'absent')
    throw failure(`${label(at)} should not contain ${showPattern(pattern)}`, [`  ${describeFinding(finding)}`]);
}

/** The content pattern is found somewhere in the file. */
export async function assertContains(at: Location, pattern: Text): Promise<void> {
  await assertPatternFound(at, patternToFind(pattern));
}

/** The file exists, and the content pattern is not in it, in any encoding. */
export async function assertNotContains(at: Location, pattern: Text): Promise<void> {
  await assertPatternAbsent(at, patternToFind(pattern));
}
