import { FsAssertionError } from '../../util/errors';
import { encodeRaw } from '../../util/raw-text';
import type { Text } from '../../util/variables';
import { compareContent } from '../../match/text/equality';
import { sourceOfBytes, type Source } from '../../match/text/source';
import type { Notation } from '../../match/values';
import { extrasOf } from '../../filesystem/extras';
import { isDoubtful, type Ambiguity, type Reading } from '../../match/readings';
import { contains, equalInAnyReading, equals, findInAnyReading } from '../../match/text/match-text';
import { ExpectedText, type SearchTerm } from '../../match/text/expected-text';
import { failure, SHOWN_BYTES } from '../../match/report/failure';
import { describeFinding, readAs, waysToWrite, otherReadingHint } from '../../match/report/readings';
import { hasClosingSlash, label, type Location } from '../../workspace/location';
import type { ForbiddenText } from './forbidden-text';
import { warnOfDoubt } from '../doubt';
import { blockWriterOf, offeringText } from '../accepting';
import { resolveOne } from '../finding/one';
import { ignoredIn } from '../comparing/ignoring';
import { contentOf, everyCopyOf } from '../finding/inspect';
import { loadOnUse } from '../../util/load-on-use';
import { captureIn } from '../capturing';

const { withQuotedTextHint } = loadOnUse(
  () => require('../../match/report/invisible') as typeof import('../../match/report/invisible'),
);
const { describePattern } = loadOnUse(
  () => require('../../match/report/pattern') as typeof import('../../match/report/pattern'),
);
const { describeBytes } = loadOnUse(
  () => require('../../match/report/bytes') as typeof import('../../match/report/bytes'),
);
const { forbiddenText } = loadOnUse(() => require('./forbidden-text') as typeof import('./forbidden-text'));

const differsHeadline = (at: Location): string =>
  `${label(at)} does not have the expected content (- expected, + actual)`;

/** @internal For content that has passed. Without `occurrence`, the text is the whole of it. */
export function captureInFile(
  at: Location,
  expected: ExpectedText,
  content: Source,
  occurrence?: number,
): Promise<void> | undefined {
  const fold = ignoredIn(at.workspace).foldLineEndings;
  return expected.pattern.hasCaptures
    ? captureIn(at.workspace, expected, content, { where: label(at), occurrence, fold })
    : undefined;
}

/** @internal Describes how the content differs from the whole of the expected text. */
export async function describeInequality(
  actual: Source,
  { pattern, flaw }: Pick<ExpectedText, 'pattern' | 'flaw'>,
  fold: boolean,
): Promise<string[]> {
  if (pattern.literal === undefined) return describePattern(pattern, actual, true, fold);
  const lines = await describeBytes(sourceOfBytes(encodeRaw(pattern.literal)), actual, fold);
  return flaw ? [...lines, '', `It was compared as plain text. ${flaw.message}`] : lines;
}

/** @internal For a failed check of the whole: says if it holds in another reading. */
export async function describeEqualReading(actual: Source, expected: ExpectedText, fold: boolean): Promise<string[]> {
  if (actual.size > SHOWN_BYTES) return [];
  return otherReadingHint(
    await hintReadings(expected)
      .then((all) => equalInAnyReading(actual, expected, fold, all))
      .catch(() => []),
  );
}

/** Line endings have a note of their own. It is async, since a hint must not replace the failure by throwing. */
const hintReadings = async (expected: ExpectedText): Promise<Reading<SearchTerm>[]> =>
  [...expected.readings(), ...expected.doubts()].filter(({ value }) => !value.anyLineEnding);

/** @internal As `assertContent`, with no promise where the disk tells at once that it holds. */
export function checkContent(at: Location, text: Text, options = { alsoPlain: true }): Promise<void> | void {
  const expected = new ExpectedText(text, { whole: true, alsoPlain: options.alsoPlain });
  const literal = at.patterned || hasClosingSlash(at) ? undefined : expected.pattern.literal;
  if (literal === undefined || !extrasOf(at.fs).shortcuts?.isFileWith(at.path, encodeRaw(literal)))
    return assertWholeText(at, text, expected);
}

async function assertWholeText(given: Location, text: Text, expected: ExpectedText): Promise<void> {
  const at = await resolveOne(given);
  const { foldLineEndings } = ignoredIn(at.workspace);
  const actual = await contentOf(at);
  if (await equals(actual, expected, foldLineEndings)) return captureInFile(at, expected, actual);
  const error = failure(
    expected.pattern.isPlain ? differsHeadline(at) : `${label(at)} does not fully match the pattern`,
    await describeInequality(actual, expected, foldLineEndings),
    await describeEqualReading(actual, expected, foldLineEndings),
  );
  throw offeringText(error, at.workspace, { text, expected, actual, subject: label(at), foldLineEndings });
}

/**
 * The file's content is these bytes, or this text, which may hold placeholders.
 *
 * @example
 * await assertContent(workspace.locate('notes.txt'), 'hello');
 */
export async function assertContent(given: Location, expected: Text | Uint8Array): Promise<void> {
  await (expected instanceof Uint8Array ? assertBytes(given, expected) : checkContent(given, expected));
}

/** @internal As `assertContent`, for text in quotes: there is no doc string to explain, or to rewrite. */
export async function assertQuotedContent(at: Location, expected: Text): Promise<void> {
  try {
    await assertContent(at, expected);
  } catch (error) {
    if (error instanceof FsAssertionError) {
      error.message = error.message.split('\n').map(withQuotedTextHint).join('\n');
      error.accept = undefined;
    }
    throw error;
  }
}

