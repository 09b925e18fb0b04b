// What the assertions share: finding a path, or failing with the reason why it is not there.
import { sourceOfFile, type Source } from '../content/source';
import type { Stat } from '../filesystems/filesystem';
import { realPath, statFollowing } from '../filesystems/links';
import { isSpelledAsStored } from '../filesystems/spelling';
import { failure } from '../report/failure';
import { describeMissing } from '../report/missing';
import type { Root } from '../tree/compare';
import { label, type Location } from '../workspace/location';

export async function missingError(at: Location): Promise<Error> {
  return failure(`${label(at)} does not exist`, await describeMissing(at, at.workspace.filesystems.get(at.fsName).cwd));
}

/** What is stored under this very name, which may be a link. */
export async function entryAt({ fs, path }: Location): Promise<Stat | undefined> {
  const stat = await fs.stat(path);
  return stat && (await isSpelledAsStored(fs, path, stat)) ? stat : undefined;
}

/** What the location leads to. */
export async function existing(at: Location): Promise<Stat> {
  const entry = await entryAt(at);
  const stat = entry?.kind === 'symlink' ? await statFollowing(at.fs, at.path) : entry;
  if (!stat) throw await missingError(at);
  return stat;
}

export async function existingDirectory(at: Location): Promise<void> {
  const { kind } = await existing(at);
  if (kind !== 'directory') throw failure(`${label(at)} is a ${kind}, not a directory`);
}

/** The content of a regular file. */
export async function contentOf(at: Location): Promise<Source> {
  const { kind, size } = await existing(at);
  if (kind !== 'file') throw failure(`${label(at)} is a ${kind}, not a regular file`);
  return sourceOfFile(at, size, at.typed);
}

/** The location as the root of a comparison. */
export async function rootAt(at: Location): Promise<Root> {
  const { kind } = await existing(at);
  if (kind !== 'file' && kind !== 'directory')
    throw failure(`${label(at)} is a ${kind}, not a regular file or a directory`);
  return { fs: at.fs, path: await realPath(at.fs, at.path), kind };
}
