// Keeps the files that no step wrote, where clean-up, a later step or an update is about to destroy them.
import { hasCode, messageOf } from '../util/errors';
import { lazy } from '../util/lazy';
import { inMiB, limits } from '../util/limits';
import { forEachPaced } from '../util/pacing';
import { count, quote } from '../util/words';
import { disk } from '../filesystem/disk';
import { withOwnerAccess } from '../filesystem/disk/held-file';
import { isStillReal } from '../filesystem/disk/put-back';
import type { Filesystem, Stat } from '../filesystem/filesystem';
import type { Displacing, StoredFile } from '../filesystem/backup/driver';
import * as calls from '../filesystem/machine/calls';
import { copyTreeSync, filesWithin, removeTreeSync, renameTreeSync } from '../filesystem/machine/trees';
import { join, lineage, parentOf, toNative } from '../filesystem/paths';
import { findRunFolder, openRunFolder } from './displaced-folders';
import { digestOf, digestOfOpen, digestOnDisk, StepWrites } from './step-writes';

const PATHS_SHOWN = 5;

const randomName = (): string => Math.random().toString(36).slice(2, 10);
const smallestFirst = <T extends { size: number }>(files: T[]): T[] => files.sort((a, b) => a.size - b.size);

/** Undefined for what cannot be read. */
function tryDigest(path: string, kind: Stat['kind']): string | undefined {
  try {
    return withOwnerAccess(path, () => digestOnDisk(path, kind));
  } catch {
    return undefined;
  }
}

/** A path of the disk as a relative one. */
const relativeOnDisk = (path: string): string => path.replace(/^\/+|(?<=^[a-z]):/gi, '');

