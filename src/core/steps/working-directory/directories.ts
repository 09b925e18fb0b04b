import { extrasOf } from '../../filesystem/extras';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { resolveOne } from '../finding/one';
import { existingDirectory } from '../finding/inspect';

/**
 * Makes the location its filesystem's working directory.
 *
 * @example
 * await changeDirectory(workspace.locate('dist'));
 */
export async function changeDirectory(given: Location): Promise<void> {
  const at = await resolveOne(given);
  await existingDirectory(at);
  at.workspace.enter(at.path, at.fsName);
}

/**
 * Enters a new, empty directory, which is removed after the scenario.
 *
 * @example
 * await enterTemporaryDirectory(workspace);
 */
export async function enterTemporaryDirectory(workspace: Workspace, fsName?: string): Promise<void> {
  const fs = workspace.fs(fsName);
  workspace.cleanUp.arm();
  const path = extrasOf(fs).native
    ? workspace.writer.trackAtOnce(() => workspace.temporary.makeNatively(fs))
    : await workspace.writer.track(() => workspace.temporary.make(fs));
  workspace.enter(path, fsName);
}

/**
 * Goes back to where the run started.
 *
 * @example
 * resetDirectory(workspace);
 */
export function resetDirectory(workspace: Workspace, fsName?: string): void {
  workspace.enter(workspace.filesystems.get(fsName).start, fsName);
}
