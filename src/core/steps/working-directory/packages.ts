// Node looks for packages in each directory above a file, so the links to the project's lie above the working directory:
//
//   node_modules        a link to the farthest of the project's, and one more level for each nearer one
//   _/node_modules      the project by its own name, and its programs
//   _/_/node_modules    empty, for the tools that write to the nearest one
//   _/_/work            the working directory
import { FsUsageError } from '../../util/errors';
import { extrasOf } from '../../filesystem/extras';
import * as calls from '../../filesystem/machine/calls';
import { join, parentOf } from '../../filesystem/paths';
import type { Workspace } from '../../workspace/workspace';
import { linkOrFail } from './junctions';
import { packageDirectories, readProject, type Project } from './project';
import { writeShims } from './shims';

function linkProject(modules: string, project: Project): void {
  if (project.programs.size > 0) writeShims(modules, project);
  if (project.name === undefined) return;
  const link = join(modules, project.name);
  calls.makeDirectories(parentOf(link));
  linkOrFail(link, project.root);
}

function furnish(outer: string, project: Project | undefined): string {
  let level = outer;
  const addLevel = (fill: (modules: string) => void): void => {
    fill(join(level, 'node_modules'));
    calls.makeDirectory((level = join(level, '_')));
  };
  for (const directory of packageDirectories().reverse())
    if (calls.kindBehind(directory) === 'directory') addLevel((modules) => linkOrFail(modules, directory));
  if (project) addLevel((modules) => linkProject(modules, project));
  calls.makeDirectory(join(level, 'node_modules'));
  calls.makeDirectory(join(level, 'work'), 0o700);
  return join(level, 'work');
}

/** Enters a new, empty directory from which Node finds the project's packages. */
export async function enterWithPackages(workspace: Workspace): Promise<void> {
  const fs = workspace.fs();
  if (!extrasOf(fs).native) {
    throw new FsUsageError(
      `The project's packages are on the disk, but the default filesystem is ${fs.name}. Make the disk the default, and name the other.`,
    );
  }
  const project = readProject(workspace);
  workspace.cleanUp.arm();
  const make = async (): Promise<string> => workspace.temporary.makeAround(fs, (outer) => furnish(outer, project));
  workspace.enter(await workspace.writer.track(make));
}
