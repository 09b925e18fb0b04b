import { messageOf } from '../../base/errors';
import { lazy, remembered } from '../../base/lazy';
import { quote } from '../../base/words';
import { disk } from '../../filesystems/backends/disk';
import * as calls from '../../filesystems/backends/disk/calls';
import { HeldFile } from '../../filesystems/backends/disk/held-file';
import { removeTree as removeFromDisk } from '../../filesystems/backends/disk/trees';
import type { Filesystem, Place, Stat } from '../../filesystems/filesystem';
import { isRoot, join, lineage, overlap, parentOf, toNative } from '../../filesystems/paths';
import { removeTree } from '../../filesystems/recursive';
import { backupOf, startIndex, writeRecord, type Change } from './backup-index';
import { claimKeyOf, Claims, CLAIMS_FILE, inTurn } from './claims';
import { saveTree, undoElsewhere } from './elsewhere';
import { moveToBackup, restoreHeld, saveFile, undoOnDisk } from './on-disk';
import { makeScenarioFolder, removeFolder, stateDirectory } from './state-directory';

/** What a step is about to do to something that exists. */
export type Intent = 'content' | 'mode' | 'modified';

interface Entry {
  fs: Filesystem;
  change: Change;
  /** A file with other hard links, which must be put right even if this name is gone by then. */
  held?: HeldFile;
  /** Its name is someone else's to clean up. */
  onlyHeld?: boolean;
}

/** Backs up a path before it is changed, and undoes the changes, last first. Paths are real and absolute. */
export class Journal {
  private entries: Entry[] = [];
  private readonly failures: { entry: Entry; reason: string }[] = [];
  /** Paths that are put back whole, with all below them. */
  private readonly whole = new Map<Filesystem, Set<string>>();
  private readonly saved = new Map<Filesystem, Set<string>>();
  private folderPath?: string;
  private undoingElsewhere?: Promise<void>;
  private count = 0;
  private readonly claims = new Claims(() => this.folder());
  private readonly index = lazy(() => {
    startIndex(this.folder());
    return this.folder();
  });

  /** `stillOpen` throws once the scenario has ended; `onFirstUse` runs before anything is changed. */
  constructor(
    private readonly stillOpen: () => void,
    private readonly onFirstUse: () => void,
  ) {}

  covers({ fs, path }: Place): boolean {
    const roots = this.whole.get(fs);
    return roots !== undefined && lineage(path).some((at) => roots.has(at));
  }

  async beforeChanging(place: Place, intent: Intent): Promise<void> {
    const { fs } = place;
    const { path, stat } = await this.claim(place);
    if (!stat) return this.markWhole(this.record(fs, path, () => ({ change: 'created' })));
    if (stat.kind === 'file') return this.saveFile(place, stat);
    if (intent !== 'content') this.record(fs, path, () => ({ change: 'attributes', [intent]: stat[intent] }));
  }

  /** For a file whose own name needs no undoing, but whose content is shared with another name. */
  beforeChangingHardLink(path: string, stat: Stat): Promise<void> {
    return this.claimFor(path, [`#${stat.id}`]).then(() =>
      this.saveFile({ fs: disk, path }, calls.stat(path) ?? stat, true),
    );
  }

  async remove(place: Place): Promise<void> {
    const { fs, path } = place;
    if (!(await fs.stat(path))) return;
    const { stat } = await this.claim(place);
    if (!stat) return;
    if (fs !== disk) {
      await this.saveElsewhere(place, stat, 'removed');
      return removeTree(fs, path);
    }
    // The index comes first here, because moving to the backup is the removal.
    const entry = this.record(fs, path, () => ({ change: 'removed' }));
    const backup = backupOf(this.folder(), entry.change);
    try {
      moveToBackup(path, backup, (id, copy) => {
        // The copy no longer shares the content that an earlier change will put right.
        const first = this.entries.find(({ held, change }) => held && change.id === id)?.change;
        if (first) restoreHeld(new HeldFile(copy), first, backupOf(this.folder(), first));
      });
    } catch (error) {
      if (calls.stat(backup)) throw error;
      this.finish(this.entries.pop()!);
      throw this.noBackupError(path, error, 'removed');
    }
    this.markWhole(entry);
  }

  /** Waits until no other scenario works on the keys, and keeps them until this one ends. */
  async claimFor(path: string, keys: string[]): Promise<void> {
    await inTurn(path, async () => this.guarded(path, () => this.claims.tryClaim(keys)));
  }

  /** Undoes the changes to the disk, which needs no waiting. Says whether others are left. */
  undoOnDisk(): boolean {
    const onDisk = this.entries.filter(({ fs }) => fs === disk);
    this.entries = this.entries.filter(({ fs }) => fs !== disk);
    for (const entry of onDisk.reverse()) {
      const backup = backupOf(this.folder(), entry.change);
      try {
        if (entry.held) restoreHeld(entry.held, entry.change, backup);
        this.checkNotBlocked(entry);
        if (!entry.onlyHeld) undoOnDisk(entry.change, backup, { discard: removeFromDisk });
        this.finish(entry);
      } catch (error) {
        this.failures.push({ entry, reason: messageOf(error) });
      }
    }
    return this.entries.length > 0;
  }

  undoElsewhere(): Promise<void> {
    return (this.undoingElsewhere ??= this.undoEachElsewhere());
  }

