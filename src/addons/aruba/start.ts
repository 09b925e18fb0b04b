// What Aruba does before a scenario's first step.
import { warn } from '../../core/util/warn';
import { visible } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import { unsetBundlerVariables } from '../commands/bundler';
import { transcriptOf } from '../commands/failure';
import { Session } from '../commands/session';
import { enterTemporaryDirectory } from '../../core/steps/working-directory/directories';
import { mockHome } from '../../core/steps/working-directory/home';

// Aruba's other @announce tags print its own settings and the environment.
const ANNOUNCES = /^@announce(?:-(?:command|cmd|output|stdout|stderr|directory|dir))?$/;

/** The first part of clean-up, so the commands are shown as the last step left them. */
function announceAtEnd(workspace: Workspace): void {
  const announce = (): void => {
    const { commands } = workspace.state(Session);
    warn(
      commands.length > 0
        ? `The scenario ran:\n${transcriptOf(commands)}`
        : `The scenario ran no command, in ${visible(workspace.cwd)}.`,
    );
  };
  workspace.cleanUp.add({ stop: () => Promise.resolve().then(announce), kill: () => undefined });
}

export async function startAsAruba(workspace: Workspace, tags: readonly string[]): Promise<void> {
  await enterTemporaryDirectory(workspace);
  workspace.home = workspace.cwd;
  if (tags.includes('@keep-ansi-escape-sequences')) workspace.state(Session).keepsColours = true;
  if (tags.includes('@mocked-home-directory')) mockHome(workspace);
  if (tags.includes('@disable-bundler')) unsetBundlerVariables(workspace);
  if (tags.some((tag) => ANNOUNCES.test(tag))) announceAtEnd(workspace);
}
