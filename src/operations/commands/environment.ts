import { delimiter, join } from 'node:path';
import { FsUsageError } from '../../base/errors';
import { inheritedEnvironment, variableName } from '../../base/git-environment';
import { runStart } from '../../base/run-start';
import { quote } from '../../base/words';
import { isWindows } from '../../filesystems/paths';
import type { Workspace } from '../../workspace/workspace';
import { gitCeilings } from './git-ceilings';

class Environment {
  readonly variables = new Map<string, string>();
}

/** @internal For a command that starts in the directory. */
export async function environmentFor(workspace: Workspace, cwd: string): Promise<NodeJS.ProcessEnv> {
  const { home } = workspace;
  const homes =
    home === undefined ? [] : ['HOME', ...(isWindows ? ['USERPROFILE'] : [])].map((name) => [name, home] as const);
  const own = [['PWD', cwd] as const, ...homes, ...workspace.state(Environment).variables];
  const env: NodeJS.ProcessEnv = {
    ...inheritedEnvironment(gitCeilings(workspace, cwd)),
    ...Object.fromEntries(own.map(([name, value]) => [variableName(name), value])),
  };
  return { ...env, PATH: [join(runStart(), 'node_modules', '.bin'), env.PATH].filter(Boolean).join(delimiter) };
}

/** For this scenario's later commands. `process.env` is not changed. */
export function setEnvironmentVariable(workspace: Workspace, name: string, value: string): void {
  if (!/^[^=\0]+$/.test(name)) throw new FsUsageError(`${quote(name)} cannot be the name of an environment variable.`);
  workspace.state(Environment).variables.set(name, value);
}
