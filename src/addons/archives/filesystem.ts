import { LibraryError, messageOf } from '../../core/util/errors';
import { quote, count } from '../../core/util/words';
import type { Filesystem, Place } from '../../core/filesystem/filesystem';
import { nameOf, resolve } from '../../core/filesystem/paths';
import { requireReadable } from '../../core/filesystem/refusals/preconditions';
import { disk } from '../../core/filesystem/disk';
import { indexedFs, type EntryIndex } from './indexed-filesystem';
import { checkSize } from './limits';
import { Spool } from './spool';
import { unpack } from './unpack';
import type { Location } from '../../core/workspace/location';
import { resolveOne } from '../../core/steps/finding/one';
import { contentOf } from '../../core/steps/finding/inspect';
import { printNote } from '../../core/util/note';

const MOST_NAMED = 10;
// Keyed by message, since an archive in a temporary directory has a new path in each scenario.
const warned = new Set<string>();

function warnOfRepeatedNames({ replaced }: EntryIndex, label: string): void {
  if (replaced.size === 0) return;
  const names = [...replaced.keys()].slice(0, MOST_NAMED).map((path) => quote(path.slice(1)));
  if (replaced.size > MOST_NAMED) names.push(`and ${replaced.size - MOST_NAMED} more`);
  const message = `The archive ${quote(label)} holds ${count(replaced.size, 'name')} more than once, and the last copy counts: ${names.join(', ')}`;
  if (!warned.has(message)) printNote(message);
  warned.add(message);
}

async function copy({ fs, path }: Place, into: Spool): Promise<void> {
  const before = await requireReadable(fs, path);
  checkSize(before.size);
  for await (const chunk of fs.read(path)) into.append(chunk);
  // A tar has no checksum of its content, so a change during the copy would go unnoticed.
  const after = await requireReadable(fs, path);
  if (after.size !== before.size || after.modified !== before.modified) throw new Error('it changed while it was read');
}

async function load(at: Place): Promise<EntryIndex> {
  const [file, unpacked] = [new Spool(), new Spool()];
  try {
    await copy(at, file);
    return await unpack(file, nameOf(at.path), unpacked);
  } finally {
    file.release();
    unpacked.release();
  }
}

/** @internal */
export function archiveAt(at: Place, label: string): Filesystem {
  const open = async (): Promise<EntryIndex> => {
    try {
      const index = await load(at);
      warnOfRepeatedNames(index, label);
      return index;
    } catch (cause) {
      if (cause instanceof LibraryError) throw cause;
      // No error code: with ENOENT, a missing archive would pass for a missing entry.
      throw new Error(`The archive ${quote(label)} cannot be opened: ${messageOf(cause)}.`, { cause });
    }
  };
  return indexedFs('archive', open, { listsDirectories: true });
}

/**
 * A zip, a tar, or a tar or lone file in gzip, zstd, xz, bzip2 or brotli, on the disk. Read-only, and checked whole on first use.
 *
 * @example
 * const filesystems = { release: archiveFs('notes.txt.gz') };
 */
export function archiveFs(path: string): Filesystem {
  return archiveAt({ fs: disk, path: resolve(disk.startDirectory!, path) }, path);
}

/**
 * Makes an archive a read-only filesystem of this scenario. A damaged one fails here.
 *
 * @example
 * await openArchive(workspace.locate('notes.txt.gz'), 'packed');
 * await assertContent(workspace.locate('notes.txt', 'packed'), 'hello');
 */
export async function openArchive(given: Location, name: string): Promise<void> {
  const at = await resolveOne(given);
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
