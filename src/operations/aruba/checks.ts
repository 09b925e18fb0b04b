// Where Aruba's sentences mean something other than ours.
import { FsAssertionError } from '../../base/errors';
import { decodeRaw, encodeRaw } from '../../base/raw-text';
import type { Text } from '../../base/variables';
import { count, quote, shorten, visible } from '../../base/words';
import { apparentEncoding, decodeAs, UTF8 } from '../../content/encodings';
import { compareContent } from '../../content/equality';
import { foldText, withoutFinalNewline } from '../../content/line-endings';
import { Pattern } from '../../content/pattern';
import { parseRubyRegExp } from '../../content/ruby-regexp';
import { readWhole, sourceOfBytes } from '../../content/source';
import { statFollowing } from '../../filesystems/links';
import { walk } from '../../filesystems/walk';
import { describeBytes } from '../../report/bytes';
import { describeContent } from '../../report/content';
import { failure } from '../../report/failure';
import { listNames } from '../../report/missing';
import { preview } from '../../report/pattern';
import { label, type Location } from '../../workspace/location';
import { assertPatternAbsent, assertPatternFound, patternToFind } from '../assert-content';
import { assertAbsent } from '../assert-entry';
import { assertSize } from '../assert-measures';
import { ignoredIn } from '../ignoring';
import { contentOf, existingDirectory } from '../inspect';

export type EntryKind = 'file' | 'directory';

/** With `not`, something of another kind may be there. */
export async function assertExists(at: Location, kind: EntryKind, not: boolean): Promise<void> {
  if (!not) return void (await (kind === 'file' ? contentOf(at) : existingDirectory(at)));
  if (!(await at.fs.stat(at.path)) || (await statFollowing(at.fs, at.path))?.kind === kind) await assertAbsent(at);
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
  const regexp = parseRubyRegExp(expression);
  const paths = (await walk(cwd)).map(({ relative }) => relative);
  // Aruba matches absolute paths, so an expression may count on a slash before the first name.
  const found = regexp.find([...paths, ...paths.map((path) => `/${path}`)]);
  if (!found && !not)
    throw failure(`No path matches ${regexp.shown}`, [
      paths.length > 0 ? `There are: ${listNames(paths)}` : 'The directory is empty.',
    ]);
  if (found && not)
    throw failure(`No path should match ${regexp.shown}, but ${quote(paths[found.index % paths.length]!)} does`);
}

export async function assertSizedFile(at: Location, size: number, not: boolean): Promise<void> {
  if (!not) return contentOf(at).then(() => assertSize(at, size));
  const stat = await statFollowing(at.fs, at.path);
  if (stat?.kind === 'file' && stat.size === size)
    throw failure(`${label(at)} is a file of ${count(size, 'byte')}, which should not exist`);
}

export function assertHasText(at: Location, text: string, not: boolean): Promise<void> {
  return (not ? assertPatternAbsent : assertPatternFound)(at, patternToFind(new Pattern([withoutFinalNewline(text)])));
}

function comparable({ workspace }: Location, text: string): string {
  return withoutFinalNewline(ignoredIn(workspace).foldLineEndings ? foldText(text) : text);
}

/** The text as its bytes are, and as the encoding that it seems to be in has it. */
async function readingsOf(at: Location): Promise<[exact: string, decoded: string]> {
  const bytes = await readWhole(await contentOf(at));
  return [comparable(at, decodeRaw(bytes)), comparable(at, decodeAs(apparentEncoding(bytes) ?? UTF8, bytes))];
}

export async function assertIsText(at: Location, text: string, not: boolean): Promise<void> {
  const [wanted, readings] = [comparable(at, text), await readingsOf(at)];
  if (not && readings.includes(wanted))
    throw failure(`${label(at)} should not contain exactly ${quote(shorten(wanted, 120))}`);
  if (not || readings[0] === wanted) return;
  const [expected, actual] = [wanted, readings[0]].map((whole) => sourceOfBytes(encodeRaw(whole)));
  throw failure(
    `${label(at)} does not have the expected content (- expected, + actual)`,
    await describeBytes(expected!, actual!, false),
  );
}

export async function assertTextMatches(at: Location, expression: Text, not: boolean): Promise<void> {
  const regexp = parseRubyRegExp(expression);
  const readings = await readingsOf(at);
  const found = regexp.find([...new Set(readings)]);
  if (!found && !not) throw failure(`${label(at)} does not match ${regexp.shown}`, preview(readings[1]));
  if (found && not)
    throw failure(`${label(at)} should not match ${regexp.shown}`, [`  ${visible(shorten(found.match, 300))}`]);
}

export async function assertEqualFiles(at: Location, other: Location, not: boolean): Promise<void> {
  const mismatch = await compareContent(
    await contentOf(other),
    await contentOf(at),
    ignoredIn(at.workspace).foldLineEndings,
  );
  if (mismatch && !not)
    throw failure(`${label(at)} (+) is not equal to ${label(other)} (-)`, await describeContent(mismatch));
  if (!mismatch && not) throw failure(`${label(at)} should not be equal to ${label(other)}`);
}
