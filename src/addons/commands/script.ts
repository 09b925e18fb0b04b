import { posix } from 'node:path';
import { hasCode } from '../../core/util/errors';
import { unexpanded, type Text } from '../../core/util/variables';
import { isWindows, join } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import { createFile } from '../../core/steps/creating/create';
import type { Command } from './command';
import { launch, type Launch } from './launch';
import { directoryToRunIn, finish, type StepRunOptions } from './run';
import { expandInProgram, expandInShellScript } from './script-variables';
import { wordsOf } from './shell-words';

const SHELL = /^(?:a|ba|da|k|mk|z)?sh(?:\.exe)?$/;
// Only bash can say which command it stopped at. This goes on the script's first line, so that lines keep their numbers.
const NAME_FAILURE = `[ -z "\${BASH_VERSION-}" ] || trap 'case $- in *e*) echo "The script stopped at: $BASH_COMMAND" >&2;; esac' ERR; `;

interface ScriptOptions extends StepRunOptions {
  /** A shell stops at the first line that fails. */
  stopsAtFailure?: boolean;
}

/** The program and its arguments. They are split at spaces, as macOS does and Linux does not. */
function interpreterOf(script: Text): string[] | undefined {
  const { typed, variables } = unexpanded(script);
  const [, path, rest = ''] = /^#![ \t]*(\S+)[ \t]*(.*)/.exec(typed) ?? [];
  if (!path) return undefined;
  const expand = (words: string[]): string[] => words.map((word) => variables.expand(word));
  if (posix.basename(path) === 'env') {
    // Windows has no env. Elsewhere it would turn a missing interpreter into a mere status, which no step may check.
    const plain = /^(?:-S\s*)?([^-\s][^=\s]*(?:\s.*)?)$/.exec(rest)?.[1];
    if (plain && !/[$\\]/.test(plain)) return wordsOf(plain);
    if (/^-\w*S/.test(rest)) return expand([path, rest]);
  }
  return expand([path, ...(rest.match(/\S+/g) ?? [])]);
}

/** A shell lies in different places on different systems, and on Windows no POSIX path leads anywhere. */
function programsFor(program: string): string[] {
  if (!program.startsWith('/')) return [program];
  const name = posix.basename(program);
  return isWindows ? [name] : SHELL.test(name) ? [program, name] : [program];
}

/** In a directory of its own, so that no check of the working directory sees it. */
async function written(workspace: Workspace, content: string): Promise<string> {
  workspace.cleanUp.arm();
  const directory = await workspace.writer.track(() => workspace.temporary.make(workspace.fs()));
  const at = workspace.locateLiterally(join(directory, 'script'));
  await createFile(at, `${content}\n`);
  return workspace.resolve(at.path);
}

function launchFirst(
  workspace: Workspace,
  how: Omit<Launch, 'words'>,
  programs: string[],
  args: string[],
): Promise<Command> {
  const [program, ...others] = programs;
  return launch(workspace, { ...how, words: [program!, ...args] }).catch((error: Error) =>
    others.length > 0 && hasCode(error.cause, 'ENOENT')
      ? launchFirst(workspace, how, others, args)
      : Promise.reject(error),
  );
}

async function startScript(
  workspace: Workspace,
  script: Text,
  { input, directory, stopsAtFailure }: ScriptOptions,
  fallback?: string[],
): Promise<Command> {
  const interpreter = interpreterOf(script) ?? fallback;
  const isShell = interpreter?.some((word) => word.split(/[\s/\\]/).some((name) => SHELL.test(name))) ?? true;
  const typed = (isShell ? expandInShellScript : expandInProgram)(unexpanded(script));
  const cwd = directory === undefined ? undefined : await directoryToRunIn(workspace, directory);
  const how = { line: typed.replaceAll('\n', '; '), hasInput: !!input, cwd };
  const flags = isShell && stopsAtFailure ? ['-e'] : [];
  const content = flags.length > 0 ? typed.replace(/^(?:#!.*\n|(?!#!))/, (start) => start + NAME_FAILURE) : typed;
  if (!interpreter) {
    // On Windows a shell parses its own command line, and would change the backslashes of a script that is in it.
    return launchFirst(
      workspace,
      how,
      ['bash', 'sh'],
      [...flags, ...(isWindows ? [await written(workspace, content)] : ['-c', content])],
    );
  }
  const [program, ...args] = interpreter;
  return launchFirst(workspace, how, programsFor(program!), [...args, ...flags, await written(workspace, content)]);
}

/** @internal */
export async function runText(workspace: Workspace, script: Text, options: ScriptOptions = {}): Promise<Command> {
  return finish(workspace, await startScript(workspace, script, options), options);
}

/** @internal A `#!` line still wins. */
export async function runScriptWith(workspace: Workspace, interpreter: Text, script: Text): Promise<void> {
  await finish(workspace, await startScript(workspace, script, {}, wordsOf(interpreter)), {});
}
