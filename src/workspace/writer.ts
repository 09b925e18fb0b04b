import { FsUsageError, hasCode } from '../base/errors';
import { breathe, isOutOfBreath } from '../base/pacing';
import { disk } from '../filesystems/backends/disk';
import * as calls from '../filesystems/backends/disk/calls';
import { removeTree as removeFromDisk } from '../filesystems/backends/disk/trees';
import { able } from '../filesystems/capabilities';
import { fsError, notRegularError } from '../filesystems/errors';
import type { Content, Filesystem, Place } from '../filesystems/filesystem';
import { trailOf } from '../filesystems/landing';
import { realEntryPath, realPath, statFollowing } from '../filesystems/links';
import { parentOf } from '../filesystems/paths';
import { makeDirectories, removeTree } from '../filesystems/recursive';
import type { Chunks } from '../filesystems/streams';
import type { Location } from './location';
import { refuseIfProtected } from './refusals';
import { Journal, type Intent } from './undo/journal';

/** The one way that operations write: whatever outlives the scenario goes through the journal first. */
export class Writer {
  readonly journal: Journal;
  private ended = false;
  private readonly underWay = new Set<Promise<unknown>>();

  /** `isDisposable` says whether a place goes away with the scenario anyway. */
  constructor(
    private readonly isDisposable: (place: Place) => boolean,
    onFirstBackup: () => void,
  ) {
    this.journal = new Journal(() => this.checkOpen(), onFirstBackup);
  }

  writeFile({ fs, path }: Place, content: Content, append = false): Promise<void> {
    if (fs === disk && content instanceof Uint8Array && this.createdAtOnce(path, content)) return Promise.resolve();
    return this.track(async () => {
      const real = await realPath(fs, path);
      await this.prepare(fs, real, 'content');
      const existing = await fs.stat(real);
      if (!existing) await makeDirectories(fs, parentOf(real));
      else if (existing.kind !== 'file') throw notRegularError(path, existing.kind);
      this.checkOpen();
      await fs.write(real, this.whileOpen(content), { append });
    });
  }

  makeDirectory({ fs, path }: Place): Promise<void> {
    return this.track(async () => {
      if ((await statFollowing(fs, path))?.kind === 'directory') return;
      const real = await realPath(fs, path);
      if (!(await fs.stat(real))) await this.prepare(fs, real, 'content');
      await makeDirectories(fs, real);
    });
  }

  /** Nothing may be at the path. */
  makeLink({ fs, path }: Place, target: string): Promise<void> {
    return this.track(async () => {
      able(fs, 'makeLink');
      const real = await realEntryPath(fs, path);
      await this.prepare(fs, real, 'content');
      await makeDirectories(fs, parentOf(real));
      await fs.makeLink!(real, target);
    });
  }

  set({ fs, path }: Place, attribute: 'mode' | 'modified', value: number): Promise<void> {
    return this.track(async () => {
      const method = attribute === 'mode' ? 'setMode' : 'setModified';
      const real = await realPath(fs, path);
      await this.landing(fs, real);
      able(fs, method);
      await this.prepare(fs, real, attribute);
      await fs[method]!(real, value);
    });
  }

  /** Throws where the location may not be removed. Gives where it lies, if anything is there. */
  async checkRemovable(at: Location, verb: 'remove' | 'move'): Promise<Place | undefined> {
    const real = await realEntryPath(at.fs, at.path);
    const stat = await at.fs.stat(real);
    if (!stat) return undefined;
    refuseIfProtected(at, await trailOf(at.fs, real), stat, verb);
    return this.landing(at.fs, real);
  }

