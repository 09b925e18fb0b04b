import { extrasOf } from '../../filesystem/extras';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { resolveDirectory } from '../finding/one';

/**
 * Makes the location its filesystem's working directory.
 *
 * @example
 * await changeDirectory(workspace.locate('dist'));
 */
export async function changeDirectory(given: Location): Promise<void> {
  const at = await resolveDirectory(given);
  at.workspace.enter(at.path, at.fsName);
}

/**
 * Enters a new, empty directory, which is removed after the scenario.
 *
 * @example
 * await enterTemporaryDirectory(workspace);
 */
export async function enterTemporaryDirectory(workspace: Workspace, fsName?: string): Promise<void> {
  await enterTemporary(workspace, fsName);
}

/** @internal As `enterTemporaryDirectory`, with no promise on the disk. */
export function enterTemporary(workspace: Workspace, fsName?: string): Promise<void> | void {
  const { writer, temporary } = workspace;
  const fs = workspace.fs(fsName);
  const enter = (path: string): void => workspace.enter(path, fsName);
  workspace.cleanUp.arm();
  if (extrasOf(fs).native) return enter(writer.trackAtOnce(() => temporary.makeNatively(fs)));
  return writer.track(() => temporary.make(fs)).then(enter);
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
