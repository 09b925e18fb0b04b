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

async function newDirectory(workspace: Workspace): Promise<string> {
  const fs = workspace.fs();
  workspace.cleanUp.arm();
  const path = await workspace.writer.track(() => workspace.temporary.make(fs));
  return extrasOf(fs).native?.pathOf(path) ?? path;
}

/** A new directory is `~` in paths, `$TEMP_HOME`, and the home directory of commands. */
export async function useTemporaryHome(workspace: Workspace): Promise<void> {
  workspace.home = await newDirectory(workspace);
  moveHomeTo(workspace, workspace.home);
  workspace.expandHome = undefined;
  // A suite may have had a variable of this name first.
  if (!workspace.settings.variables.has('TEMP_HOME'))
    workspace.defineVariable('TEMP_HOME', workspace.home, 'directory');
}

/** A new directory is `$TEMP_DIR`, and where commands put their temporary files. */
export async function useOwnTempDirectory(workspace: Workspace): Promise<void> {
  workspace.requireFreeVariable('TEMP_DIR', 'directory');
  const path = await newDirectory(workspace);
  for (const name of ['TMPDIR', 'TMP', 'TEMP']) workspace.state(Environment).variables.set(name, path);
  workspace.defineVariable('TEMP_DIR', path, 'directory');
}
