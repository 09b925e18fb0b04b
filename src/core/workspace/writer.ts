import { lazy, remembered } from '../util/lazy';
import { beginChange } from '../util/changing';
import { FsUsageError } from '../util/errors';
import { isDiskMocked } from '../util/mock-fs';
import { yieldToEventLoop, isTimeToYield } from '../util/pacing';
import { extrasOf } from '../filesystem/extras';
import { type Content, type Place, type Filesystem } from '../filesystem/filesystem';
import { displaceFromStore } from '../filesystem/backup/by-copy';
import { isInMemory } from '../filesystem/backup/self-contained';
import { parentOf, isWithin, relativeTo } from '../filesystem/paths';
import { requireCapability } from '../filesystem/refusals/capabilities';
import { fsError, notRegularError } from '../filesystem/refusals/errors';
import type { Chunks } from '../filesystem/traversal/chunks';
import { makeDirectories, removeTree } from '../filesystem/traversal/recursive';
import { Displacer } from '../undo/displacer';
import { Journal, type Intent } from '../undo/journal';
import type { StepWrites } from '../undo/step-writes';
import type { ResolvedTarget, Target } from '../undo/targets';
import { refuseIfProtected, type Removal } from './refusals';

/**
 * The paths that a scenario made, moved or found, as spelled. If the store has another spelling later, it was renamed.
 */
class KnownSpellings {
  private readonly paths = new Map<Filesystem, Set<string>>();
  private readonly trees: { root: Place; relatives: () => Set<string> }[] = [];

  add({ fs, path }: Place): void {
    remembered(this.paths, fs, () => new Set()).add(path);
  }

  addBelow(root: Place, relatives: string[]): void {
    this.trees.push({ root, relatives: lazy(() => new Set(relatives)) });
  }

  has({ fs, path }: Place): boolean {
    return (
      this.paths.get(fs)?.has(path) ||
      this.trees.some(
        ({ root, relatives }) =>
          root.fs === fs && isWithin(root.path, path) && relatives().has(relativeTo(root.path, path)),
      )
    );
  }
}

const MOCKED =
  'mock-fs is standing in for the disk, so no backup can be made, and this step was refused. ' +
  'Use a temporary directory or "mem" fs, or take the step before mocking.';

export interface WriterOptions {
  /** Whether a place is removed with the scenario anyway, as a temporary directory is. */
  isDisposable(place: Place): boolean;
  /** Called before the first lock or backup, from when on an interrupt has something to clean up. */
  beforeUsingJournal(): void;
  beforeRemoving(underlying: Place): void;
  /** Once for each operation, however many writes it has. */
  beforeChanging(): void;
  afterChanging(): void;
  note(message: string): void;
}

/** The one way that operations write: whatever outlives the scenario goes through the journal first. */
export class Writer {
  readonly journal: Journal;
  readonly displacer: Displacer;
  readonly spellings = new KnownSpellings();
  private ended = false;
  private readonly underWay = new Set<Promise<unknown>>();

  constructor(private readonly options: WriterOptions) {
    this.displacer = new Displacer(options.note);
    this.journal = new Journal({
      displacer: this.displacer,
      isDisposable: options.isDisposable,
      beforeUse: () => {
        this.checkOpen();
        if (isDiskMocked()) throw new FsUsageError(MOCKED);
        options.beforeUsingJournal();
      },
    });
  }

  /** Locks the path while `work` runs, for an operation that inspects it before it changes it. */
  withLock<T>({ fs, path }: Place, aim: Target['aim'], work: (resolved: ResolvedTarget) => Promise<T>): Promise<T> {
    return this.withLocks([{ fs, path, aim }], ([resolved]) => work(resolved!));
  }

  withLocks<T>(targets: Target[], work: (resolvedTargets: ResolvedTarget[]) => Promise<T>): Promise<T> {
    return this.track(() => this.journal.withLock(targets, work));
  }

  writeFile(at: Place, content: Content, append = false, mode?: number): Promise<void> {
    const { fs } = at;
    return this.withLock(at, 'content', async (resolved) => {
      await this.prepare(resolved, 'content');
      const existing = await fs.stat(resolved.real);
      const stepWrites = this.stepWritesAt(resolved);
      if (!existing) await makeDirectories(fs, parentOf(resolved.real));
      else if (existing.kind !== 'file') throw notRegularError(at.path, existing.kind);
      // Also just after its backup, since a save may have come in between.
      else if (stepWrites) await this.displace(resolved.underlying, 'overwrite');
      this.checkOpen();
      const write = (bytes: Content): Promise<void> => fs.write(resolved.real, this.whileOpen(bytes), { append, mode });
      if (!stepWrites) await write(content);
      else if (append && existing) await write(content).then(() => stepWrites.addStored(resolved.underlying));
      else await stepWrites.addWritten(resolved.underlying, content, write);
      if (!existing) this.spellings.add(at);
    });
  }

  /** Says whether new entries in it need no undoing, so that the caller may create them directly. */
  makeDirectory(at: Place, mode?: number): Promise<boolean> {
    return this.withLock(at, 'directory', async (resolved) => {
      const existing = await at.fs.stat(resolved.real);
      if (!existing) await this.prepare(resolved, 'content');
      if (existing?.kind !== 'directory') await makeDirectories(at.fs, resolved.real, mode);
      if (!existing) this.spellings.add(at);
      return !resolved.isReadOnly && this.journal.needsNoBackup(resolved.underlying);
    });
  }

