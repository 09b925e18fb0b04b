// The index of a backup folder, as docs/safety.md describes it. Released versions must stay readable.
import type { Change } from '../filesystem/backup/driver';
import { runStart } from '../filesystem/machine/run-start';
import { fromNative, join } from '../filesystem/paths';
import { projectIdOf } from './project';
import { appendRecord, readRecords } from './records';

export const INDEX_FILE = 'index.jsonl';
export const INDEX_VERSION = 1;
const FORMAT = 'cucumber-fs-backup';

export interface IndexedChange extends Change {
  /** Also the name of its backup in the folder. */
  number: number;
  /** When it was made, which orders the changes of several runs. */
  at?: number;
  /** Left out for the disk. */
  filesystem?: string;
}

interface Header {
  format: typeof FORMAT;
  version: number;
  project: string;
  /** Finds the project again once it is renamed. */
  projectId?: string;
}

type IndexRecord = Header | IndexedChange | { undone: number } | { failed: true };

export interface BackupIndex extends Omit<Header, 'format'> {
  folder: string;
  /** Its process gave up restoring it, though it may still run. */
  failed: boolean;
  /** Not yet undone, oldest first. */
  changes: IndexedChange[];
}

export function startIndex(folder: string): void {
  const project = fromNative(runStart());
  writeRecord(folder, { format: FORMAT, version: INDEX_VERSION, project, projectId: projectIdOf(project) });
}

export function writeRecord(folder: string, record: IndexRecord): void {
  appendRecord(join(folder, INDEX_FILE), record);
}

export function backupOf(folder: string, { number }: Pick<IndexedChange, 'number'>): string {
  return join(folder, String(number));
}

export function readIndex(folder: string): BackupIndex | undefined {
  const [header, ...records] = readRecords<IndexRecord>(join(folder, INDEX_FILE));
  if (!header || !('format' in header)) return undefined;
  const undone = new Set(records.map((record) => ('undone' in record ? record.undone : undefined)));
  return {
    ...header,
    folder,
    failed: records.some((record) => 'failed' in record),
    changes: records.filter((record): record is IndexedChange => 'change' in record && !undone.has(record.number)),
  };
}