/** A path of another store as a relative one. Its names may be anything, such as `..`. */
function relativeOnStore(store: string, path: string): string {
  const names = `${store}/${path}`.split('/').filter(Boolean);
  return names.map((name) => name.slice(-60).replace(/[\0-\x1f<>:"\\|?*]|[. ]$/g, '_')).join('/');
}

/** Makes the directories above the path. False where a file or a link that was displaced earlier is in the way. */
function makeWay(folder: string, relative: string): boolean {
  const directories = lineage(parentOf(relative)).reverse().slice(1);
  return directories.every((directory) => {
    const kind = calls.stat(join(folder, directory))?.kind;
    if (!kind) calls.makeDirectories(join(folder, directory), 0o700);
    return !kind || kind === 'directory';
  });
}

/** What one call may still copy from another device, and what it had to give up. */
class CopyBudget {
  private left: number = limits.displacedBytes;
  readonly skipped: string[] = [];

  allows(path: string, size: number): boolean {
    const fits = size <= this.left;
    if (fits) this.left -= size;
    else this.skipped.push(path);
    return fits;
  }
}

export class Displacer implements Displacing {
  readonly stepWrites = new StepWrites();
  private readonly folder = lazy(openRunFolder);

  constructor(private readonly note: (message: string) => void) {}

  moveFromDisk(root: string): void {
    const budget = new CopyBudget();
    for (const { path, kind, size, id } of smallestFirst(filesWithin(root))) {
      const digest = lazy(() => tryDigest(path, kind));
      if ((kind === 'symlink' || this.stepWrites.mayHave(size, id)) && this.stepWrites.has(digest(), id)) continue;
      const place = this.placeFor(relativeOnDisk(path), digest);
      if (!place || renameTreeSync(path, place) || !budget.allows(toNative(path), size)) continue;
      this.throughDraft(place, (draft) => withOwnerAccess(path, () => copyTreeSync(path, draft)));
    }
    this.noteSkipped(budget);
  }

  copyFromDisk(path: string, descriptor: number): void {
    const { size, id } = calls.statOfOpen(descriptor);
    const digest = lazy(() => digestOfOpen(descriptor));
    if (this.stepWrites.mayHave(size, id) && this.stepWrites.has(digest(), id)) return;
    const [place, budget] = [this.placeFor(relativeOnDisk(path), digest), new CopyBudget()];
    if (place && (calls.areOnOneDevice(path, place) || budget.allows(toNative(path), size)))
      this.throughDraft(place, (draft) => calls.copyFromOpen(descriptor, draft));
    this.noteSkipped(budget);
  }

  noteCopiedBack(path: string, formerInode: string | undefined): void {
    try {
      const inode = calls.stat(path)?.id;
      if (inode && formerInode) this.stepWrites.addCopy(inode, formerInode);
    } catch {
      // It stays unknown, which is the safe side.
    }
  }

  /** As `copyFromDisk`, for a file that is not open. */
  copyFile(path: string): void {
    withOwnerAccess(path, () => calls.withOpen(path, (descriptor) => this.copyFromDisk(path, descriptor)));
  }

  async copyFromStore(fs: Pick<Filesystem, 'name' | 'address' | 'concurrency'>, files: StoredFile[]): Promise<void> {
    const [store, budget] = [fs.address ?? fs.name, new CopyBudget()];
    const copy = async ({ path, size, read }: StoredFile): Promise<void> => {
      if (this.stepWrites.mayHave(size) && this.stepWrites.has(await read(digestOf))) return;
      if (!budget.allows(store + path, size)) return;
      const draft = join(this.folder(), `${randomName()}.partial`);
      try {
        await read((chunks) => disk.write(draft, chunks));
        const place = this.placeFor(relativeOnStore(store, path), () => digestOnDisk(draft, 'file'));
        if (place) calls.rename(draft, place);
      } finally {
        removeTreeSync(draft);
      }
    };
    // Some accounts may write and delete, and not read. Their clean-up must still work.
    const unlessDenied = (path: string) => (error: unknown) => {
      if (!hasCode(error, 'EACCES')) throw error;
      this.note(`No copy of ${quote(store + path)} is kept, since it cannot be read: ${messageOf(error)}`);
    };
    await forEachPaced(smallestFirst(files), fs.concurrency ?? 1, (file) => copy(file).catch(unlessDenied(file.path)));
    this.noteSkipped(budget);
  }

  /** Copies back what this run displaced at or below a path of the disk, wherever its place is empty. */
  bringBack(root: string): void {
    const folder = findRunFolder();
    if (folder === undefined) return;
    const kept = join(folder, relativeOnDisk(root));
    for (const { path } of filesWithin(kept)) {
      const place = root + path.slice(kept.length);
      if (!isStillReal(place) || calls.stat(place)) continue;
      calls.makeDirectories(parentOf(place));
      copyTreeSync(path, place);
    }
  }

  /**
   * The first file of a path lies under that path, and a later one with other content in a folder named for its digest.
   * Undefined where this content is kept already.
   */
  private placeFor(relative: string, digest: () => string | undefined): string | undefined {
    for (const variant of [() => '', () => digest()?.slice(0, 12) ?? randomName(), randomName]) {
      const candidate = join(variant(), relative);
      if (!makeWay(this.folder(), candidate)) continue;
      const place = join(this.folder(), candidate);
      const kind = calls.stat(place)?.kind;
      if (!kind) return place;
      if (kind !== 'directory' && digest() !== undefined && digest() === tryDigest(place, kind)) return undefined;
    }
    throw new Error(`no place was found for it in ${toNative(this.folder())}`);
  }

  /** So that a full disk leaves no half of a file. */
  private throughDraft(place: string, write: (draft: string) => void): void {
    const draft = join(this.folder(), `${randomName()}.partial`);
    try {
      write(draft);
      calls.rename(draft, place);
    } finally {
      removeTreeSync(draft);
    }
  }

  private noteSkipped({ skipped }: CopyBudget): void {
    if (skipped.length === 0) return;
    const more = skipped.length > PATHS_SHOWN ? [`and ${skipped.length - PATHS_SHOWN} more`] : [];
    this.note(
      [
        `No copy is kept of ${count(skipped.length, 'file')} that no step wrote, and that had to make way:`,
        ...[...skipped.slice(0, PATHS_SHOWN).map((path) => quote(path)), ...more].map((line) => `  ${line}`),
        `The backups are on another device, to which at most ${inMiB(limits.displacedBytes)} of a path are copied. ` +
          "Let the program write in a temporary directory, or set CUCUMBER_FS_BACKUPS to the project's device.",
      ].join('\n'),
    );
  }
}
