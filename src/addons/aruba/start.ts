// What Aruba does before a scenario's first step.
import { fixturePlace, isFixturePath } from './fixtures';
import { expandTildeTo } from '../commands/tilde-expansion';
import { printNote } from '../../core/util/note';
import { visible } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';
import { unsetBundlerVariables } from '../commands/bundler';
import { transcriptOf } from '../commands/failure';
import { Session } from '../commands/session';
import { enterTemporary } from '../../core/steps/working-directory/directories';
import { moveHomeTo } from '../../core/steps/working-directory/home';

// Aruba's other @announce tags print its own settings and the environment.
const ANNOUNCES = /^@announce(?:-(?:command|cmd|output|stdout|stderr|directory|dir))?$/;

/** Registered first, so that it shows the commands before clean-up stops them. */
function announceAtEnd(workspace: Workspace): void {
  const announce = (): void => {
    const { commands } = workspace.state(Session);
    printNote(
      commands.length > 0
        ? `The scenario ran:\n${transcriptOf(commands)}`
        : `The scenario ran no command, in ${visible(workspace.cwd)}.`,
    );
  };
  workspace.cleanUp.add({ stop: () => Promise.resolve().then(announce), kill: () => undefined });
}

/** The working directory is the home directory from now on. */
export function mockHome(workspace: Workspace): void {
  moveHomeTo(workspace, workspace.cwd);
  expandTildeTo(workspace, workspace.cwd);
}

/** On the disk it is done when it returns. */
export function startAsAruba(workspace: Workspace, tags: readonly string[]): Promise<void> | void {
  workspace.expandAlias = (path) => (isFixturePath(path) ? fixturePlace(path) : undefined);
  const entering = enterTemporary(workspace);
  return entering ? entering.then(() => applyTags(workspace, tags)) : applyTags(workspace, tags);
}

function applyTags(workspace: Workspace, tags: readonly string[]): void {
  workspace.home = workspace.cwd;
  if (tags.includes('@keep-ansi-escape-sequences')) workspace.state(Session).keepsColours = true;
  if (tags.includes('@mocked-home-directory')) mockHome(workspace);
  if (tags.includes('@disable-bundler')) unsetBundlerVariables(workspace);
  if (tags.some((tag) => ANNOUNCES.test(tag))) announceAtEnd(workspace);
}
