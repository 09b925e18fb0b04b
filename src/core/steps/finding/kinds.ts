// A sentence says "file" or "directory", and some checks hold for either.
import { quote } from '../../util/words';
import { statFollowing } from '../../filesystem/paths/links';
import { label, type Location } from '../../workspace/location';
import { resolveOne } from './one';

export type SaidKind = 'file' | 'directory';

/** Runs the check, and then warns where the entry is not of the kind that the sentence says. */
export async function checkingKind(
  given: Location,
  said: SaidKind,
  check: (at: Location) => Promise<void>,
): Promise<void> {
  const at = await resolveOne(given);
  await check(at);
  const isDirectory = (await statFollowing(at.fs, at.path))?.kind === 'directory';
  const other = isDirectory ? 'directory' : 'file';
  if (other !== said)
    at.workspace.warn(`the step says "${said}", but ${label(at)} is a ${other}. If that is meant, write "${other}".`);
}

/** For a link that a check has taken for a file. */
export async function warnIfLinkToNoFile(at: Location, way: string): Promise<void> {
  const kind = (await statFollowing(at.fs, at.path).catch(() => undefined))?.kind;
  if (kind && kind !== 'directory') return;
  const target = quote((await at.fs.readLink?.(at.path)) ?? '');
  at.workspace.warn(
    `${label(at)} counts as a file, but is ${kind ? `a link to the directory ${target}` : `a broken link to ${target}`}. If that is meant: ${way}`,
  );
}
