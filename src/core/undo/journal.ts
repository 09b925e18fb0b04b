import { runTag } from './displaced-folders';
import { messageOf } from '../util/errors';
import { lazy, remembered } from '../util/lazy';
import { wallClock } from '../util/real-time';
import { quote } from '../util/words';
import { extrasOf } from '../filesystem/extras';
import type { Filesystem, Place } from '../filesystem/filesystem';
import { newBackupDriver } from '../filesystem/backup';
import { CannotBackUp, Unavailable, Untouched, type Change, type BackupDriver } from '../filesystem/backup/driver';
import { isInMemory } from '../filesystem/backup/self-contained';
import { lineage, overlap, toNative } from '../filesystem/paths';
import { foldName } from '../filesystem/paths/spelling';
import { backupRoot, makeFolder } from './backup-folders';
import { backupOf, startIndex, writeRecord, type IndexedChange } from './backup-index';
import { Locks, type LockPlan } from './locks';
import type { Displacer } from './displacer';
import { newOwnedName } from './owners';
import { exists, removeEntry } from './private-directory';
import { resolveTargets, type ResolvedTarget, type TargetContext, type Target } from './targets';

/** What a step is about to do to something that exists. */
export type Intent = 'content' | 'mode' | 'modified';

export interface JournalOptions {
  /** Whether a place is removed with the scenario anyway, as a temporary directory is. */
  isDisposable(place: Place): boolean;
  /** Comes before each lock and each backup, and throws once the scenario has ended. */
  beforeUse(): void;
  displacer: Displacer;
}

interface Entry {
  fs: Filesystem;
  change: IndexedChange;
  /** Must end before the undo starts, or it would remove what is put back. */
  removing?: Promise<void> | void;
  onUndone?(): void;
}

const pathsOverlap = (a: Entry, b: Entry): boolean => overlap(foldName(a.change.path), foldName(b.change.path));

/** The changes of one scenario. Each is locked and backed up before it is made, and they are undone last first. */
export class Journal implements TargetContext {
  private entries: Entry[] = [];
  private readonly failures: { entry: Entry; reason: string }[] = [];
  private readonly backupDrivers = new Map<Filesystem, BackupDriver>();
  /** Paths that are put back whole, with all below them. */
  private readonly whole = new Map<Filesystem, Set<string>>();
  private readonly savedFiles = new Map<Filesystem, Set<string>>();
  private readonly name = lazy(newOwnedName);
  private readonly locks: Locks;
  private folder?: string;
  private undoingRest?: Promise<void>;
  private count = 0;

  constructor(private readonly options: JournalOptions) {
    this.locks = new Locks({ name: this.name, beforeLocking: options.beforeUse });
  }

  readonly backupDriverOf = (fs: Filesystem): BackupDriver =>
    remembered(this.backupDrivers, fs, () => newBackupDriver(fs));

  readonly needsNoBackup = (place: Place): boolean => {
    const roots = this.whole.get(place.fs);
    return this.options.isDisposable(place) || (roots !== undefined && lineage(place.path).some((at) => roots.has(at)));
  };

  get hasChanges(): boolean {
    return this.entries.length > 0;
  }

  /** Whether clean-up will put back other content at or below the place. */
  willUndo({ fs, path }: Place): boolean {
    return this.entries.some(
      (entry) => entry.fs === fs && entry.change.change !== 'attributes' && overlap(entry.change.path, path),
    );
  }

  /** Runs the work once no other scenario has the targets. Only what it then changes stays locked. */
  withLock<T>(targets: Target[], work: (resolvedTargets: ResolvedTarget[]) => Promise<T>): Promise<T> {
    const inspect = (): Promise<LockPlan<ResolvedTarget[]>> => {
      // A cache may be from before another scenario's change.
      for (const { fs } of targets) fs.forget?.();
      return resolveTargets(targets, this);
    };
    return this.locks.withLock(targets[0]!.path, inspect, work);
  }

