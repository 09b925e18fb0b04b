// Windows starts only an .exe, and cmd.exe turns a missing program into a mere status. So the program is found here.
import { delimiter } from 'node:path';
import { crossSpawn } from '../../../core/util/libraries';
import { onRealDisk } from '../../../core/util/mock-fs';
import * as calls from '../../../core/filesystem/machine/calls';
import { spawnError } from '../executable-lookup';
import { fromNative, isWithin, join, parentOf, resolve, toNative } from '../../../core/filesystem/paths';
import { interpreterLineOf } from '../../../core/steps/working-directory/shims';
import type { Program } from '../child';
import { wordsOf } from '../shell-words';

/** Its names are in upper case. */
type Environment = NodeJS.ProcessEnv;

interface CrossSpawn {
  _parse(program: string, args: string[], options: object): { args: string[] };
}

const BINARY = /\.(?:exe|com)$/i;
const SHELL = /^(?:ba)?sh(?:\.exe)?$/i;

const systemIn = (env: Environment): string => fromNative(env.SYSTEMROOT ?? 'C:/Windows');
const isPath = (name: string): boolean => /[/\\]/.test(name);
// An alias of a Store app can be run, but not followed.
const isThere = (path: string): boolean => calls.canExecute(path) && calls.kindBehind(path) !== 'directory';

// The built-in commands of cmd.exe. Not `date` and `time`, which there set the clock.
const BUILT_IN =
  /^(?:cd|chdir|copy|del|dir|echo|erase|exit|md|mkdir|mklink|move|rd|ren|rename|rmdir|set|start|type|ver|vol)$/i;

const escaped = (text: string): string => text.replace(/[&|<>^()"%]/g, '^$&');

/** The arguments of cmd.exe, quoted, so that no word is its syntax. Undefined where it has no such command. */
function builtInArguments(name: string, args: string[]): string[] | undefined {
  if (!BUILT_IN.test(name)) return undefined;
  if (/[\r\n]/.test(args.join('')))
    throw new Error('it is a part of cmd.exe, which takes no line break in an argument');
  // With the dot, echo does not take "on" or "off" for a switch. It would print quotes, so it gets none.
  const line =
    name.toLowerCase() === 'echo'
      ? `echo.${args.join(' ')}`
      : [name, ...args.map((word) => (/^$|[\s&(),;=^]/.test(word) ? `"${word}"` : word))].join(' ');
  return ['/d', '/v:off', '/s', '/c', `"${escaped(line)}"`];
}

/** Without `.js`, which Windows would give to its own Script Host. */
function endingsIn(env: Environment): string[] {
  const endings = (env.PATHEXT || '.com;.exe;.bat;.cmd').toLowerCase().split(';');
  return endings.filter((ending) => ending.startsWith('.') && ending !== '.js');
}

const startsByEnding = (file: string, env: Environment): boolean =>
  BINARY.test(file) || endingsIn(env).some((ending) => file.toLowerCase().endsWith(ending));

/** The file that starts for this path, which may lack its ending. */
export function programAt(path: string, env: Environment): string | undefined {
  const files = [...(startsByEnding(path, env) ? [path] : []), ...endingsIn(env).map((ending) => path + ending)];
  return files.find(isThere) ?? (interpreterLineOf(path) ? path : undefined);
}

/** WSL's bash runs in Linux, which has neither the same paths nor the scenario's environment and home. */
function isBashOfWsl(file: string, env: Environment): boolean {
  const path = file.toLowerCase();
  return (
    path.endsWith('/bash.exe') &&
    (isWithin(systemIn(env).toLowerCase(), path) || path.endsWith('/windowsapps/bash.exe'))
  );
}

function firstIn(directories: string[], name: string, env: Environment): string | undefined {
  for (const directory of directories) {
    const file = programAt(join(directory, name), env);
    if (file && !isBashOfWsl(file, env)) return file;
  }
  return undefined;
}

/** The working directory is searched last, so that a scenario's file cannot shadow a program only on Windows. */
function find(name: string, cwd: string, env: Environment): string | undefined {
  const from = (path: string): string => resolve(fromNative(cwd), fromNative(path));
  if (isPath(name)) return programAt(from(name), env);
  const directories = (env.PATH ?? '').replaceAll('"', '').split(delimiter).filter(Boolean).map(from);
  const file = firstIn([...directories, from('.')], name, env);
  // Git for Windows puts only git on PATH, from cmd or mingw64/bin.
  const git = !file && SHELL.test(name) && firstIn(directories, 'git', env);
  return git
    ? firstIn(
        ['../bin', '../../bin'].map((bin) => resolve(parentOf(git), bin)),
        name,
        env,
      )
    : file;
}

/** A POSIX path in a #! line does not exist on Windows, so the interpreter is looked up by name. */
function interpreterFor(file: string): string[] {
  const line = interpreterLineOf(file)!.replace(/^\/(?:\S*\/)?/, '');
  return wordsOf(line.replace(/^env\s+(?:-S\s*)?(?=[^-\s][^=\s]*(?:\s|$))/, ''));
}

function throughCmd(program: Program, args: string[]): Program {
  const cmd = program.env.COMSPEC ?? toNative(join(systemIn(program.env), 'System32/cmd.exe'));
  return { ...program, words: [cmd, ...args], isVerbatim: true };
}

function resolved(program: Program, interpreted: string[]): Program {
  const { words, cwd, env } = program;
  const [name, ...args] = words as [string, ...string[]];
  const file = find(name, cwd, env);
  const builtIn = file === undefined && builtInArguments(name, args);
  if (builtIn) return throughCmd(program, builtIn);
  if (file === undefined || interpreted.includes(file)) {
    const exists = isPath(name) && calls.kindBehind(resolve(fromNative(cwd), fromNative(name))) !== undefined;
    throw spawnError(exists ? 'EACCES' : 'ENOENT', name);
  }
  if (BINARY.test(file)) return { ...program, words: [toNative(file), ...args] };
  if (!startsByEnding(file, env))
    return resolved({ ...program, words: [...interpreterFor(file), toNative(file), ...args] }, [...interpreted, file]);
  return throughCmd(program, (crossSpawn() as unknown as CrossSpawn)._parse(toNative(file), args, { env }).args);
}

/** Rewrites the command to start with an .exe. Throws the error that `spawn` would give on other platforms. */
export function asWindowsStarts(program: Program): Program {
  return onRealDisk(() => resolved(program, []));
}

/** For a program that was not found. */
export function adviceOnWindows(name: string): string | undefined {
  if (!SHELL.test(name)) return undefined;
  return (
    'For bash and sh, install Git for Windows. The bash.exe of WSL is not used. ' +
    'A script that starts with "#!/usr/bin/env node" needs no shell.'
  );
}
