import { FsUsageError } from '../../core/util/errors';
import { archiveAt } from './filesystem';
import { gitAt } from '../git/filesystem';
import { extrasOf } from '../../core/filesystem/extras';
import { realPath } from '../../core/filesystem/paths/links';
import { underlyingPlace } from '../../core/filesystem/paths/underlying';
import { label, type Location } from '../../core/workspace/location';
import { gitCeilings } from '../commands/git-ceilings';
import { theOne } from '../../core/steps/finding/one';
import { contentOf, existingDirectory } from '../../core/steps/finding/inspect';

/**
 * Makes an archive a read-only filesystem of this scenario. A damaged one fails here.
 *
 * @example
 * await openArchive(workspace.locate('notes.txt.gz'), 'packed');
 * await assertContent(workspace.locate('notes.txt', 'packed'), 'hello');
 */
export async function openArchive(given: Location, name: string): Promise<void> {
  const at = await theOne(given);
  await contentOf(at);
  const fs = archiveAt(at, at.typed);
  try {
    await fs.stat('/');
    at.workspace.filesystems.add(name, fs);
  } catch (error) {
    await fs.close?.();
    throw error;
  }
}

/**
 * Makes a directory, as it is in a git revision, a read-only filesystem of this scenario.
 *
 * @example
 * await openRevision(workspace.locate('.'), 'HEAD', 'committed');
 * await assertFile(workspace.locate('notes.txt', 'committed'));
 */
export async function openRevision(given: Location, ref: string, name: string): Promise<void> {
  const at = await theOne(given);
  await existingDirectory(at);
  const underlying = await underlyingPlace(at.fs, await realPath(at.fs, at.path));
  if (!extrasOf(underlying.fs).native)
    throw new FsUsageError(`${label(at)} is on the ${at.fs.name} filesystem, and git reads only the disk.`);
  const fs = gitAt(underlying.path, ref, at.typed, gitCeilings(at.workspace, underlying.path));
  await fs.stat('/');
  at.workspace.filesystems.add(name, fs);
}
