// It is the code under test that asks for a file, so a download meets the scenario's faults and enters its record.
import { extrasOf } from '../../core/filesystem/extras';
import { nodeFsOf } from '../node-fs/node-fs';
import { conditionsOn, type Attempt } from '../node-fs/conditions';
import type { OpenFilesystem } from '../../core/workspace/open-filesystems';
import type { Served } from './lookup';

/** Gives the error of a fault that the request meets. `isRead` where content goes out. */
export async function admitDownload(open: OpenFilesystem, file: Served, isRead: boolean): Promise<unknown> {
  const conditions = conditionsOn(open);
  const subject = { path: file.asked, realPaths: [file.path], isDirectory: false, content: isRead, growth: 0 };
  const attempts: Attempt[] = [{ action: 'read', syscall: 'open', ...subject }];
  try {
    conditions.requireAllowed(attempts);
  } catch (fault) {
    return fault;
  }
  conditions.begin(attempts)(true);
  if (!isRead || !file.hasHardLinks) return undefined;
  // The record tells hard links apart through it.
  if (!extrasOf(open.fs).native) nodeFsOf(open);
  const identity = await conditions.identify?.(file.path);
  if (identity) conditions.linkedFiles.read.add(identity);
  return undefined;
}