  /** A link is removed, never its target. Absent is fine. */
  remove(at: Location, verb: 'remove' | 'move' = 'remove'): Promise<void> {
    return this.track(async () => {
      const landing = await this.checkRemovable(at, verb);
      if (!landing) return;
      this.checkOpen();
      if (landing.fs === disk) at.workspace.mirror.leaveBeforeRemoving(landing.path);
      if (!this.isExempt(landing)) await this.journal.remove(landing);
      else if (landing.fs === disk) removeFromDisk(landing.path);
      else await removeTree(landing.fs, landing.path);
      at.fs.forget?.();
    });
  }

  /** Renames where neither side needs undoing, and says whether it did. Nothing may be at `to`. */
  renameIfExempt(from: Place, to: Place): Promise<boolean> {
    return this.track(async () => {
      if (from.fs !== to.fs) return false;
      const { fs } = from;
      const [source, target] = [await realEntryPath(fs, from.path), await realEntryPath(fs, to.path)];
      const landings = [await this.landing(fs, source), await this.landing(fs, target)];
      if (landings[0]!.fs !== landings[1]!.fs || !landings.every((landing) => this.isExempt(landing))) return false;
      await makeDirectories(fs, parentOf(target));
      return fs.rename(source, target).then(
        () => true,
        (error: NodeJS.ErrnoException) => (error.code === 'EXDEV' ? false : Promise.reject(error)),
      );
    });
  }

  /** Whether new entries in this real directory need no undoing, so that the caller may create them directly. */
  async needsNoUndo({ fs, path }: Place): Promise<boolean> {
    return this.isExempt(await this.landing(fs, path));
  }

  /** Runs work that writes, so that the scenario's end can wait for it. */
  async track<T>(work: () => Promise<T>): Promise<T> {
    if (isOutOfBreath()) await breathe();
    this.checkOpen();
    const working = work();
    this.underWay.add(working);
    try {
      return await working;
    } finally {
      this.underWay.delete(working);
    }
  }

  /** A step that timed out may still be running; nothing it writes from now on would be undone. */
  checkOpen(): void {
    if (this.ended) throw new FsUsageError('The scenario has ended, so its files can no longer be changed.');
  }

  whileOpen(content: Content): Content {
    if (content instanceof Uint8Array) return content;
    const checkOpen = (): void => this.checkOpen();
    return (async function* (): Chunks {
      for await (const chunk of content) {
        checkOpen();
        yield chunk;
      }
    })();
  }

  /** Refuses further writes. Gives a promise where some are still under way. */
  end(): Promise<unknown> | undefined {
    this.ended = true;
    return this.underWay.size > 0 ? Promise.allSettled(this.underWay) : undefined;
  }

  /** The usual case in few calls: a new file in a real directory that needs no undoing. False decides nothing. */
  private createdAtOnce(path: string, bytes: Uint8Array): boolean {
    const parent = parentOf(path);
    if (this.ended || !this.isExempt({ fs: disk, path: parent })) return false;
    try {
      if (calls.realPath(parent) !== parent) return false;
      calls.writeAndClose(calls.openNew(path), bytes);
      return true;
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EEXIST', 'EISDIR')) return false;
      throw error;
    }
  }

  private async landing(fs: Filesystem, real: string): Promise<Place> {
    const trail = fs === disk ? [{ fs, path: real }] : await trailOf(fs, real);
    if (trail.some((place) => place.fs.readOnly))
      throw fsError('EROFS', 'write', real, `the ${fs.name} filesystem is read-only`);
    return trail.at(-1)!;
  }

  private isExempt(place: Place): boolean {
    return this.isDisposable(place) || this.journal.covers(place);
  }

  private async prepare(fs: Filesystem, real: string, intent: Intent): Promise<void> {
    const landing = await this.landing(fs, real);
    if (!this.isExempt(landing)) await this.journal.beforeChanging(landing, intent);
    else if (landing.fs === disk) {
      const stat = calls.stat(landing.path);
      if (stat?.kind === 'file' && stat.hardLinks! > 1) await this.journal.beforeChangingHardLink(landing.path, stat);
    }
    this.checkOpen();
  }
}
