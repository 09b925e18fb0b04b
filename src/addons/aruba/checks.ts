// The assertions whose meaning in Aruba differs from that of the core's steps.
import { FailedWarning, FsAssertionError } from '../../core/util/errors';
import type { Text } from '../../core/util/variables';
import { count, quote } from '../../core/util/words';
import { compareContent } from '../../core/match/text/equality';
import { parseRubyRegExp } from '../commands/ruby-regexp';
import { statFollowing } from '../../core/filesystem/paths/links';
import { walk } from '../../core/filesystem/traversal/walk';
import { describeContent } from '../../core/match/report/content';
import { failure } from '../../core/match/report/failure';
import { listNames } from '../../core/match/report/missing';
import { label, type Location } from '../../core/workspace/location';
import { assertNoEntry } from '../../core/steps/entries/assert-entry';
import { assertSize } from '../../core/steps/entries/assert-measures';
import type { Found } from '../../core/steps/finding/finder';
import { resolveOne } from '../../core/steps/finding/one';
import { linksAmong, warnOfSkippedLinks } from '../../core/steps/finding/skipped-links';
import { ignoredIn } from '../../core/steps/comparing/ignoring';
import { contentOf, entryAt, existingDirectory } from '../../core/steps/finding/inspect';

type EntryKind = 'file' | 'directory';

/** With `not`, something of another kind may be there. */
export async function assertExists(at: Location, kind: EntryKind, not: boolean): Promise<void> {
  if (!not) return void (await (kind === 'file' ? contentOf : existingDirectory)(await resolveOne(at)));
  await assertNoEntry(at, async ({ at: { fs, path } }) => (await statFollowing(fs, path))?.kind === kind);
  if (at.patterned || !(await entryAt(at))) return;
  const other = (await statFollowing(at.fs, at.path))?.kind;
  const way = other
    ? `the ${other === 'directory' ? other : 'file'} ${label(at)} should exist`
    : `there should be a symlink ${label(at)} to "…"`;
  at.workspace.warn(
    `there is no ${kind} ${label(at)}, but there is a ${other ?? 'broken link'}. If that is meant, write: ${way}`,
  );
}

export async function assertAllExist(locations: Location[], kind: EntryKind, not: boolean): Promise<void> {
  const problems: string[] = [];
  for (const at of locations) {
    await assertExists(at, kind, not).catch((error: unknown) => {
      if (!(error instanceof FsAssertionError) || error instanceof FailedWarning) throw error;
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

export async function assertEqualFiles(one: Location, another: Location, not: boolean): Promise<void> {
  const [at, other] = [await resolveOne(one), await resolveOne(another)];
  const { foldLineEndings } = ignoredIn(at.workspace);
  const mismatch = await compareContent(await contentOf(other), await contentOf(at), foldLineEndings);
  if (mismatch && !not)
    throw failure(`${label(at)} (+) is not equal to ${label(other)} (-)`, await describeContent(mismatch));
  if (!mismatch && not) throw failure(`${label(at)} should not be equal to ${label(other)}`);
}
