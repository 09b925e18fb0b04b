// The directories of the project that come first on PATH.
import { isAruba } from './options';
import { delimiter } from 'node:path';
import { FsUsageError } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';
import { quote } from '../../core/util/words';
import * as calls from '../../core/filesystem/machine/calls';
import { runStart } from '../../core/filesystem/machine/run-start';
import { fromNative, isWindows, join, toNative } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import { packageDirectories, readProject, type Project } from '../../core/steps/working-directory/project';
import { lacksInterpreterLine, notBuiltMessage } from '../../core/steps/working-directory/shims';
import { sharedShims } from './shared-shims';
import { loadOnUse } from '../../core/util/load-on-use';
import { remembered } from '../../core/util/lazy';

const { programAt } = loadOnUse(() => require('./windows/programs') as typeof import('./windows/programs'));

/** The launcher scripts for the `bin` entries of package.json, for the command that is being started. */
class Shims {
  current?: { directory: string; programs: Project['programs'] };
}

/** As a value of PATH. */
export function projectPath(workspace: Workspace): string {
  const shims = workspace.state(Shims);
  const project = readProject(workspace);
  shims.current = project?.programs.size ? { directory: sharedShims(project), programs: project.programs } : undefined;
  const first = shims.current?.directory;
  const rest = remembered(installedPaths, `${isAruba(workspace)} ${runStart()}`, () => installedPath(workspace));
  return (first === undefined || first.includes(delimiter) ? rest : [first, ...rest]).join(delimiter);
}

const installedPaths = new Map<string, string[]>();

function installedPath(workspace: Workspace): string[] {
  const installed = packageDirectories().map((directory) => join(directory, '.bin'));
  const aruba = isAruba(workspace) ? ['bin', 'exe'].map((name) => join(fromNative(runStart()), name)) : [];
  return installed
    .toSpliced(1, 0, ...aruba)
    .filter((directory) => !directory.includes(delimiter))
    .map(toNative);
}

function holdsProgram(directory: string, program: string, env: NodeJS.ProcessEnv): boolean {
  const path = join(fromNative(directory), program);
  return isWindows ? programAt(path, env) !== undefined : calls.canExecute(path);
}

function fileOf(programs: Project['programs'], program: string): string | undefined {
  if (!isWindows || programs.has(program)) return programs.get(program);
  const name = program.toLowerCase().replace(/\.cmd$/, '');
  return [...programs].find(([command]) => command.toLowerCase() === name)?.[1];
}

/** Checks that the project's own program can start. A broken shim would pass "it should fail", or run another program. */
export function runnableWords(workspace: Workspace, words: string[], env: NodeJS.ProcessEnv): string[] {
  const [program, ...args] = words as [string, ...string[]];
  const shims = workspace.state(Shims).current;
  const file = shims && fileOf(shims.programs, program);
  if (!shims || file === undefined || env.PATH === undefined) return words;
  return onRealDisk(() => {
    const directories = env.PATH!.split(delimiter);
    const position = directories.indexOf(shims.directory);
    if (directories.slice(0, Math.max(position, 0)).some((at) => holdsProgram(at, program, env))) return words;
    if (calls.kindBehind(file) !== 'file') throw new FsUsageError(notBuiltMessage(program, file));
    if (position < 0 || !holdsProgram(shims.directory, program, env)) {
      throw new FsUsageError(
        `The project's ${quote(program)} is started from ${quote(shims.directory)}, where ` +
          `${position < 0 ? `PATH cannot lead, because of the "${delimiter}"` : 'programs may not run'}. ` +
          `Set ${isWindows ? 'TEMP' : 'TMPDIR'} to another directory.`,
      );
    }
    if (lacksInterpreterLine(file)) {
      workspace.warn(
        `${toNative(file)} does not start with "#!/usr/bin/env node". It is run with node here, but ${quote(program)} will not start once npm has installed it. Add that line.`,
      );
    }
    // Windows bypasses the shim, which needs cmd.exe: that takes no line break in an argument, and adds a process.
    return isWindows ? [...(lacksInterpreterLine(file) ? ['node'] : []), toNative(file), ...args] : words;
  });
}
