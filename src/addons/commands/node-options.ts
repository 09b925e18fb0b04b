// Node resolves the modules in NODE_OPTIONS from its working directory, and a command's is seldom the run's.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { remembered } from '../../core/util/lazy';
import { childProcess } from '../../core/util/libraries';
import { onRealDisk } from '../../core/util/mock-fs';
import { runStart } from '../../core/filesystem/machine/run-start';

const WORD = /(?:"(?:\\[^]|[^"\\])*"|[^ "])+/g;
const LOADS = /^(-r|--require|--import|--loader|--experimental[-_]loader)(?:=([^]*))?$/;
const CONDITION = /^(-C|--conditions)(?:=([^]*))?$/;
// The usual loaders read these from the working directory too.
const LOADER_PATHS = ['TSX_TSCONFIG_PATH', 'TS_NODE_PROJECT'];

const anchored = new Map<string, string>();

const unquoted = (word: string): string =>
  word.replace(/"((?:\\[^]|[^"\\])*)"/g, (_, inner: string) => inner.replace(/\\([^])/g, '$1'));
export const quoted = (word: string): string => (/[ "]/.test(word) ? `"${word.replace(/["\\]/g, '\\$&')}"` : word);

function required(specifier: string): string {
  return createRequire(join(runStart(), 'index.js')).resolve(specifier);
}

/** Only an ES module has `import.meta.resolve`, so a child process does the resolving. */
function imported(specifier: string, conditions: string[]): string {
  if (URL.canParse(specifier)) return specifier;
  if (/^\.{0,2}\//.test(specifier)) return new URL(specifier, pathToFileURL(join(runStart(), '/'))).href;
  const script = `process.stdout.write(import.meta.resolve(${JSON.stringify(specifier)}))`;
  const flags = [...conditions.map((name) => `--conditions=${name}`), '--input-type=module', '--eval', script];
  const env = { ...process.env, NODE_OPTIONS: '' };
  return childProcess().execFileSync(process.execPath, flags, {
    cwd: runStart(),
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    windowsHide: true,
  });
}

/** Each use of an option, as `--name value` or `--name=value`, with the position of the word that has the value. */
function usesOf(option: RegExp, words: string[]): { name: string; value: string; position: number; before: string }[] {
  return words.flatMap((word, i) => {
    const [, name, joined] = option.exec(word) ?? [];
    const value = joined ?? words[i + 1];
    if (name === undefined || value === undefined) return [];
    return joined === undefined
      ? { name, value, position: i + 1, before: '' }
      : { name, value, position: i, before: `${name}=` };
  });
}

function anchor(options: string): string {
  const words = (options.match(WORD) ?? []).map(unquoted);
  const conditions = usesOf(CONDITION, words).map(({ value }) => value);
  const replacements = new Map<number, string>();
  for (const { name, value, position, before } of usesOf(LOADS, words)) {
    try {
      const found = name === '-r' || name === '--require' ? required(value) : imported(value, conditions);
      if (found !== value) replacements.set(position, quoted(before + found));
    } catch {
      // Another loader may know it, so it stays as it is.
    }
  }
  let position = 0;
  return options.replace(WORD, (word) => replacements.get(position++) ?? word);
}

/** The environment, with absolute paths for the modules that NODE_OPTIONS preloads. */
export function anchorNodeOptions(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const options = env.NODE_OPTIONS;
  if (!options) return env;
  const paths = LOADER_PATHS.flatMap((name) => (env[name] ? [[name, resolve(runStart(), env[name])] as const] : []));
  return {
    ...env,
    ...Object.fromEntries(paths),
    NODE_OPTIONS: remembered(anchored, `${runStart()}\0${options}`, () => onRealDisk(() => anchor(options))),
  };
}