  /** Holds the lock until the scenario ends, for a change that is not undone. */
  keepLock({ lock }: ResolvedTarget): void {
    this.locks.keep(lock.own);
  }

  /** Throws where the store cannot back up the entry. A step with several changes asks before its first. */
  requireRestorable({ underlying, stat, needsNoBackup }: ResolvedTarget, change: 'removed' | 'overwritten'): void {
    const refusal = stat && !needsNoBackup && this.backupDriverOf(underlying.fs).refusal;
    if (refusal) throw noBackupError({ change, path: underlying.path }, new CannotBackUp(refusal));
  }

  async beforeChanging(resolved: ResolvedTarget, intent: Intent): Promise<void> {
    const { underlying, stat, top, needsNoBackup } = resolved;
    if (stat?.kind === 'file') return this.saveFile(resolved);
    if (needsNoBackup) return;
    if (!stat) this.markWhole(await this.record(resolved, { change: 'created', path: top }));
    else if (intent !== 'content')
      await this.record(resolved, { change: 'attributes', path: underlying.path, [intent]: stat[intent] });
  }

  async remove(resolved: ResolvedTarget): Promise<void> {
    const { fs, path } = resolved.underlying;
    const entry = await this.record(resolved, { change: 'removed', path });
    try {
      await (entry.removing = this.backupDriverOf(fs).remove(entry.change, this.backupOf(entry)));
    } catch (error) {
      if (!(error instanceof Untouched)) throw error;
      this.finish(entry);
      throw noBackupError(entry.change, error.cause);
    }
    if (!entry.change.sparesBelow) this.markWhole(entry);
  }

  /**
   * Undoes what needs no waiting, and says whether more is left. Two filesystems may show one file,
   * so a change stays behind a later one of the same path, unless this is the last chance.
   */
  undoAtOnce({ lastChance = false } = {}): boolean {
    const waiting: Entry[] = [];
    for (const entry of this.entries.toReversed()) {
      const isNext = lastChance || !waiting.some((later) => pathsOverlap(later, entry));
      if (!isNext || !this.backupDriverOf(entry.fs).isImmediate) waiting.push(entry);
      else void this.undo(entry);
    }
    return this.hasChanges;
  }

  undoRest(): Promise<void> {
    const undoEach = async (): Promise<void> => {
      for (let entry; (entry = this.entries.at(-1));) {
        await Promise.allSettled([entry.removing]);
        if (entry === this.entries.at(-1)) await this.undo(entry);
      }
    };
    return (this.undoingRest ??= undoEach());
  }

  /** Removes the backups; or, where something was not put back, keeps them and throws. */
  close(): void {
    const { folder } = this;
    const unfinished = this.entries.map((entry) => ({ entry, reason: 'the process ended first' }));
    const left = [...this.failures, ...unfinished];
    const advice = left.every(({ entry }) => entry.change.filesystem)
      ? 'Remove the cause and put them back by hand, since they are not on the disk. To see how, run: npx cucumber-fs restore'
      : 'Remove the cause, then run: npx cucumber-fs restore';
    const lines = left.map(
      ({ entry: { change }, reason }) =>
        `  ${quote(toNative(change.path))}${change.filesystem ? ` on ${change.filesystem}` : ''}: ${reason}`,
    );
    try {
      if (folder === undefined) return;
      if (lines.length === 0) return removeEntry(folder);
      if (!exists(folder))
        throw new Error(`These paths could not be put back, and ${toNative(folder)} is gone:\n${lines.join('\n')}`);
      this.note({ failed: true });
      throw new Error(
        `These paths could not be put back:\n${lines.join('\n')}\nThe originals are in ${toNative(folder)}. ${advice}`,
      );
    } finally {
      this.locks.close({ backupsStay: lines.length > 0 });
    }
  }