/** @internal `notation` is how a doc string gave them. */
export async function assertBytes(given: Location, expected: Uint8Array, notation?: Notation): Promise<void> {
  const at = given.patterned ? await resolveOne(given) : given;
  if (!hasClosingSlash(at) && extrasOf(at.fs).shortcuts?.isFileWith(at.path, expected)) return;
  const [wanted, actual] = [sourceOfBytes(expected), await contentOf(at)];
  if (!(await compareContent(wanted, actual, false))) return;
  const error = failure(differsHeadline(at), await describeBytes(wanted, actual, false, true));
  if (notation) error.accept = async () => blockWriterOf(at.workspace).forBytes(actual, notation, label(at));
  throw error;
}

/** @internal The file exists, and no reading of the text is its content. */
export async function assertOtherContent(given: Location, forbidden: Text | Uint8Array): Promise<void> {
  const at = await resolveOne(given);
  const { foldLineEndings } = ignoredIn(at.workspace);
  for (const { source, note } of await everyCopyOf(at)) {
    const ambiguities =
      forbidden instanceof Uint8Array
        ? (await compareContent(sourceOfBytes(forbidden), source, false))
          ? undefined
          : []
        : await equalInAnyReading(
            source,
            new ExpectedText(forbidden, { whole: true, alsoPlain: true }),
            foldLineEndings,
          );
    if (ambiguities)
      throw failure(
        `${label(at)} has the content${note}, and should not${readAs(ambiguities)}`,
        waysToWrite(ambiguities),
      );
  }
}

/**
 * The content pattern matches the whole file.
 *
 * @example
 * await assertFullyMatches(workspace.locate('notes.txt'), '<regexp:[a-z]+/>');
 */
export async function assertFullyMatches(at: Location, pattern: Text): Promise<void> {
  await checkContent(at, pattern, { alsoPlain: false });
}

/** @internal For a failed `contain`: says if the text is there in another reading or encoding. */
export async function describeNearMiss(actual: Source, expected: ExpectedText, fold: boolean): Promise<string[]> {
  if (expected.flaw) return [`It was looked for as plain text. ${expected.flaw.message}`];
  // A placeholder has the whole file decoded in every encoding, which is too much for a hint about a large one.
  if (expected.pattern.literal === undefined && actual.size > SHOWN_BYTES) return [];
  const { finding, ambiguities = [] } =
    (await hintReadings(expected)
      .then((all) => findInAnyReading(actual, all, fold))
      .catch(() => undefined)) ?? {};
  if (finding?.result !== 'found') return [];
  if (ambiguities.length > 0) return otherReadingHint(ambiguities);
  return finding.encoding === 'UTF-8'
    ? []
    : [`The text is there in the encoding ${finding.encoding}, which the file does not declare.`];
}

/** @internal */
export async function assertTextFound(given: Location, expected: ExpectedText): Promise<void> {
  const at = await resolveOne(given);
  const { foldLineEndings } = ignoredIn(at.workspace);
  const actual = await contentOf(at);
  if (await contains(actual, expected, foldLineEndings)) return captureInFile(at, expected, actual, 1);
  throw failure(
    `${label(at)} does not contain ${expected.shown}`,
    await describeNearMiss(actual, expected, foldLineEndings),
    await describePattern(expected.pattern, actual, false, foldLineEndings),
  );
}

/** @internal In any reading, and in any copy that an archive has of the file. A failure comes before a doubt. */
export async function findForbiddenText(
  at: Location,
  forbidden: ForbiddenText,
): Promise<{ detail: string; ambiguities: Ambiguity[] } | undefined> {
  const copies = await everyCopyOf(at);
  for (const method of ['findIn', 'findDoubtIn'] as const) {
    for (const { source, note } of copies) {
      const match = await forbidden[method](source);
      if (match) return { detail: describeFinding(match.finding) + note, ambiguities: match.ambiguities };
    }
  }
  return undefined;
}

/** @internal `alsoCheck` comes after the failures, and before any warning. */
export async function assertTextAbsent(
  given: Location,
  expected: ExpectedText,
  alsoCheck?: () => Promise<void>,
): Promise<void> {
  const forbidden = forbiddenText(given.workspace, expected);
  const at = await resolveOne(given);
  const found = await findForbiddenText(at, forbidden);
  const error =
    found &&
    failure(
      `${label(at)} should not contain ${expected.shown}`,
      [`  ${found.detail}${readAs(found.ambiguities)}`],
      waysToWrite(found.ambiguities),
    );
  if (found && !isDoubtful(found)) throw error;
  await alsoCheck?.();
  if (error) warnOfDoubt(at.workspace, error);
}

/**
 * The content pattern is found somewhere in the file.
 *
 * @example
 * await assertContains(workspace.locate('dist/app.js'), 'version <regexp:[0-9.]+/>');
 */
export async function assertContains(at: Location, pattern: Text): Promise<void> {
  await assertTextFound(at, new ExpectedText(pattern));
}

/**
 * The file exists, and the content pattern is not in it, in any reading or encoding.
 *
 * @example
 * await assertNotContains(workspace.locate('dist/app.js'), 'debugger');
 */
export async function assertNotContains(at: Location, pattern: Text): Promise<void> {
  await assertTextAbsent(at, new ExpectedText(pattern));
}
