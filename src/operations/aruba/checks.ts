// Where Aruba's sentences mean something other than ours.
import { FsAssertionError } from '../../base/errors';
import { decodeRaw, encodeRaw } from '../../base/raw-text';
import type { Text } from '../../base/variables';
import { count, quote, shorten, visible } from '../../base/words';
import { apparentEncoding, decodeAs, UTF8 } from '../../content/encodings';
import { compareContent } from '../../content/equality';
import { foldText, withoutFinalNewline } from '../../content/line-endings';
import { parseRubyRegExp } from '../../content/ruby-regexp';
import { readWhole, sourceOfBytes, type Source } from '../../content/source';
import { statFollowing } from '../../filesystems/links';
import { walk } from '../../filesystems/walk';
import { equalInAnyReading, equals } from '../../reading/match-text';
import { ExpectedText } from '../../reading/text';
import { describeContent } from '../../report/content';
import { failure } from '../../report/failure';
import { listNames } from '../../report/missing';
import { preview } from '../../report/pattern';
import { readAs, waysToWrite } from '../../report/readings';
import { label, type Location } from '../../workspace/location';
import { assertTextAbsent, assertTextFound, describeInequality } from '../assert-content';
import { assertNoEntry } from '../assert-entry';
import { assertSize } from '../assert-measures';
import type { Found } from '../finding/finder';
import { theOne } from '../finding/one';
import { linksAmong, warnOfSkippedLinks } from '../finding/skipped-links';
import { ignoredIn } from '../ignoring';
import { contentOf, everyCopyOf, existingDirectory } from '../inspect';

export type EntryKind = 'file' | 'directory';

/** With `not`, something of another kind may be there. */
export async function assertExists(at: Location, kind: EntryKind, not: boolean): Promise<void> {
  if (not) return assertNoEntry(at, async ({ at: { fs, path } }) => (await statFollowing(fs, path))?.kind === kind);
  await (kind === 'file' ? contentOf : existingDirectory)(await theOne(at));
}

export async function assertAllExist(locations: Location[], kind: EntryKind, not: boolean): Promise<void> {
  const problems: string[] = [];
  for (const at of locations) {
    await assertExists(at, kind, not).catch((error: unknown) => {
      if (!(error instanceof FsAssertionError)) throw error;
      problems.push(error.message.replaceAll(/\n+/g, '\n  '));
    });
  }
  if (problems.length > 0)
    throw failure(`${problems.length} of ${count(locations.length, 'path')} failed`, problems.join('\n').split('\n'));
}

export async function assertSomePathMatches(cwd: Location, expression: Text, not: boolean): Promise<void> {
  const regexp = parseRubyRegExp(expression, { isForbidden: not });
  const entries = await walk(cwd);
  const paths = entries.map(({ relative }) => relative);
  // Aruba matches absolute paths, so an expression may count on a slash before the first name.
  const found = regexp.find([...paths, ...paths.map((path) => `/${path}`)]);
  if (!found && !not)
    throw failure(`No path matches ${regexp.shown}`, [
      paths.length > 0 ? `There are: ${listNames(paths)}` : 'The directory is empty.',
    ]);
  if (found && not)
    throw failure(`No path should match ${regexp.shown}, but ${quote(paths[found.index % paths.length]!)} does`);
  if (not) await warnOfSkippedLinks(`the check for no path that matches ${regexp.shown}`, linksAmong(cwd, entries));
}

export async function assertSizedFile(at: Location, size: number, not: boolean): Promise<void> {
  if (!not) return assertExists(at, 'file', false).then(() => assertSize(at, size));
  const hasSize = async ({ at: { fs, path } }: Found): Promise<boolean> => {
    const stat = await statFollowing(fs, path);
    return stat?.kind === 'file' && stat.size === size;
  };
  await assertNoEntry(at, hasSize, () => `${label(at)} is a file of ${count(size, 'byte')}, which should not exist`);
}

const ARUBA_TEXT = { alsoPlain: true, dropsFinalNewline: true };

export async function assertHasText(at: Location, text: Text, not: boolean): Promise<void> {
  await (not ? assertTextAbsent : assertTextFound)(at, new ExpectedText(text, ARUBA_TEXT));
}

/** The text as its bytes are, and as the encoding that it seems to be in has it. */
async function textsOf(source: Source, fold: boolean): Promise<[exact: string, decoded: string]> {
  const bytes = await readWhole(source);
  const comparable = (text: string): string => withoutFinalNewline(fold ? foldText(text) : text);
  return [comparable(decodeRaw(bytes)), comparable(decodeAs(apparentEncoding(bytes) ?? UTF8, bytes))];
}

async function textsOfEveryCopy(at: Location): Promise<string[]> {
  const texts: string[] = [];
  for (const { source } of await everyCopyOf(at))
    texts.push(...(await textsOf(source, ignoredIn(at.workspace).foldLineEndings)));
  return texts;
}

export async function assertIsText(given: Location, text: Text, not: boolean): Promise<void> {
  const expected = new ExpectedText(text, { ...ARUBA_TEXT, whole: true });
  const at = await theOne(given);
  const { foldLineEndings } = ignoredIn(at.workspace);
  const sourceOf = (whole: string): Source => sourceOfBytes(encodeRaw(whole), at.typed);
  if (!not) {
    const actual = sourceOf((await textsOf(await contentOf(at), foldLineEndings))[0]);
    if (await equals(actual, expected, foldLineEndings)) return;
    throw failure(
      `${label(at)} does not have the expected content (- expected, + actual)`,
      await describeInequality(actual, expected, foldLineEndings),
    );
  }
  for (const whole of await textsOfEveryCopy(at)) {
    const doubts = await equalInAnyReading(sourceOf(whole), expected, foldLineEndings);
    if (doubts)
      throw failure(`${label(at)} should not contain exactly ${expected.shown}${readAs(doubts)}`, waysToWrite(doubts));
  }
}

export async function assertTextMatches(given: Location, expression: Text, not: boolean): Promise<void> {
  const regexp = parseRubyRegExp(expression, { isForbidden: not });
  const at = await theOne(given);
  const texts = not
    ? await textsOfEveryCopy(at)
    : await textsOf(await contentOf(at), ignoredIn(at.workspace).foldLineEndings);
  const found = regexp.find([...new Set(texts)]);
  if (!found && !not) throw failure(`${label(at)} does not match ${regexp.shown}`, preview(texts[1]!));
  if (found && not)
    throw failure(`${label(at)} should not match ${regexp.shown}`, [`  ${visible(shorten(found.match, 300))}`]);
}

export async function assertEqualFiles(one: Location, another: Location, not: boolean): Promise<void> {
  const [at, other] = [await theOne(one), await theOne(another)];
  const { foldLineEndings } = ignoredIn(at.workspace);
  const mismatch = await compareContent(await contentOf(other), await contentOf(at), foldLineEndings);
  if (mismatch && !not)
    throw failure(`${label(at)} (+) is not equal to ${label(other)} (-)`, await describeContent(mismatch));
  if (!mismatch && not) throw failure(`${label(at)} should not be equal to ${label(other)}`);
}