  /** The entry stays listed until it is undone, so that an interrupt meanwhile does not remove its backup. */
  private undo(entry: Entry): Promise<void> | void {
    const fail = (error: unknown): void => {
      this.failures.push({ entry, reason: messageOf(error) });
      this.unlist(entry);
    };
    try {
      // An earlier change is only right to undo once the later ones to the same place are.
      if (this.failures.some(({ entry: later }) => later.fs === entry.fs && pathsOverlap(later, entry)))
        throw new Error('a later change to it is still to be undone');
      const undoing = this.backupDriverOf(entry.fs).putBack(entry.change, this.backupOf(entry), this.options.displacer);
      return undoing ? undoing.then(() => this.finish(entry), fail) : this.finish(entry);
    } catch (error) {
      fail(error);
    }
  }

  private async saveFile(resolved: ResolvedTarget): Promise<void> {
    const { fs, path } = resolved.underlying;
    const saved = remembered(this.savedFiles, fs, () => new Set<string>());
    const key = `${resolved.stat!.id} ${path}`;
    if (saved.has(key)) return;
    const entry = await this.record(resolved, {
      change: 'overwritten',
      path,
      contentOnly: resolved.needsNoBackup || undefined,
    });
    saved.add(key);
    if (isInMemory(fs)) return;
    const { stepWrites } = this.options.displacer;
    // The base of a copy-on-write filesystem is its backup.
    if (entry.change.inLayer?.change === 'created') await stepWrites.addStored(resolved.underlying);
    else entry.onUndone = stepWrites.addBackedUp(resolved.underlying, this.backupOf(entry));
  }

  private async record(resolved: ResolvedTarget, planned: Change): Promise<Entry> {
    const { fs } = resolved.underlying;
    const number = ++this.count;
    const refuse = (error: unknown): never => {
      throw noBackupError(planned, error);
    };
    this.options.beforeUse();
    const saved = await (async () =>
      this.backupDriverOf(fs).save(planned, backupOf(this.openFolder(), { number })))().catch(refuse);
    this.options.beforeUse();
    const filesystem = extrasOf(fs).native ? undefined : (fs.address ?? fs.name);
    const entry = { fs, change: { number, at: wallClock(), filesystem, ...saved } };
    try {
      writeRecord(this.openFolder(), entry.change);
    } catch (error) {
      refuse(error);
    }
    this.entries.push(entry);
    this.keepLock(resolved);
    return entry;
  }

  private markWhole({ fs, change }: Entry): void {
    remembered(this.whole, fs, () => new Set<string>()).add(change.path);
  }

  private finish(entry: Entry): void {
    this.note({ undone: entry.change.number });
    entry.onUndone?.();
    this.unlist(entry);
  }

  private unlist(entry: Entry): void {
    const at = this.entries.lastIndexOf(entry);
    if (at >= 0) this.entries.splice(at, 1);
  }

  private note(record: { undone: number } | { failed: true }): void {
    try {
      writeRecord(this.folder!, record);
    } catch {
      // On a full disk the index cannot grow, and the files must be put back all the same.
    }
  }

  private backupOf({ change }: Entry): string {
    return backupOf(this.folder!, change);
  }

  private readonly openFolder = lazy((): string => {
    const folder = (this.folder = makeFolder(this.name()));
    this.locks.noteBackups(folder);
    startIndex(folder);
    runTag();
    return folder;
  });
}

function whyRefused(cause: unknown): string {
  if (cause instanceof Unavailable) return `: ${cause.message}`;
  if (cause instanceof CannotBackUp) return `, because it could not be put back whole: ${cause.message}`;
  return (
    `, because no backup of it could be made: ${messageOf(cause)}\n` +
    `Backups go to ${toNative(backupRoot())}; CUCUMBER_FS_BACKUPS names another directory for them.`
  );
}

function noBackupError({ path, change }: Change, cause: unknown): Error {
  const message = `${quote(toNative(path))} was not ${change === 'removed' ? 'removed' : 'changed'}${whyRefused(cause)}`;
  return Object.assign(new Error(message, { cause }), { code: (cause as NodeJS.ErrnoException).code });
}
