// Each scenario that changes what others can reach has a lock file, which also says where its backups are.
import { tmpdir } from 'node:os';
import { fromNative, isWindows, join } from '../filesystem/paths';
import { addEntry, inAccountHome, listEntries, privateDirectoryIn } from './private-directory';
import { appendRecord, readRecords } from './records';

/** Each key is a path, from `lockKey`. The names of the fields are stored, and earlier releases read them. */
export interface LockSet {
  /** Exclusive locks: no other scenario may change or inspect these, or what is below them. */
  own: string[];
  /** Shared locks: no other scenario may change these, or a directory above them. */
  look: string[];
}

export type LockRecord =
  | { backups: string }
  | ({ taken: number } & LockSet)
  /** Releases the locks with these numbers. The keys in `kept` stay locked until the scenario ends. */
  | { dropped: number[]; kept: string[] }
  | { ended: true };

/** Fixed places, so that all of a user's runs see each other's locks, whatever TMPDIR and HOME they have. */
const fixedParents = (): string[] =>
  isWindows ? inAccountHome('AppData/Local/Temp', 'AppData/Local') : ['/tmp', ...inAccountHome('.cache')];

/** A run writes to the first that it can, and reads them all. */
export function lockRoots(): string[] {
  return [...new Set([...fixedParents(), fromNative(tmpdir())])].map((parent) => privateDirectoryIn(parent, 'claims'));
}

export function startLockFile(name: string, records: LockRecord[]): string {
  let failure: unknown;
  for (const root of lockRoots()) {
    const file = join(root, `${name}.jsonl`);
    try {
      addEntry(file, () => records.forEach((record) => appendRecord(file, record)));
      return file;
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}

export function listLockFiles(): string[] {
  return lockRoots().flatMap(listEntries);
}

/** The locks that the file's scenario holds now. */
export function readLockFile(file: string): LockSet & { backups?: string } {
  const locks = new Map<number, LockSet>();
  const kept: string[][] = [];
  let backups: string | undefined;
  for (const record of readRecords<LockRecord>(file)) {
    if ('ended' in record) return { own: [], look: [], backups };
    if ('backups' in record) backups = record.backups;
    else if ('taken' in record) locks.set(record.taken, record);
    else {
      for (const number of record.dropped) locks.delete(number);
      kept.push(record.kept);
    }
  }
  const { own, look } = joinLocks([...locks.values()]);
  return { own: own.concat(kept.flat()), look, backups };
}

export function joinLocks(locks: LockSet[]): LockSet {
  return { own: locks.flatMap(({ own }) => own), look: locks.flatMap(({ look }) => look) };
}
