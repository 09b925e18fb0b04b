import { LibraryError, messageOf } from '../../core/util/errors';
import { quote } from '../../core/util/words';
import type { Filesystem, Place } from '../../core/filesystem/filesystem';
import { nameOf, resolve } from '../../core/filesystem/paths';
import { requireReadable } from '../../core/filesystem/refusals/preconditions';
import { disk } from '../../core/filesystem/disk';
import { frozenFs, type FrozenIndex } from './frozen';
import { checkSize } from './limits';
import { warnOfRepeatedNames } from './repeated-names';
import { Spool } from './spool';
import { unpack } from './unpack';

async function copy({ fs, path }: Place, into: Spool): Promise<void> {
  const before = await requireReadable(fs, path);
  checkSize(before.size);
  for await (const chunk of fs.read(path)) into.append(chunk);
  // A tar has no checksum that would tell of a mix of old and new.
  const after = await requireReadable(fs, path);
  if (after.size !== before.size || after.modified !== before.modified) throw new Error('it changed while it was read');
}

async function load(at: Place): Promise<FrozenIndex> {
  const [file, unpacked] = [new Spool(), new Spool()];
  try {
    await copy(at, file);
    return await unpack(file, nameOf(at.path), unpacked);
  } finally {
    file.release();
    unpacked.release();
  }
}

export function archiveAt(at: Place, label: string): Filesystem {
  const open = async (): Promise<FrozenIndex> => {
    try {
      const index = await load(at);
      warnOfRepeatedNames(index, label);
      return index;
    } catch (cause) {
      if (cause instanceof LibraryError) throw cause;
      // No code: an archive that is missing must not read as an entry that is missing.
      throw new Error(`The archive ${quote(label)} cannot be opened: ${messageOf(cause)}.`, { cause });
    }
  };
  return frozenFs('archive', open, { listsDirectories: true });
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
