// Locks on paths, across workers and runs. Without them, one scenario would back up what another had changed.
import { messageOf } from '../util/errors';
import { limits } from '../util/limits';
import { now, sleep } from '../util/pacing';
import { quote } from '../util/words';
import { lineage, nameOf, toNative } from '../filesystem/paths';
import { foldName } from '../filesystem/paths/spelling';
import { listLockFiles, readLockFile, startLockFile, type LockSet, type LockRecord } from './lock-files';
import { isOwnerRunning, ownerOf } from './owners';
import { exists, removeEntry } from './private-directory';
import { appendRecord } from './records';

/** The address of this machine's disk. */
export const THIS_DISK = '';

/** Letter case and normal form are folded on every store, since nobody can ask how an absent name is spelled. */
export function lockKey(address: string, path: string): string {
  return foldName(address + path);
}

/** The result of inspecting some paths, and the locks that keep other scenarios from making it stale. */
export interface LockPlan<T> {
  lock: LockSet;
  /** Throws where the inspection failed. That counts only under the locks, since another scenario may be the cause. */
  result(): T;
}

const isUnder = (keys: Set<string>, key: string): boolean => lineage(key).some((at) => keys.has(at));

function conflict(a: LockSet, b: LockSet): boolean {
  const intrudes = (guest: LockSet, host: LockSet): boolean => {
    const owned = new Set(host.own);
    return [...guest.own, ...guest.look].some((key) => isUnder(owned, key));
  };
  return intrudes(a, b) || intrudes(b, a);
}

function includes(held: { own: Set<string>; look: Set<string> }, { own, look }: LockSet): boolean {
  return (
    own.every((key) => isUnder(held.own, key)) && look.every((key) => held.look.has(key) || isUnder(held.own, key))
  );
}

export interface LocksOptions {
  /** The name of the lock file. */
  name(): string;
  /** Comes before each lock, and throws where no more may be taken. */
  beforeLocking?(): void;
  /** The locks of the scenarios with these names are not waited for. */
  takesOver?: string[];
}

/** One scenario's locks. Each lasts for one `withLock`, unless `keep` holds it until the scenario ends. */
export class Locks {
  private file?: string;
  private backups?: string;
  private count = 0;
  private depth = 0;
  private readonly kept = new Set<string>();
  private newlyKept: string[] = [];
  private shortLived: number[] = [];
  private held = { own: new Set<string>(), look: new Set<string>() };
  private isClosed = false;

  constructor(private readonly options: LocksOptions) {}

  /** Waits for the locks that `inspect` asks for, and holds them while `work` runs. Calls may nest. */
  async withLock<Result, T>(
    path: string,
    inspect: () => Promise<LockPlan<Result>>,
    work: (result: Result) => Promise<T>,
  ): Promise<T> {
    this.depth++;
    try {
      return await work((await this.waitFor(path, inspect)).result());
    } finally {
      if (--this.depth === 0) this.releaseShortLived();
    }
  }

  /** Holds these exclusive locks, which the current `withLock` has, until the scenario ends. */
  keep(keys: string[]): void {
    for (const key of keys) this.kept.add(key);
    this.newlyKept.push(...keys);
  }

  /** Notes where the backups are, so that `restore` finds them whatever its own environment. */
  noteBackups(folder: string): void {
    this.write({ backups: folder });
    this.backups = folder;
  }

  /** Releases every lock. Where backups stay, so does the file, since it says where they are. */
  close({ backupsStay }: { backupsStay: boolean }): void {
    if (this.file === undefined || this.isClosed) return;
    if (backupsStay) this.write({ ended: true });
    else removeEntry(this.file);
    this.isClosed = true;
  }

