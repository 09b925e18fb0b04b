// Lets workers and runs take turns on a path. Without it, one would back up, or go by, what the other had changed.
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

/** Folded on every store, since a name that is not there now cannot be asked for its spelling. */
export function lockKey(address: string, path: string): string {
  return foldName(address + path);
}

/** What was seen, and the lock under which it stays true. */
export interface LockPlan<T> {
  lock: LockSet;
  /** Throws where the look itself failed, which may be another scenario's doing. */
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
  /** Of the file. */
  name(): string;
  /** Comes before each lock, and throws where no more may be taken. */
  beforeLocking?(): void;
  /** The locks of the scenarios with these names are not waited for. */
  takesOver?: string[];
}

/** One scenario's locks. They last for a turn, unless `keep` holds them to the end. */
export class Locks {
  private file?: string;
  private backups?: string;
  private count = 0;
  private turns = 0;
  private readonly kept = new Set<string>();
  private newlyKept: string[] = [];
  private passing: number[] = [];
  private held = { own: new Set<string>(), look: new Set<string>() };
  private isClosed = false;

  constructor(private readonly options: LocksOptions) {}

  /** Waits until what `look` sees is no other scenario's doing, and keeps it so while `work` runs. Turns may nest. */
  async withLock<Seen, T>(
    path: string,
    look: () => Promise<LockPlan<Seen>>,
    work: (seen: Seen) => Promise<T>,
  ): Promise<T> {
    this.turns++;
    try {
      return await work((await this.waitFor(path, look)).result());
    } finally {
      if (--this.turns === 0) this.dropPassing();
    }
  }

  /** For keys that are owned in the turn under way. */
  keep(keys: string[]): void {
    for (const key of keys) this.kept.add(key);
    this.newlyKept.push(...keys);
  }

  /** So that `restore` finds them, whatever its own environment. */
  noteBackups(folder: string): void {
    this.write({ backups: folder });
    this.backups = folder;
  }

  /** Where backups stay, so does the note of them. */
  close({ backupsStay }: { backupsStay: boolean }): void {
    if (this.file === undefined || this.isClosed) return;
    if (backupsStay) this.write({ ended: true });
    else removeEntry(this.file);
    this.isClosed = true;
  }

  private async waitFor<Seen>(path: string, look: () => Promise<LockPlan<Seen>>): Promise<LockPlan<Seen>> {
    const firstMet = new Map<string, number>();
    for (;;) {
      const locksBefore = this.passing.length;
      const plan = await look();
      if (this.holds(plan.lock)) {
        // A lock that another turn took meanwhile came too late for this look.
        if (this.passing.length === locksBefore || plan.lock.own.length + plan.lock.look.length === 0) return plan;
        continue;
      }
      this.options.beforeLocking?.();
      const outcome = this.holderOf(plan.lock) ?? (await this.take(plan.lock, look));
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

  /** Writes the lock and then reads the others', so that of two workers at least one sees the other. */
  private async take<Seen>(
    lock: LockSet,
    look: () => Promise<LockPlan<Seen>>,
  ): Promise<LockPlan<Seen> | string | undefined> {
    const number = ++this.count;
    this.write({ taken: number, ...lock });
    const holder = this.holderOf(lock);
    // Another scenario may have put things back between the look and the lock.
    const plan = holder === undefined ? await look() : undefined;
    const taken = { own: new Set(lock.own), look: new Set(lock.look) };
    if (!plan || !includes(taken, plan.lock)) {
      this.write({ dropped: [number], kept: [] });
      return holder;
    }
    this.passing.push(number);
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

  private dropPassing(): void {
    if (this.passing.length === 0) return;
    this.write({ dropped: this.passing, kept: this.newlyKept });
    [this.passing, this.newlyKept, this.held] = [[], [], { own: new Set(), look: new Set() }];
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
