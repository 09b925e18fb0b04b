import { expandTildeTo } from './tilde-expansion';
import { Environment, variableName, XDG_HOMES } from '../../core/workspace/environment';
import { isAruba } from './options';
import { delimiter, isAbsolute } from 'node:path';
import { FsUsageError } from '../../core/util/errors';
import { inheritedEnvironment } from './git-environment';
import { unexpanded, Variables, type Text } from '../../core/util/variables';
import { quote } from '../../core/util/words';
import { fromNative, isWindows, isWithin, toNative } from '../../core/filesystem/paths';
import type { Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { resolveOne } from '../../core/steps/finding/one';
import { proxyExceptions } from '../http/proxies';
import { gitCeilings } from './git-ceilings';
import { anchorNodeOptions } from './node-options';
import { projectPath } from './project-bin';
import { withWholePaths } from './windows/backslashes';

// Where npm keeps its settings and writes. It reads these names in any letter case, and takes - for _.
const NPM_PATH =
  /^npm_config_(?:(?:user|global)config|(?:(?:global|local)[_-])?prefix|cache|logs[_-]dir|init[_.-]module)$/i;

// What node:test, Jest, Vitest and Playwright tell their own workers. A program that finds one acts as part of the run:
// `node --test` runs nothing, and exits with 0. Cucumber's stay: they do not mislead another Cucumber, and programs
// under test pick a port or a database by them.
const RUNNER_STATE =
  /^(?:NODE_TEST_CONTEXT|(?:NODE_TEST|JEST|VITEST|TINYPOOL)_WORKER_ID|VITEST(?:_MODE|_POOL_ID|_VM_POOL)?|TEST_(?:WORKER|PARALLEL)_INDEX)$/;

const NEEDED_TO_START = isWindows
  ? ['PATH', 'PATHEXT', 'COMSPEC', 'SYSTEMDRIVE', 'SYSTEMROOT', 'WINDIR', 'TEMP', 'TMP']
  : ['PATH'];

// Node gives a program on Windows the run's own value where one of these is missing.
const ALWAYS_ON_WINDOWS =
  /^(?:HOME(?:DRIVE|PATH)|LOGONSERVER|PATH|SYSTEM(?:DRIVE|ROOT)|TEMP|USER(?:DOMAIN|NAME|PROFILE)|WINDIR)$/;
const COLON_OF_NO_DRIVE = /(?<!(?:^|[;:"\\])[A-Za-z]):|:(?![\\/])/g;
const LIST_OF_DIRECTORIES =
  /^(?:(?:NODE_|PYTHON|CLASS|GO|GEM_|PSMODULE)?PATH|PERL5LIB|RUBYLIB|GIT_CEILING_DIRECTORIES|XDG_\w+_DIRS)$/;

// No value can hold a NUL. In PATH it stands for the project's directories, which are known once a command starts.
const SENTINEL = '\0';

function renamed(env: NodeJS.ProcessEnv, rename: (name: string) => string): NodeJS.ProcessEnv {
  return isWindows ? Object.fromEntries(Object.entries(env).map(([name, value]) => [rename(name), value])) : env;
}

const leadsToUsersHome = (name: string): boolean =>
  Object.hasOwn(XDG_HOMES, name) || name === 'GIT_CONFIG_GLOBAL' || NPM_PATH.test(name);

function inherited(workspace: Workspace, cwd: string, ceilings: string[]): NodeJS.ProcessEnv {
  const all = renamed(inheritedEnvironment(ceilings), variableName);
  if (workspace.state(Environment).isClean) {
    const needed = Object.fromEntries(NEEDED_TO_START.map((name) => [name, all[name]]));
    return { ...needed, GIT_CEILING_DIRECTORIES: ceilings.join(delimiter) || undefined };
  }
  // Vitest sets these two. Under another runner they may be the user's own.
  if (all.VITEST) for (const name of ['TEST', 'FORCE_TTY']) delete all[name];
  const hasOwnHome = workspace.home !== undefined || workspace.expandHome !== undefined;
  for (const name in all) if (RUNNER_STATE.test(name) || (hasOwnHome && leadsToUsersHome(name))) delete all[name];
  // `npm test` sets it to the project, where a generator that prefers it to its own directory would write.
  if (all.INIT_CWD && workspace.temporary.onDisk().some((root) => isWithin(root, fromNative(cwd)))) all.INIT_CWD = cwd;
  return anchorNodeOptions(all);
}

function environmentWithSentinel(workspace: Workspace, cwd: string, ceilings: string[]): Record<string, string> {
  const { home } = workspace;
  const { variables } = workspace.state(Environment);
  const env = inherited(workspace, cwd, ceilings);
  env.PWD = cwd;
  if (home !== undefined) Object.assign(env, { HOME: home }, isWindows && { USERPROFILE: home });
  for (const [name, value] of variables) env[name] = value;
  const isPathUnset = variables.has('PATH') && env.PATH === undefined;
  if (!isPathUnset && !env.PATH?.includes(SENTINEL)) env.PATH = env.PATH ? SENTINEL + delimiter + env.PATH : SENTINEL;
  for (const name in env) if (env[name] === undefined) delete env[name];
  return env as Record<string, string>;
}

/** @internal For a command that starts in the directory. */
export function environmentFor(workspace: Workspace, cwd: string): NodeJS.ProcessEnv {
  const env = environmentWithSentinel(workspace, cwd, gitCeilings(workspace, cwd));
  if (env.PATH !== undefined) env.PATH = env.PATH.split(SENTINEL).join(projectPath(workspace));
  return Object.assign(env, proxyExceptions(workspace, env, workspace.state(Environment).variables));
}

/** @internal Restores the letter case of the names on Windows, where they are kept in upper case meanwhile. */
export function withOriginalCase(workspace: Workspace, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (!isWindows) return env;
  const ofRun = Object.keys(process.env).map((name) => [variableName(name), name] as const);
  const spellings = new Map([...ofRun, ...workspace.state(Environment).spellings]);
  return renamed(env, (name) => spellings.get(name) ?? name);
}

/** @internal The environment that a command would get now, except that PATH still holds the sentinel. */
export function presentEnvironment(workspace: Workspace, ceilings: string[] = []): Record<string, string> {
  return environmentWithSentinel(workspace, workspace.cwd, ceilings);
}

function checkedName(name: string): string {
  if (!/^[^=\0]+$/.test(name)) throw new FsUsageError(`${quote(name)} cannot be the name of an environment variable.`);
  return variableName(name);
}

function store(workspace: Workspace, name: string, value: string | undefined): void {
  const { variables } = workspace.state(Environment);
  // Windows has the home directory in USERPROFILE, so a program would go on writing to the user's own.
  const movesHome = isWindows && name === 'HOME' && value !== undefined && isAbsolute(value);
  if (movesHome && [undefined, variables.get('HOME')].includes(variables.get('USERPROFILE')))
    variables.set('USERPROFILE', value);
  variables.set(name, value);
  if (name === 'HOME' && isAruba(workspace)) expandTildeTo(workspace, value);
}

/** Splits the value where it refers to the variable being set. A suite's variable of that name takes precedence. */
function piecesOf(value: Text, name: string): string[] {
  const { typed, variables } = unexpanded(value);
  if (variables.expand(typed).includes(SENTINEL))
    throw new FsUsageError(`The value for the environment variable ${quote(name)} has a NUL character.`);
  if (typeof value === 'string') return [value];
  const spellings = typed.match(/\w+/g)?.filter((word) => variableName(word) === variableName(name)) ?? [];
  const own = spellings.map((one) => [one, (): string => SENTINEL] as const);
  const known = variables.names.map((one) => [one, (): string => variables.expand(`\${${one}}`)] as const);
  return new Variables(new Map([...own, ...known])).expandKeepingJson(typed, withWholePaths).split(SENTINEL);
}

/** The name alone seldom tells: API_PATH may be "/users/:id", and DB_PATH "file:$CWD/db". */
function isListOfDirectories(name: string, pieces: string[]): boolean {
  const startsWithDrive = /^:?[A-Za-z]:[\\/]/.test(pieces.join(''));
  return LIST_OF_DIRECTORIES.test(name) || (/(?:PATHS?|DIRS|DIRECTORIES)$/.test(name) && startsWithDrive);
}

/** Puts the present value between the pieces. */
function setAround(workspace: Workspace, given: string, pieces: string[]): void {
  const name = checkedName(given);
  workspace.state(Environment).spellings.set(name, given);
  // So that "stubs:$PATH" works on Windows too.
  const parts =
    isWindows && isListOfDirectories(name, pieces)
      ? pieces.map((piece) => piece.replace(COLON_OF_NO_DRIVE, ';'))
      : pieces;
  if (parts.length === 1) return store(workspace, name, parts[0]);
  const ceilings = name === 'GIT_CEILING_DIRECTORIES' ? gitCeilings(workspace, workspace.cwd) : [];
  const present = presentEnvironment(workspace, ceilings);
  store(workspace, name, parts.join(Object.hasOwn(present, name) ? present[name] : ''));
}

/**
 * For this scenario's later commands. `process.env` is not changed.
 *
 * @example
 * setEnvironmentVariable(workspace, 'NODE_ENV', 'production');
 */
export function setEnvironmentVariable(workspace: Workspace, name: string, value: Text): void {
  setAround(workspace, name, piecesOf(value, name));
}

/** @internal No separator is added. */
export function addToEnvironmentVariable(
  workspace: Workspace,
  end: 'append' | 'prepend',
  name: string,
  value: Text,
): void {
  const pieces = piecesOf(value, name);
  setAround(workspace, name, end === 'append' ? ['', ...pieces] : [...pieces, '']);
}

/** @internal */
export function unsetEnvironmentVariable(workspace: Workspace, given: string): void {
  const name = checkedName(given);
  if (isWindows && ALWAYS_ON_WINDOWS.test(name))
    workspace.warn(
      `On Windows, Node gives every command the run's ${name} where it has none. To hide it, set it to "".`,
    );
  store(workspace, name, undefined);
}

/** @internal Stops inheriting the run's variables. Those that the scenario sets, before or after, still apply. */
export function cleanEnvironment(workspace: Workspace): void {
  workspace.state(Environment).isClean = true;
}

/** @internal Puts the directory first on PATH. It need not exist yet. */
export async function lookForExecutablesIn(given: Location): Promise<void> {
  const directory = toNative((await resolveOne(given)).path);
  if (directory.includes(delimiter))
    throw new FsUsageError(`${quote(directory)} cannot be on PATH, since it has a "${delimiter}" in it.`);
  addToEnvironmentVariable(given.workspace, 'prepend', 'PATH', directory + delimiter);
}
