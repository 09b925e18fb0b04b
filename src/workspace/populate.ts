// Creates many entries at once, for trees and copies.
import { FsUsageError } from '../base/errors';
import { forEachPaced } from '../base/pacing';
import { disk } from '../filesystems/backends/disk';
import * as calls from '../filesystems/backends/disk/calls';
import { able } from '../filesystems/capabilities';
import type { Content, Kind } from '../filesystems/filesystem';
import { realPath } from '../filesystems/links';
import { join, parentOf } from '../filesystems/paths';
import { applyAttributes } from '../filesystems/recursive';
import { below, label, type Location } from './location';

export interface NewEntry {
  /** '' is the root. A directory comes before its content. */
  relative: string;
  kind: 'file' | 'directory' | 'symlink';
  content?: () => Content;
  target?: string;
  mode?: number;
  modified?: number;
  /** A directory that is there already keeps its own mode and time. */
  merges?: boolean;
}

const EMPTY = new Uint8Array();

/** What is in each entry's place. Throws, before anything is written, where the two cannot be reconciled. */
async function survey(root: Location, entries: NewEntry[]): Promise<Map<string, Kind>> {
  const existing = new Map<string, Kind>();
  for (const { relative, kind, mode } of entries) {
    if (kind === 'symlink') able(root.fs, 'makeLink');
    if (mode !== undefined) able(root.fs, 'setMode');
    const found =
      relative === '' || existing.has(parentOf(relative))
        ? (await root.fs.stat(join(root.path, relative)))?.kind
        : undefined;
    if (!found) continue;
    // A link is replaced or refused, never written through: it could lead out of the root.
    if (found !== kind && (kind === 'directory' || !['file', 'symlink'].includes(found))) {
      throw new FsUsageError(
        `${label(relative ? below(root, relative) : root)} is a ${found}, where a ${kind} is to be. Nothing was written.`,
      );
    }
    existing.set(relative, found);
  }
  return existing;
}

export async function populate(typedRoot: Location, entries: NewEntry[]): Promise<void> {
  const { fs, workspace } = typedRoot;
  const { writer } = workspace;
  const root = entries[0]!.kind === 'symlink' ? typedRoot : { ...typedRoot, path: await realPath(fs, typedRoot.path) };
  const existing = await survey(root, entries);
  const at = (relative: string): Location => (relative ? below(root, relative) : root);
  // Directories in which a new entry needs no backup and no look at the way there.
  const direct = new Set<string>();
  const openNew = calls.batchOpener();
  const isDirect = (relative: string): boolean =>
    relative !== '' && !existing.has(relative) && direct.has(parentOf(relative));

  async function makeDirectory({ relative }: NewEntry): Promise<void> {
    if (isDirect(relative)) await fs.makeDirectory(join(root.path, relative));
    else await writer.makeDirectory(at(relative));
    if (isDirect(relative) || (await writer.needsNoUndo(at(relative)))) direct.add(relative);
  }

  async function writeFile({ relative, content }: NewEntry): Promise<void> {
    if (isDirect(relative)) return fs.write(join(root.path, relative), writer.whileOpen(content?.() ?? EMPTY));
    if (existing.get(relative) === 'symlink') await writer.remove(at(relative));
    await writer.writeFile(at(relative), content?.() ?? EMPTY);
  }

  /** The usual case on the disk, with no promise and no call to spare. */
  function writeFileQuickly(entry: NewEntry): Promise<void> | void {
    const content = fs === disk && isDirect(entry.relative) ? (entry.content?.() ?? EMPTY) : undefined;
    return content instanceof Uint8Array
      ? calls.writeAndClose(openNew(join(root.path, entry.relative)), content)
      : writeFile(entry);
  }

  async function makeLink({ relative, target }: NewEntry): Promise<void> {
    if (isDirect(relative)) return fs.makeLink!(join(root.path, relative), target!);
    await writer.remove(at(relative));
    await writer.makeLink(at(relative), target!);
  }

  async function setAttributes(entry: NewEntry): Promise<void> {
    const { relative, mode, modified } = entry;
    if (isDirect(relative)) return applyAttributes(at(relative), entry);
    if (modified !== undefined && fs.setModified) await writer.set(at(relative), 'modified', modified);
    if (mode !== undefined) await writer.set(at(relative), 'mode', mode);
  }

  const each = (chosen: NewEntry[], width: number, create: (entry: NewEntry) => Promise<void> | void): Promise<void> =>
    forEachPaced(chosen, width, (entry) => {
      writer.checkOpen();
      return create(entry);
    });
  const ofKind = (kind: Kind): NewEntry[] => entries.filter((entry) => entry.kind === kind);
  const hasAttributes = ({ relative, kind, mode, modified, merges }: NewEntry): boolean =>
    (mode ?? modified) !== undefined && kind !== 'symlink' && !(merges && existing.has(relative));

  await writer.track(async () => {
    await each(ofKind('directory'), 1, makeDirectory);
    await each(ofKind('file'), fs.concurrency ?? 1, writeFileQuickly);
    // Modes go on from the bottom up, since one may shut a directory; links come after the files,
    // so that a disk that ignores letter case cannot write one file through another's link.
    await each(ofKind('symlink'), 1, makeLink);
    await each(entries.filter(hasAttributes).reverse(), 1, setAttributes);
  });
}