  private async waitFor<Result>(path: string, inspect: () => Promise<LockPlan<Result>>): Promise<LockPlan<Result>> {
    const firstMet = new Map<string, number>();
    for (;;) {
      const locksBefore = this.shortLived.length;
      const plan = await inspect();
      if (this.holds(plan.lock)) {
        // A lock that a concurrent call took meanwhile came too late to cover this inspection.
        if (this.shortLived.length === locksBefore || plan.lock.own.length + plan.lock.look.length === 0) return plan;
        continue;
      }
      this.options.beforeLocking?.();
      const outcome = this.holderOf(plan.lock) ?? (await this.take(plan.lock, inspect));
      if (typeof outcome === 'object') return outcome;
      const holder = outcome ?? '';
      // Each holder has the whole limit, so a long queue fails nobody.
      if (!firstMet.has(holder)) firstMet.set(holder, now());
      if (now() - firstMet.get(holder)! > limits.lockWaitMilliseconds)
        throw waitedError(path, outcome, this.kept.size > 0);
      // At uneven intervals, so that two workers fall out of step.
      await sleep(5 + Math.random() * 20);
    }
  }

  /** Writes the lock and then reads the other lock files, so that of two workers at least one sees the other. */
  private async take<Result>(
    lock: LockSet,
    inspect: () => Promise<LockPlan<Result>>,
  ): Promise<LockPlan<Result> | string | undefined> {
    const number = ++this.count;
    this.write({ taken: number, ...lock });
    const holder = this.holderOf(lock);
    // Another scenario may have undone its changes between the inspection and the lock.
    const plan = holder === undefined ? await inspect() : undefined;
    const taken = { own: new Set(lock.own), look: new Set(lock.look) };
    if (!plan || !includes(taken, plan.lock)) {
      this.write({ dropped: [number], kept: [] });
      return holder;
    }
    this.shortLived.push(number);
    for (const kind of ['own', 'look'] as const) for (const key of lock[kind]) this.held[kind].add(key);
    return plan;
  }

  private holds({ own, look }: LockSet): boolean {
    const notKept = (keys: string[]): string[] => keys.filter((key) => !isUnder(this.kept, key));
    return includes(this.held, { own: notKept(own), look: notKept(look) });
  }

  private holderOf(wanted: LockSet): string | undefined {
    const { takesOver } = this.options;
    return listLockFiles().find((file) => {
      if (file === this.file) return false;
      const other = readLockFile(file);
      const isTakenOver = takesOver?.includes(nameOf(file).replace(/\.jsonl$/, ''));
      return conflict(wanted, other) && !isTakenOver && isOwnerRunning(file) !== 'no';
    });
  }

  private releaseShortLived(): void {
    if (this.shortLived.length === 0) return;
    this.write({ dropped: this.shortLived, kept: this.newlyKept });
    [this.shortLived, this.newlyKept, this.held] = [[], [], { own: new Set(), look: new Set() }];
  }

  private write(record: LockRecord): void {
    if (this.isClosed) return;
    try {
      if (this.file !== undefined && exists(this.file)) return appendRecord(this.file, record);
      // A command that empties the temporary directory takes the file with it.
      const kept = this.kept.size > 0 ? [{ dropped: [], kept: [...this.kept] }] : [];
      const backups = this.backups === undefined ? [] : [{ backups: this.backups }];
      this.file = startLockFile(this.options.name(), [...backups, ...kept, record]);
    } catch (cause) {
      throw new Error(`Other workers and runs cannot be told which paths this scenario changes: ${messageOf(cause)}`, {
        cause,
      });
    }
  }
}

function waitedError(path: string, holder: string | undefined, holdsOthers: boolean): Error {
  const who = holder === undefined ? '' : ` (process ${ownerOf(holder)})`;
  const unsure = holder !== undefined && isOwnerRunning(holder) === 'probably';
  return new Error(
    `Another scenario, in a parallel worker or another run${who}, has been changing ${quote(toNative(path))} or a path above or below it ` +
      `for over ${limits.lockWaitMilliseconds / 1000} seconds. Nothing was changed here. Give each scenario its own directory with "current directory is temporary".` +
      (holdsOthers
        ? ' This scenario has changed other paths, so the two may be waiting for each other: change them in the same order in both.'
        : '') +
      (unsure ? ' If that process is no test run, run: npx cucumber-fs restore' : ''),
  );
}
