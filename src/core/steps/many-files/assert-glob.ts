import { FsUsageError, setMessage } from '../../util/errors';
import { forEachPaced } from '../../util/pacing';
import type { Text } from '../../util/variables';
import { count, visible } from '../../util/words';
import { absenceCheck } from '../../match/text/absence-check';
import { extrasOf, type FileChecker } from '../../filesystem/extras';
import { isDoubtful, type Ambiguity } from '../../match/readings';
import { contains } from '../../match/text/match-text';
import { ExpectedText } from '../../match/text/expected-text';
import { failure } from '../../match/report/failure';
import { listNames } from '../../match/report/missing';
import { readAs, waysToWrite } from '../../match/report/readings';
import type { Workspace } from '../../workspace/workspace';
import { findForbiddenText, describeNearMiss, captureInFile } from '../content/assert-content';
import { leadsToDirectory, type Found } from '../finding/finder';
import { ambiguitiesOf } from '../finding/forbidden';
import { findMatches, type GlobMatches } from '../finding/globs';
import { ignoredIn } from '../comparing/ignoring';
import { contentOf } from '../finding/inspect';
import { ForbiddenText } from '../content/forbidden-text';
import { warnOfDoubt } from '../doubt';
import { BROTLI_NAME } from '../../match/text/wrappings';
import { warnIfLinkToNoFile } from '../finding/kinds';

export interface GlobOptions {
  /** The filesystem's name. */
  fs?: string;
}

const listed = (found: Found[]): string[] =>
  found.map(({ at, ambiguities }) => `  ${visible(at.typed)}${readAs(ambiguities)}`);

async function whatDidNotMatch({ others, nearMisses }: GlobMatches): Promise<string[][]> {
  const names = others();
  const near = await nearMisses();
  return [
    names.length > 0 ? [`Not matching: ${listNames(names)}`] : [],
    near.length > 0 ? ['Another reading would match:', ...listed(near)] : [],
    waysToWrite(ambiguitiesOf(near)),
  ];
}

const nothingTo = async (verb: string, found: GlobMatches): Promise<Error> =>
  failure(`No file matches ${found.glob}, so there is nothing to ${verb}`, ...(await whatDidNotMatch(found)));

/** A glob takes any link for a file. */
async function warnOfLinksToNoFile(matches: Found[]): Promise<void> {
  for (const { at, kind } of matches)
    if (kind === 'symlink')
      await warnIfLinkToNoFile(at, 'Narrow the glob, and write: there should be a symlink "P" to "Q"');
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
  if (expected === 0 && length === 0) {
    const doubts = await found.nearMisses();
    if (doubts[0])
      warnOfDoubt(
        workspace,
        failure(
          `No file should match ${found.glob}, but there is:`,
          listed(doubts),
          waysToWrite(ambiguitiesOf(doubts)),
        ),
      );
    return found.warnOfUnseen();
  }
  if (atLeast ? length >= expected : length === expected) return warnOfLinksToNoFile(found.matches);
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

type Check = (match: Found) => Promise<Complaint | undefined> | undefined;

/** How many files were looked at, and those that are wrong. A link to a directory is passed over. */
async function checkEach(matches: Found[], check: Check): Promise<{ total: number; wrong: (Complaint & Found)[] }> {
  const complaints = new Map<Found, Complaint | undefined>();
  let total = 0;
  // A scan clears most files at once, and a promise for each would slow it.
  const look = (match: Found): Promise<void> | void => {
    total++;
    return check(match)?.then((complaint) => void (complaint && complaints.set(match, complaint)));
  };
  await forEachPaced(matches, matches[0]?.at.fs.concurrency ?? 1, (match) =>
    match.kind === 'symlink'
      ? leadsToDirectory(match.at).then((does) => (does ? undefined : look(match)))
      : look(match),
  );
  const wrong = (complaints.size === 0 ? [] : matches).flatMap((match) => {
    const complaint = complaints.get(match);
    return complaint ? { ...match, ...complaint, ambiguities: [...match.ambiguities, ...complaint.ambiguities] } : [];
  });
  return { total, wrong };
}

const describeWrong = (wrong: (Complaint & Found)[]): string[][] => [
  wrong.map(
    ({ at, detail, ambiguities }) => `  ${visible(at.typed)}${detail ? `: ${detail}` : ''}${readAs(ambiguities)}`,
  ),
  waysToWrite(ambiguitiesOf(wrong)),
];

/** Fails for the glob's files, and warns for those that only another reading has. `isDoubt` picks more to only warn of. */
async function assertEach(
  workspace: Workspace,
  found: GlobMatches,
  check: Check,
  headline: (share: string) => string,
  isDoubt: (complaint: Complaint) => boolean,
): Promise<void> {
  const { total, wrong } = await checkEach(found.matches, check);
  if (total === 0) throw await nothingTo('look in', found);
  const failing = wrong.filter((one) => !isDoubt(one));
  if (failing.length > 0)
    throw failure(
      headline(`${failing.length} of ${count(total, 'file')} matching ${found.glob}`),
      ...describeWrong(failing),
    );
  const others = await checkEach(await found.nearMisses(), (match) => check(match)?.catch(() => undefined));
  const doubts = [...wrong, ...others.wrong];
  if (doubts.length > 0)
    warnOfDoubt(
      workspace,
      failure(headline(`${count(doubts.length, 'file')} matching ${found.glob}`), ...describeWrong(doubts)),
    );
}

/** @internal Without links to directories. Fails where none is left, and `verb` says what for. */
export async function filesAmong(found: GlobMatches, verb: string): Promise<Found[]> {
  const files: Found[] = [];
  for (const match of found.matches)
    if (match.kind !== 'symlink' || !(await leadsToDirectory(match.at))) files.push(match);
  if (files.length > 0) return files;
  throw await nothingTo(verb, found);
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
  const found = await findMatches(workspace, glob, 'all', fs);
  let hint: string[] = [];
  async function check({ at }: Found): Promise<Complaint | undefined> {
    const content = await contentOf(at);
    if (await contains(content, expected, foldLineEndings)) return void (await captureInFile(at, expected, content, 1));
    if (hint.length === 0) hint = await describeNearMiss(content, expected, foldLineEndings);
    return { ambiguities: [] };
  }
  const headline = (share: string): string => `${expected.shown} is missing from ${share}`;
  await assertEach(workspace, found, check, headline, () => false).catch((error: Error) => {
    if (hint.length > 0) setMessage(error, `${error.message}\n\n${hint.join('\n')}`);
    throw error;
  });
  await found.warnOfLeftOut();
}

function quickAbsenceChecker(matches: Found[], forbidden: ForbiddenText): FileChecker | undefined {
  const files = matches.filter(({ kind }) => kind === 'file').map(({ at }) => at);
  const fs = files[0]?.fs;
  const check = absenceCheck([...forbidden.readings, ...forbidden.doubts()].map(({ value }) => value.pattern));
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
  const forbidden = new ForbiddenText(workspace, expected);
  const found = await findMatches(workspace, glob, 'none', fs);
  const quick = quickAbsenceChecker(found.matches, forbidden);
  const check: Check = ({ at, kind }) =>
    kind === 'file' && quick?.passes(at.path) && !BROTLI_NAME.test(at.path)
      ? undefined
      : findForbiddenText(at, forbidden);
  const headline = (share: string): string => `${expected.shown} should not be in ${share}`;
  await assertEach(workspace, found, check, headline, isDoubtful).finally(() => quick?.stop());
  await found.warnOfUnseen(async ({ at }) => (await findForbiddenText(at, forbidden)) !== undefined);
}
