import { memoryFs } from '../memory/filesystem';
import type { Workspace } from '../../core/workspace/workspace';
import { assertSnapshot } from './assert-snapshot';

/** As `assertSnapshot`, for text that is in no file. `label` starts a failure, as in "The screen". */
export async function assertTextSnapshot(
  workspace: Workspace,
  bytes: Buffer,
  label: string,
  snapshot: string,
): Promise<void> {
  const [fs, path] = [memoryFs(), '/text'];
  await fs.write(path, bytes);
  await assertSnapshot({ fs, path, typed: label, shownAs: label, fsName: undefined, workspace }, snapshot);
}
