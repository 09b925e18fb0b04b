import { FsUsageError } from '../base/errors';
import { forEachPaced } from '../base/pacing';
import type { Text } from '../base/variables';
import { count, visible } from '../base/words';
import { search, type Finding } from '../content/search';
import { statFollowing } from '../filesystems/links';
import { failure } from '../report/failure';
import { listNames } from '../report/missing';
import type { Workspace } from '../workspace/workspace';
import { describeFinding, patternToFind, showPattern } from './assert-content';
import { findMatches, type GlobMatches } from './globs';
import { ignoredIn } from './ignoring';
import { contentOf } from './inspect';

export interface GlobOptions {
  /** The filesystem's name. */
  fs?: string;
}

const otherNames = ({ others }: GlobMatches): string[] =>
  others.length > 0 ? [`Not matching: ${listNames(others)}`] : [];

/** The glob matches this many files, from the working directory. Its fixed leading directory must exist. */
export async function assertGlobCount(
  workspace: Workspace,
  glob: Text,
  expected: number,
  { fs, atLeast = false }: GlobOptions & { atLeast?: boolean } = {},
): Promise<void> {
  if (atLeast && expected === 0) throw new FsUsageError('"At least 0 files" would check nothing.');
  const found = await findMatches(workspace, glob, fs);
  const { length } = found.matches;
  if (atLeast ? length >= expected : length === expected) return;
  throw failure(
    `${count(length, 'file matches', 'files match')} ${found.glob}, expected ${atLeast ? 'at least ' : ''}${expected || 'none'}`,
    found.matches.map(({ at }) => `  ${visible(at.typed)}`),
    length < expected ? otherNames(found) : undefined,
  );
}

async function assertEach(
  workspace: Workspace,
  glob: Text,
  text: Text,
  wanted: Finding['result'],
  fsName?: string,
): Promise<void> {
  const pattern = patternToFind(text);
  const found = await findMatches(workspace, glob, fsName);
  const findings = new Map<string, Finding>();
  await forEachPaced(found.matches, workspace.fs(fsName).concurrency ?? 1, async ({ at, kind }) => {
    if (kind === 'symlink' && (await statFollowing(at.fs, at.path))?.kind === 'directory') return;
    findings.set(
      at.typed,
      await search(await contentOf(at), pattern, {
        foldLineEndings: ignoredIn(workspace).foldLineEndings,
        thorough: wanted === 'absent',
      }),
    );
  });
  if (findings.size === 0)
    throw failure(`No file matches ${found.glob}, so there is nothing to look in`, otherNames(found));

  const wrong = found.matches
    .map(({ at }) => at.typed)
    .filter((name) => findings.has(name) && findings.get(name)!.result !== wanted);
  if (wrong.length === 0) return;
  const share = `${wrong.length} of ${count(findings.size, 'file')} matching ${found.glob}`;
  throw wanted === 'found'
    ? failure(
        `${showPattern(pattern)} is missing from ${share}`,
        wrong.map((name) => `  ${visible(name)}`),
      )
    : failure(
        `${showPattern(pattern)} should not be in ${share}`,
        wrong.map((name) => `  ${visible(name)}: ${describeFinding(findings.get(name)!)}`),
      );
}

/** At least one file matches the glob, and each holds the content pattern. */
export function assertEveryFileContains(
  workspace: Workspace,
  glob: Text,
  pattern: Text,
  { fs }: GlobOptions = {},
): Promise<void> {
  return assertEach(workspace, glob, pattern, 'found', fs);
}

/** At least one file matches the glob, and none holds the content pattern. */
export function assertNoFileContains(
  workspace: Workspace,
  glob: Text,
  pattern: Text,
  { fs }: GlobOptions = {},
): Promise<void> {
  return assertEach(workspace, glob, pattern, 'absent', fs);
}
