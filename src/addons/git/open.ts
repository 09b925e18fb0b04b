import { extrasOf } from '../../core/filesystem/extras';
import { realPath } from '../../core/filesystem/paths/links';
import { underlyingPlace } from '../../core/filesystem/paths/underlying';
import { existingDirectory } from '../../core/steps/finding/inspect';
import { theOne } from '../../core/steps/finding/one';
import { FsUsageError } from '../../core/util/errors';
import { label, type Location } from '../../core/workspace/location';
import { gitCeilings } from '../commands/git-ceilings';
import { gitAt } from './filesystem';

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
