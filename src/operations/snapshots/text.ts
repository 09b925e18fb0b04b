import { memoryFs } from '../../filesystems/backends/memory';
import type { Workspace } from '../../workspace/workspace';
import { assertSnapshot } from '.';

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