  /** Nothing may be at the path. */
  makeLink(at: Place, target: string): Promise<void> {
    return this.withLock(at, 'entry', async (resolved) => {
      const links = requireCapability(at.fs, 'makeLink');
      await this.prepare(resolved, 'content');
      await makeDirectories(at.fs, parentOf(resolved.real));
      await links.makeLink(resolved.real, target);
      this.stepWritesAt(resolved)?.add(resolved.underlying, target);
    });
  }

  set(at: Place, attribute: 'mode' | 'modified', value: number): Promise<void> {
    return this.withLock(at, 'content', async (resolved) => {
      const method = attribute === 'mode' ? 'setMode' : 'setModified';
      requireWritable(resolved);
      requireCapability(at.fs, method);
      await this.prepare(resolved, attribute);
      await at.fs[method]!(resolved.real, value);
    });
  }

  /** Throws where the target may not be removed. Says whether anything is there. */
  async checkRemovable(resolved: ResolvedTarget, removal: Removal): Promise<boolean> {
    const stat = await resolved.trail[0]!.fs.stat(resolved.real);
    if (!stat) return false;
    await refuseIfProtected(resolved.trail, stat, removal);
    requireWritable(resolved);
    this.journal.requireRestorable(resolved, 'removed');
    return true;
  }

  /** A link is removed, never its target. Absent is fine. */
  remove(at: Place, removal: Removal): Promise<void> {
    return this.withLock(at, 'entry', async (resolved) => {
      if (!(await this.checkRemovable(resolved, removal))) return;
      const { fs, path } = resolved.underlying;
      this.checkOpen();
      this.options.beforeRemoving(resolved.underlying);
      if (resolved.needsNoBackup && this.stepWritesAt(resolved)) await this.displace(resolved.underlying, 'remove');
      const { native } = extrasOf(fs);
      if (!resolved.needsNoBackup) await this.journal.remove(resolved);
      else if (native) native.removeTree(path);
      else await removeTree(fs, path);
      at.fs.forget?.();
    });
  }

  /** Renames where neither side needs undoing, and says whether it did. Nothing may be at `to`. */
  async renameIfNoBackupNeeded(from: Place, to: Place): Promise<boolean> {
    if (from.fs !== to.fs) return false;
    const { fs } = from;
    const targets = [from, to].map(({ path }): Target => ({ fs, path, aim: 'entry' }));
    return this.withLocks(targets, async (resolvedTargets) => {
      const [source, target] = resolvedTargets as [ResolvedTarget, ResolvedTarget];
      resolvedTargets.forEach(requireWritable);
      if (source.underlying.fs !== target.underlying.fs || !source.needsNoBackup || !target.needsNoBackup) return false;
      // What no step wrote would go with the temporary directory.
      if (this.stepWritesAt(source) && !this.stepWritesAt(target)) return false;
      await makeDirectories(fs, parentOf(target.real));
      this.options.beforeRemoving(source.underlying);
      return fs.rename(source.real, target.real).then(
        () => true,
        (error: NodeJS.ErrnoException) => (error.code === 'EXDEV' ? false : Promise.reject(error)),
      );
    });
  }

  /** Where to note a write, so that clean-up knows it for a step's. Undefined where nothing there outlasts the run. */
  stepWritesAt({ underlying, stat }: Pick<ResolvedTarget, 'underlying' | 'stat'>): StepWrites | undefined {
    // In a temporary directory, only a file with hard links has a `stat`.
    const isLasting = !isInMemory(underlying.fs) && (stat !== undefined || !this.options.isDisposable(underlying));
    return isLasting ? this.displacer.stepWrites : undefined;
  }

  /** Runs work that writes, so that the scenario's end can wait for it. */
  async track<T>(work: () => Promise<T>): Promise<T> {
    if (isTimeToYield()) await yieldToEventLoop();
    this.checkOpen();
    if (this.underWay.size === 0) this.options.beforeChanging();
    const endChange = beginChange();
    let working: Promise<T> | undefined;
    try {
      this.underWay.add((working = work()));
      return await working;
    } finally {
      endChange();
      this.underWay.delete(working!);
      this.options.afterChanging();
    }
  }

  /** As `track`, for work that cannot be under way when the scenario ends. */
  trackAtOnce<T>(work: () => T): T {
    this.checkOpen();
    const result = work();
    this.options.afterChanging();
    return result;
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

  /** A fast path for a new file in a directory that needs no backup. False means: call `writeFile`. */
  createdAtOnce({ fs, path }: Place, bytes: Uint8Array): boolean {
    const { shortcuts } = extrasOf(fs);
    if (!shortcuts || this.ended || !this.journal.needsNoBackup({ fs, path: parentOf(path) })) return false;
    this.options.beforeChanging();
    if (!shortcuts.createdNew(path, bytes)) return false;
    this.stepWritesAt({ underlying: { fs, path } })?.add({ fs, path }, bytes);
    this.spellings.add({ fs, path });
    this.options.afterChanging();
    return true;
  }

  private async prepare(resolved: ResolvedTarget, intent: Intent): Promise<void> {
    requireWritable(resolved);
    await this.journal.beforeChanging(resolved, intent);
    this.checkOpen();
  }

  /** Keeps what is there, unless a step wrote it or a backup holds it. */
  private async displace(place: Place, before: 'overwrite' | 'remove'): Promise<void> {
    const { displacer } = this;
    if (!extrasOf(place.fs).native) await displaceFromStore(place, displacer);
    else if (before === 'remove') displacer.moveFromDisk(place.path);
    else displacer.copyFile(place.path);
  }
}

export function requireWritable({ isReadOnly, real, trail }: ResolvedTarget): void {
  if (isReadOnly) throw fsError('EROFS', 'write', real, `the ${trail[0]!.fs.name} filesystem is read-only`);
}
