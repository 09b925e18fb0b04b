// With the `aruba` option, `~` expands to the HOME that a scenario set, but never into the user's real home.
import type { Workspace } from '../../core/workspace/workspace';
import { FsUsageError, hasCode } from '../../core/util/errors';
import { quote } from '../../core/util/words';
import * as calls from '../../core/filesystem/machine/calls';
import { runStart } from '../../core/filesystem/machine/run-start';
import {
  fromNative,
  isRoot,
  isWithin,
  join,
  nameOf,
  overlap,
  parentOf,
  resolve,
  rootOf,
} from '../../core/filesystem/paths';
import { homeDirectories } from '../../core/workspace/refusals';

const MOST_LINKS = 40;

/** Resolves links, also dangling ones. The core's `realPath` does the same, but `~` must expand synchronously. */
function realOf(path: string, links = 0): string {
  try {
    return calls.realPath(path);
  } catch (error) {
    if (isRoot(path) || !hasCode(error, 'ENOENT')) return path;
    const entry = join(realOf(parentOf(path), links), nameOf(path));
    const isLink = links < MOST_LINKS && calls.stat(entry)?.kind === 'symlink';
    return isLink ? realOf(resolve(parentOf(entry), calls.readLink(entry)), links + 1) : entry;
  }
}

/** The project and the temporary directories often lie in the user's home, and do not count as it. */
function touchesOwnHome(path: string, temporary: string[]): boolean {
  const real = realOf(path);
  const ours = [...temporary, realOf(fromNative(runStart()))].filter((directory) => isWithin(directory, real));
  return homeDirectories()
    .map((home) => realOf(fromNative(home)))
    .some((home) => !isRoot(home) && overlap(home, real) && ours.every((directory) => isWithin(directory, home)));
}

/** For `~`, or a path that starts with `~/`. */
function expandTilde(path: string, value: string | undefined, temporary: string[]): string {
  const refuse = (why: string): never => {
    throw new FsUsageError(
      `The path ${quote(path)} starts with ~, and ${why}. Set HOME to a directory such as "$CWD/home", or write:\n  Given the home directory is temporary`,
    );
  };
  if (value === undefined) return refuse('this scenario has unset HOME');
  const home = fromNative(value);
  if (!rootOf(home)) refuse(`HOME is ${quote(value)}, which is not an absolute path`);
  const absolute = resolve(resolve(fromNative(runStart()), home), `.${path.slice(1)}`);
  if (touchesOwnHome(absolute, temporary))
    refuse(`with HOME as ${quote(value)} it leads to your own home directory, which steps never use`);
  return absolute;
}

/** From now on, `~` follows this value of HOME, which is undefined where the scenario unset it. */
export function expandTildeTo(workspace: Workspace, value: string | undefined): void {
  workspace.expandHome = (path) => expandTilde(path, value, workspace.temporary.onDisk());
}
