// The index of a backup folder, as docs/safety.md describes it. Released versions must stay readable.
import { runStart } from '../../base/run-start';
import type { Stat } from '../../filesystems/filesystem';
import { fromNative, join } from '../../filesystems/paths';
import { appendRecord, readRecords } from './state-directory';

export const INDEX_FILE = 'index.jsonl';
export const INDEX_VERSION = 1;
const FORMAT = 'cucumber-fs-backup';

/** One entry of a saved tree, for a filesystem other than the disk. */
export type SavedEntry = Pick<Stat, 'kind' | 'mode' | 'modified'> & { relative: string; target?: string };

export interface Change extends Pick<Stat, 'mode' | 'modified' | 'id' | 'hardLinks'> {
  /** Also the name of its backup in the folder. */
  number: number;
  change: 'created' | 'removed' | 'overwritten' | 'attributes';
  path: string;
  /** Left out for the disk. */
  filesystem?: string;
  tree?: SavedEntry[];
}

interface Header {
  format: typeof FORMAT;
  version: number;
  project: string;
}

type IndexRecord = Header | Change | { undone: number } | { failed: true };

export interface BackupIndex {
  folder: string;
  version: number;
  project: string;
  /** Its process gave up restoring it, though it may still run. */
  failed: boolean;
  /** Not yet undone, oldest first. */
  changes: Change[];
}

export function startIndex(folder: string): void {
  writeRecord(folder, { format: FORMAT, version: INDEX_VERSION, project: fromNative(runStart()) });
}

export function writeRecord(folder: string, record: IndexRecord): void {
  appendRecord(join(folder, INDEX_FILE), record);
}

export function backupOf(folder: string, { number }: Pick<Change, 'number'>): string {
  return join(folder, String(number));
}

export function readIndex(folder: string): BackupIndex | undefined {
  const [header, ...records] = readRecords<IndexRecord>(join(folder, INDEX_FILE));
  if (!header || !('format' in header)) return undefined;
  const undone = new Set(records.map((record) => ('undone' in record ? record.undone : undefined)));
  return {
    folder,
    version: header.version,
    project: header.project,
    failed: records.some((record) => 'failed' in record),
    changes: records.filter((record): record is Change => 'change' in record && !undone.has(record.number)),
  };
}
