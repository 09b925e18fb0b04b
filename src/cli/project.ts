// What `init` needs to know of the project in the working directory.
import { FsUsageError, messageOf } from '../core/util/errors';
import { compileIgnoreRules } from '../core/util/ignore-rules';
import { disk } from '../core/filesystem/disk';
import { join, resolve } from '../core/filesystem/paths';
import { collect } from '../core/filesystem/traversal/chunks';
import { walk } from '../core/filesystem/traversal/walk';

const CONFIG_FILES = ['js', 'cjs', 'mjs', 'json', 'yaml', 'yml', 'ts', 'mts', 'cts'].map(
  (extension) => `cucumber.${extension}`,
);

export interface ProjectInfo {
  isModule: boolean;
  isTypeScript: boolean;
  has(dependency: string): boolean;
  /** Cucumber's configuration, and what its globs say of where things go. */
  config?: { file: string; support?: { directory: string; extension: string }; features?: string };
}

export const pathOf = (relative: string): string => resolve(disk.startDirectory!, relative);

async function textOf(relative: string): Promise<string | undefined> {
  return (
    (await disk.stat(pathOf(relative))) &&
    (await collect(disk.read(pathOf(relative)))).toString().replace(/^\ufeff/, '')
  );
}

/** A configuration may be code, so its globs are read from its text and not by running it. */
function readConfig(file: string, text: string): ProjectInfo['config'] {
  const globs = [...text.matchAll(/([\w./-]+?)\/\*[\w*/.-]*?\.[{@(]*(feature|[cm]?[jt]s)\b/g)].map(
    ([, directory, extension]) => ({
      directory: directory!.replace(/^\.\//, ''),
      extension: extension!,
    }),
  );
  return {
    file,
    support: globs.find(({ extension }) => extension !== 'feature'),
    features: globs.find(({ extension }) => extension === 'feature')?.directory,
  };
}

export async function readProject(): Promise<ProjectInfo> {
  let manifest: { type?: string; dependencies?: object; devDependencies?: object };
  try {
    manifest = JSON.parse((await textOf('package.json')) ?? '{}') as typeof manifest;
  } catch (error) {
    throw new FsUsageError(`package.json cannot be read: ${messageOf(error)}`);
  }
  const has = (dependency: string): boolean => dependency in { ...manifest.dependencies, ...manifest.devDependencies };
  const project = {
    isModule: manifest.type === 'module',
    isTypeScript: has('typescript') || (await textOf('tsconfig.json')) !== undefined,
    has,
  };
  for (const file of CONFIG_FILES) {
    const text = await textOf(file);
    if (text !== undefined) return { ...project, config: readConfig(file, text) };
  }
  return project;
}

async function filesIn(directory: string, name: RegExp): Promise<string[]> {
  if ((await disk.stat(pathOf(directory)))?.kind !== 'directory') return [];
  const entries = await walk({ fs: disk, path: pathOf(directory) }, compileIgnoreRules(['node_modules']));
  return entries
    .filter(({ relative, kind }) => kind === 'file' && name.test(relative))
    .map(({ relative }) => join(directory, relative));
}

/** The text of each script below a directory, by its path. */
export async function scriptsIn(directory: string): Promise<Map<string, string>> {
  const scripts = new Map<string, string>();
  for (const file of await filesIn(directory, /\.[cm]?[jt]s$/)) scripts.set(file, (await textOf(file))!);
  return scripts;
}

export async function hasFeaturesIn(directory: string): Promise<boolean> {
  return (await filesIn(directory, /\.feature$/)).length > 0;
}
