// Takes back what Ruby's `bundle exec` did to the environment.
import { delimiter } from 'node:path';
import * as calls from '../../core/filesystem/machine/calls';
import { fromNative, join } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import { presentEnvironment, setEnvironmentVariable, unsetEnvironmentVariable } from './environment';

const SAVED = 'BUNDLER_ORIG_';
const WAS_UNSET = 'BUNDLER_ENVIRONMENT_PRESERVER_INTENTIONALLY_NIL';

const isBundlersOwn = (directory: string): boolean =>
  calls.kindBehind(join(fromNative(directory), 'bundler/setup.rb')) === 'file';

/** @internal For this scenario's later commands. */
export function unsetBundlerVariables(workspace: Workspace): void {
  const set = (name: string, value: string | undefined): void =>
    value === undefined ? unsetEnvironmentVariable(workspace, name) : setEnvironmentVariable(workspace, name, value);

  for (const [name, value] of Object.entries(presentEnvironment(workspace))) {
    if (!name.startsWith(SAVED) || name === SAVED) continue;
    set(name.slice(SAVED.length), value === WAS_UNSET ? undefined : value);
    set(name, undefined);
  }
  const restored = presentEnvironment(workspace);
  for (const name of Object.keys(restored)) if (name.startsWith('BUNDLE_')) set(name, undefined);
  const options = restored.RUBYOPT?.split(' ').filter((option) => !/^-r(.*\/)?bundler\/setup$/.test(option));
  const libraries = restored.RUBYLIB?.split(delimiter).filter((directory) => !isBundlersOwn(directory));
  set('RUBYOPT', options?.join(' '));
  set('RUBYLIB', libraries?.join(delimiter));
}