  private async undoEachElsewhere(): Promise<void> {
    // Each stays listed until it is done, so that an interrupt meanwhile does not remove its backup.
    for (const entry of this.entries.toReversed()) {
      try {
        this.checkNotBlocked(entry);
        await undoElsewhere(entry.fs, entry.change, backupOf(this.folder(), entry.change));
        this.finish(entry);
      } catch (error) {
        this.failures.push({ entry, reason: messageOf(error) });
      }
      this.entries.pop();
    }
  }

  /** Removes the backups; or, where something could not be put back, keeps them and throws. */
  close(): void {
    const folder = this.folderPath;
    if (folder === undefined || this.entries.length > 0) return;
    if (this.failures.length === 0) return removeFolder(folder);
    const lines = this.failures.map(({ entry, reason }) => `  ${quote(toNative(entry.change.path))}: ${reason}`);
    if (!calls.stat(folder))
      throw new Error(`These paths could not be put back, and ${toNative(folder)} is gone:\n${lines.join('\n')}`);
    removeFromDisk(join(folder, CLAIMS_FILE));
    writeRecord(folder, { failed: true });
    throw new Error(
      `These paths could not be put back:\n${lines.join('\n')}\nThe originals are in ${toNative(folder)}. Remove the cause, then run: npx cucumber-fs restore`,
    );
  }

  /** Claims the path or, where it does not exist, the highest directory above it that does not either. */
  private claim({ fs, path }: Place): Promise<{ path: string; stat?: Stat }> {
    const statOf = async (at: string): Promise<Stat | undefined> => (fs === disk ? calls.stat(at) : fs.stat(at));
    const survey = async (): Promise<{ path: string; stat?: Stat }> => {
      const stat = await statOf(path);
      let top = path;
      while (!stat && !isRoot(top) && !(await statOf(parentOf(top)))) top = parentOf(top);
      return { path: top, stat };
    };
    return inTurn(path, async () => {
      const before = await survey();
      const key = claimKeyOf({ fs, path: before.path });
      if (key === undefined) return before;
      const linked = before.stat?.kind === 'file' && before.stat.hardLinks! > 1 ? [`#${before.stat.id}`] : [];
      const withdraw = this.guarded(path, () => this.claims.tryClaim([key, ...linked]));
      if (!withdraw) return undefined;
      // Another scenario may have put things back between the look and the claim.
      const after = await survey();
      if (after.path === before.path && after.stat?.id === before.stat?.id) return after;
      withdraw();
      return undefined;
    });
  }

  private async saveFile(place: Place, stat: Stat, onlyHeld = false): Promise<void> {
    const { fs, path } = place;
    const saved = remembered(this.saved, fs, () => new Set<string>());
    const key = `${stat.id} ${path}`;
    if (saved.has(key)) return;
    if (fs === disk) {
      const { mode, modified, id, hardLinks } = stat;
      const entry = this.record(fs, path, (backup) => {
        saveFile(path, backup);
        return { change: 'overwritten', mode, modified, id, hardLinks };
      });
      Object.assign(entry, {
        onlyHeld,
        held: hardLinks! > 1 ? this.guarded(path, () => new HeldFile(path)) : undefined,
      });
    } else await this.saveElsewhere(place, stat, 'overwritten');
    saved.add(key);
  }

  private async saveElsewhere(place: Place, stat: Stat, change: 'removed' | 'overwritten'): Promise<void> {
    const number = ++this.count;
    const backup = backupOf(this.guarded(place.path, this.index), { number });
    const tree = await saveTree(place, stat, backup).catch((error: unknown) =>
      Promise.reject(this.noBackupError(place.path, error)),
    );
    const entry = this.record(place.fs, place.path, () => ({ change, tree }), number);
    if (change === 'removed') this.markWhole(entry);
  }

  private record(
    fs: Filesystem,
    path: string,
    save: (backup: string) => Omit<Change, 'number' | 'path'>,
    number = ++this.count,
  ): Entry {
    return this.guarded(path, () => {
      const filesystem = fs === disk ? undefined : (fs.address ?? fs.name);
      const change = { number, path, filesystem, ...save(backupOf(this.index(), { number })) };
      writeRecord(this.index(), change);
      this.entries.push({ fs, change });
      return this.entries.at(-1)!;
    });
  }

  private guarded<T>(path: string, prepare: () => T): T {
    this.stillOpen();
    try {
      return prepare();
    } catch (error) {
      throw this.noBackupError(path, error);
    }
  }

  private noBackupError(path: string, cause: unknown, verb = 'changed'): Error {
    const message =
      `${quote(toNative(path))} was not ${verb}, because no backup of it could be made: ${messageOf(cause)}\n` +
      `Backups go to ${toNative(stateDirectory())}; CUCUMBER_FS_BACKUPS names another directory for them.`;
    return Object.assign(new Error(message, { cause }), { code: (cause as NodeJS.ErrnoException).code });
  }

  private markWhole({ fs, change }: Entry): void {
    remembered(this.whole, fs, () => new Set<string>()).add(change.path);
  }

  /** An earlier change is only right to undo once the later ones to the same place are. */
  private checkNotBlocked({ fs, change }: Entry): void {
    if (this.failures.some(({ entry }) => entry.fs === fs && overlap(entry.change.path, change.path))) {
      throw new Error('a later change to it is still to be undone');
    }
  }

  private finish({ change }: Entry): void {
    try {
      writeRecord(this.folder(), { undone: change.number });
    } catch {
      // The file is back, which matters more than a note that a full disk cannot take.
    }
  }

  private folder(): string {
    if (this.folderPath === undefined) this.onFirstUse();
    return (this.folderPath ??= makeScenarioFolder());
  }
}
