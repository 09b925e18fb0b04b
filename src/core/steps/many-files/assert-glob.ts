import { FsUsageError } from '../../util/errors';
import { forEachPaced } from '../../util/pacing';
import type { Text } from '../../util/variables';
import { count, visible } from '../../util/words';
import { absenceCheck } from '../../match/text/prefilter';
import { extrasOf, type FileChecker } from '../../filesystem/extras';
import type { Ambiguity, Reading } from '../../match/readings';
import { contains } from '../../match/text/match-text';
import { ExpectedText, type SearchTerm } from '../../match/text/expected-text';
import { failure } from '../../match/report/failure';
import { listNames } from '../../match/report/missing';
import { readAs, waysToWrite } from '../../match/report/readings';
import type { Workspace } from '../../workspace/workspace';
import { findForbiddenText } from '../content/assert-content';
import { leadsToDirectory, type Found } from '../finding/finder';
import { ambiguitiesOf } from '../finding/forbidden';
import { findMatches, type GlobMatches } from '../finding/globs';
import { ignoredIn } from '../comparing/ignoring';
import { contentOf } from '../finding/inspect';

export interface GlobOptions {
  /** The filesystem's name. */
  fs?: string;
}

const listed = (found: Found[]): string[] =>
  found.map(({ at, ambiguities }) => `  ${visible(at.typed)}${readAs(ambiguities)}`);

async function whatDidNotMatch({ others, nearMisses }: GlobMatches): Promise<string[][]> {
  const names = others();
  const near = await nearMisses().catch(() => []);
  return [
    names.length > 0 ? [`Not matching: ${listNames(names)}`] : [],
    near.length > 0 ? ['Another reading would match:', ...listed(near)] : [],
    waysToWrite(ambiguitiesOf(near)),
  ];
}

/**
 * The glob matches this many files, from the working directory. Its fixed leading directory must exist.
 *
 * @example
 * await assertGlobCount(workspace, 'dist/*.map', 0);
 */
export async function assertGlobCount(
  workspace: Workspace,
  glob: Text,
  expected: number,
  { fs, atLeast = false }: GlobOptions & { atLeast?: boolean } = {},
): Promise<void> {
  if (atLeast && expected === 0) throw new FsUsageError('"At least 0 files" would check nothing.');
  const found = await findMatches(workspace, glob, expected === 0 ? 'none' : 'some', fs);
  const { length } = found.matches;
  if (expected === 0 && length === 0) return found.warnOfOtherSpellings();
  if (atLeast ? length >= expected : length === expected) return;
  throw failure(
    `${count(length, 'file matches', 'files match')} ${found.glob}, expected ${atLeast ? 'at least ' : ''}${expected || 'none'}`,
    listed(found.matches),
    ...(length < expected ? await whatDidNotMatch(found) : [waysToWrite(ambiguitiesOf(found.matches))]),
  );
}

/** What is wrong with one file. */
interface Complaint {
  detail?: string;
  ambiguities: Ambiguity[];
}

async function assertEach(
  found: GlobMatches,
  check: (match: Found) => Promise<Complaint | undefined> | undefined,
  headline: (share: string) => string,
): Promise<void> {
  const complaints = new Map<Found, Complaint | undefined>();
  // A scan clears most files at once, and a promise for each would slow it.
  const look = (match: Found): Promise<void> | void => {
    complaints.set(match, undefined);
    return check(match)?.then((complaint) => void complaints.set(match, complaint));
  };
  await forEachPaced(found.matches, found.matches[0]?.at.fs.concurrency ?? 1, (match) =>
    match.kind === 'symlink'
      ? leadsToDirectory(match.at).then((does) => (does ? undefined : look(match)))
      : look(match),
  );
  if (complaints.size === 0)
    throw failure(`No file matches ${found.glob}, so there is nothing to look in`, ...(await whatDidNotMatch(found)));

  const wrong = found.matches.flatMap((match) => {
    const complaint = complaints.get(match);
    return complaint
      ? { ...complaint, at: match.at, ambiguities: [...match.ambiguities, ...complaint.ambiguities] }
      : [];
  });
  if (wrong.length === 0) return;
  throw failure(
    headline(`${wrong.length} of ${count(complaints.size, 'file')} matching ${found.glob}`),
    wrong.map(
      ({ at, detail, ambiguities }) => `  ${visible(at.typed)}${detail ? `: ${detail}` : ''}${readAs(ambiguities)}`,
    ),
    waysToWrite(ambiguitiesOf(wrong)),
  );
}

/**
 * At least one file matches the glob, and each holds the content pattern.
 *
 * @example
 * await assertEveryFileContains(workspace, 'dist/*.js', 'version');
 */
export async function assertEveryFileContains(
  workspace: Workspace,
  glob: Text,
  pattern: Text,
  { fs }: GlobOptions = {},
): Promise<void> {
  const expected = new ExpectedText(pattern);
  const { foldLineEndings } = ignoredIn(workspace);
  await assertEach(
    await findMatches(workspace, glob, 'all', fs),
    async ({ at }) =>
      (await contains(await contentOf(at), expected, foldLineEndings)) ? undefined : { ambiguities: [] },
    (share) => `${expected.shown} is missing from ${share}`,
  );
}

function quickAbsenceChecker(matches: Found[], readings: Reading<SearchTerm>[]): FileChecker | undefined {
  const files = matches.filter(({ kind }) => kind === 'file').map(({ at }) => at);
  const fs = files[0]?.fs;
  const check = absenceCheck(readings.map(({ value }) => value.pattern));
  if (!fs || !check || files.some((at) => at.fs !== fs)) return undefined;
  return extrasOf(fs).shortcuts?.fileChecker(
    check,
    files.map(({ path }) => path),
  );
}

/**
 * At least one file matches the glob, and none holds the content pattern.
 *
 * @example
 * await assertNoFileContains(workspace, 'dist/**', '<regexp:AKIA[A-Z0-9]{16}/>');
 */
export async function assertNoFileContains(
  workspace: Workspace,
  glob: Text,
  pattern: Text,
  { fs }: GlobOptions = {},
): Promise<void> {
  const expected = new ExpectedText(pattern);
  const readings = expected.readings();
  const found = await findMatches(workspace, glob, 'none', fs);
  const quick = quickAbsenceChecker(found.matches, readings);
  await assertEach(
    found,
    ({ at, kind }) => (kind === 'file' && quick?.passes(at.path) ? undefined : findForbiddenText(at, readings)),
    (share) => `${expected.shown} should not be in ${share}`,
  ).finally(() => quick?.stop());
  await found.warnOfOtherSpellings(async ({ at }) => (await findForbiddenText(at, readings)) !== undefined);
}
