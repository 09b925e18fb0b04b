// What the assertions share: finding a path, or failing with the reason why it is not there.
import { unexpanded } from '../../util/variables';
import { heldOnceRead, sourceOfFile, type Source } from '../../match/text/source';
import { extrasOf } from '../../filesystem/extras';
import type { Stat } from '../../filesystem/filesystem';
import { realEntryPath, realPath, statFollowing } from '../../filesystem/paths/links';
import { isSpelledAsStored } from '../../filesystem/paths/spelling';
import { underlyingPlace } from '../../filesystem/paths/underlying';
import { failure } from '../../match/report/failure';
import { describeMissing } from '../../match/report/missing';
import type { Root } from '../../match/tree/compare';
import { hasClosingSlash, label, type Location } from '../../workspace/location';
import { OPEN, hasPlaceholder } from '../../match/text/placeholders';

/** For a path that was probably meant as a glob. */
function starNotes({ written }: Location): string[] {
  const typed = written === undefined ? '' : unexpanded(written).typed;
  if (!typed.includes('*') || hasPlaceholder(typed)) return [];
  return [
    'In a path, * is part of a name. Write the one that you mean:',
    `  the one entry that fits: ${typed.replace(/\*+/g, `${OPEN}.*/>`)}`,
    `  how many there are:      there should be at least 1 file matching "${typed}"`,
    `  their content:           every file matching "${typed}" should contain "…"`,
    `  their size:              files matching "${typed}" size should be at most …`,
  ];
}

export async function missingError(at: Location): Promise<Error> {
  const notes = await describeMissing(at, at.workspace.filesystems.get(at.fsName).cwd);
  return failure(`${label(at)} does not exist`, notes, starNotes(at));
}

/** What is stored under this very name, which may be a link. */
export async function entryAt({ fs, path, typed }: Location): Promise<Stat | undefined> {
  const stat = await fs.stat(path);
  return stat && (typed === '.' || (await isSpelledAsStored(fs, path, stat))) ? stat : undefined;
}

/** What the location leads to. */
export async function existing(at: Location): Promise<Stat> {
  const entry = await entryAt(at);
  const stat = entry?.kind === 'symlink' ? await statFollowing(at.fs, at.path) : entry;
  if (!stat) throw await missingError(at);
  if (stat.kind !== 'directory' && hasClosingSlash(at))
    throw failure(`${label(at)} ends in a slash, but is a ${stat.kind}, not a directory`);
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
  return heldOnceRead(sourceOfFile(at, size, at.typed));
}

/** The content of a regular file, and then of each copy that it replaced in an archive. `note` is for a message. */
export async function everyCopyOf(at: Location): Promise<{ source: Source; note: string }[]> {
  const copies = [{ source: await contentOf(at), note: '' }];
  if (extrasOf(at.fs).native) return copies;
  const note = ' (in an earlier copy of this name in the archive)';
  // Where the last copy is a link, its own name has earlier ones, and so may its target.
  for (const real of new Set([await realEntryPath(at.fs, at.path), await realPath(at.fs, at.path)])) {
    const { fs, path } = await underlyingPlace(at.fs, real);
    for (const { size, read } of (await extrasOf(fs).earlierCopies?.(path)) ?? [])
      copies.push({ source: { name: at.typed, size, read }, note });
  }
  return copies;
}

/** The location as the root of a comparison. */
export async function rootAt(at: Location): Promise<Root> {
  const { kind } = await existing(at);
  if (kind !== 'file' && kind !== 'directory')
    throw failure(`${label(at)} is a ${kind}, not a regular file or a directory`);
  return { fs: at.fs, path: await realPath(at.fs, at.path), kind };
}
