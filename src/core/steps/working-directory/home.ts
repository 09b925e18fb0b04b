import { Environment, XDG_HOMES } from '../../workspace/environment';
import { join, parse } from 'node:path';
import { extrasOf } from '../../filesystem/extras';
import { isWindows } from '../../filesystem/paths';
import type { Workspace } from '../../workspace/workspace';

/** @internal For the programs that the scenario starts. */
export function moveHomeTo(workspace: Workspace, home: string): void {
  const drive = parse(home).root.replace(/\\$/, '');
  const variables = {
    HOME: home,
    USERPROFILE: home,
    APPDATA: join(home, 'AppData', 'Roaming'),
    LOCALAPPDATA: join(home, 'AppData', 'Local'),
    ...Object.fromEntries(Object.entries(XDG_HOMES).map(([name, relative]) => [name, join(home, relative)])),
    // This one must exist, and the home directory is to start empty.
    XDG_RUNTIME_DIR: home,
    ...(isWindows && { HOMEDRIVE: drive, HOMEPATH: home.slice(drive.length) }),
  };
  for (const [name, value] of Object.entries(variables)) workspace.state(Environment).variables.set(name, value);
}

/** A new directory is `~` in paths, and the home directory of commands. */
export async function useTemporaryHome(workspace: Workspace): Promise<void> {
  const fs = workspace.fs();
  workspace.cleanUp.arm();
  const path = await workspace.writer.track(() => workspace.temporary.make(fs));
  workspace.home = extrasOf(fs).native?.pathOf(path) ?? path;
  moveHomeTo(workspace, workspace.home);
  workspace.expandHome = undefined;
}
