import type { Text } from '../../util/variables';
import { octal, quote } from '../../util/words';
import { comparableMode, requireMode } from '../../match/values';
import { fromNative } from '../../filesystem/paths';
import { requireCapability, modeOf, modifiedOf } from '../../filesystem/refusals/capabilities';
import { ExpectedText } from '../../match/text/expected-text';
import { failure } from '../../match/report/failure';
import { label, type Location } from '../../workspace/location';
import type { Found, NearName } from '../finding/finder';
import { entriesForbiddenBy, entriesInDoubt, forbiddenError } from '../finding/forbidden';
import { resolveOne, resolveDirectory } from '../finding/one';
import { warnOfOtherSpellings } from '../finding/other-spellings';
import { entryAt, existing, missingError } from '../finding/inspect';
import { warnOfDoubt } from '../doubt';
import { capture } from '../capturing';

/**
 * Something other than a directory is there.
 *
 * @example
 * await assertFile(workspace.locate('dist/app.js'));
 */
export async function assertFile(given: Location): Promise<void> {
  const at = await resolveOne(given);
  if ((await existing(at)).kind === 'directory') throw failure(`${label(at)} is a directory, not a file`);
  at.workspace.writer.spellings.add(at);
}

/**
 * A directory is there, or a link to one.
 *
 * @example
 * await assertDirectory(workspace.locate('dist'));
 */
export async function assertDirectory(given: Location): Promise<void> {
  const at = await resolveDirectory(given);
  at.workspace.writer.spellings.add(at);
}

/**
 * Nothing is there, not even a broken link, in any way that the path can be read.
 *
 * @example
 * await assertAbsent(workspace.locate('dist/.env'));
 */
export function assertAbsent(at: Location): Promise<void> {
  return assertNoEntry(at, () => true);
}

/** @internal As `assertAbsent`, but only the entries that the predicate accepts are forbidden. */
export async function assertNoEntry(
  at: Location,
  counts: (found: Found) => boolean | Promise<boolean>,
  plainly = ({ kind }: Found): string => `${label(at)} should not exist, but there is a ${kind}`,
): Promise<void> {
  const found: Found[] = [];
  const nearNames: NearName[] = [];
  for (const entry of await entriesForbiddenBy(at, nearNames)) if (await counts(entry)) found.push(entry);
  if (found[0]) throw forbiddenError(at, found, plainly(found[0]));
  for (const entry of await entriesInDoubt(at)) if (await counts(entry)) found.push(entry);
  if (found[0]) warnOfDoubt(at.workspace, forbiddenError(at, found, ''));
  await warnOfOtherSpellings(`the check for no ${label(at)}`, nearNames, counts);
}

/**
 * A link is there, and this is the target that it stores.
 *
 * @example
 * await assertSymlink(workspace.locate('latest', 'mem'), 'run.sh');
 */
export async function assertSymlink(given: Location, target: Text): Promise<void> {
  const { accepted, pattern } = new ExpectedText(target, { whole: true, alsoPlain: true });
  const at = await resolveOne(given);
  const links = requireCapability(at.fs, 'readLink');
  const stat = await entryAt(at);
  if (!stat) throw await missingError(at);
  if (stat.kind !== 'symlink') throw failure(`${label(at)} is a ${stat.kind}, not a symlink`);
  const actual = await links.readLink(at.path);
  if (!accepted.some((one) => one.mapLiterals(fromNative).matchesWhole(actual)))
    throw failure(`${label(at)} links to ${quote(actual)}, expected ${quote(pattern.source)}`);
  if (pattern.hasCaptures)
    capture(at.workspace, {
      pattern: pattern.mapLiterals(fromNative),
      text: actual,
      where: `the target of ${label(at)}`,
    });
}

/**
 * Setuid, setgid and sticky are compared only where `mode` has one of them.
 *
 * @example
 * await assertPermission(workspace.locate('run.sh', 'mem'), 0o755);
 */
export async function assertPermission(given: Location, mode: number, { not = false } = {}): Promise<void> {
  requireMode(mode);
  const at = await resolveOne(given);
  const actual = modeOf(at.fs, await existing(at));
  if ((comparableMode(actual, mode) === mode) === not) {
    throw failure(`${label(at)} permission is ${octal(actual)}, expected ${not ? 'any other' : octal(mode)}`);
  }
}

/**
 * Strictly newer, by modification time.
 *
 * @example
 * await assertNewer(workspace.locate('dist/app.js'), workspace.locate('notes.txt'));
 */
export async function assertNewer(newer: Location, older: Location): Promise<void> {
  const [at, than] = [await resolveOne(newer), await resolveOne(older)];
  const [time, other] = [modifiedOf(at.fs, await existing(at)), modifiedOf(than.fs, await existing(than))];
  if (time > other) return;
  const line = (location: Location, milliseconds: number): string =>
    `  ${new Date(milliseconds).toISOString()}  ${label(location)}`;
  const why =
    time === other ? ': their times are equal' : other - time < 1 ? ': it is older by less than a millisecond' : '';
  throw failure(
    `${label(at)} is not newer than ${label(than)}${why}`,
    [line(at, time), line(than, other)],
    why
      ? ['Files that are written one after the other often get the same time. "I touch" gives one a later time.']
      : [],
  );
}
