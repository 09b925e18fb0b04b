// The package that is under test, as npm would find it from where the run started.
import { messageOf } from '../../util/errors';
import { onRealDisk } from '../../util/mock-fs';
import * as calls from '../../filesystem/machine/calls';
import { runStart } from '../../filesystem/machine/run-start';
import { fromNative, join, lineage, nameOf, resolve, toNative } from '../../filesystem/paths';
import type { Workspace } from '../../workspace/workspace';

export interface Project {
  root: string;
  name?: string;
  /** The file of each command, which need not exist yet. */
  programs: Map<string, string>;
}

interface Manifest {
  name?: unknown;
  bin?: unknown;
  directories?: { bin?: unknown };
}

const PACKAGE_NAME = /^(@[^/\\\0]+\/)?[^./\\\0][^/\\\0]*$/;

/** Each place where Node looks for packages from the project, nearest first. They need not exist. */
export function packageDirectories(): string[] {
  return lineage(fromNative(runStart()))
    .filter((directory) => nameOf(directory) !== 'node_modules')
    .map((directory) => join(directory, 'node_modules'));
}

function filesBelow(directory: string): string[] {
  if (calls.kindBehind(directory) !== 'directory') return [];
  return calls.list(directory).flatMap(({ name, kind }) => {
    const path = join(directory, name);
    if (name.startsWith('.')) return [];
    return kind === 'directory' ? filesBelow(path) : calls.kindBehind(path) === 'file' ? [path] : [];
  });
}

function declaredPrograms(root: string, { name, bin, directories }: Manifest): [unknown, unknown][] {
  if (typeof bin === 'string') return [[name, bin]];
  if (Array.isArray(bin)) return bin.map((file: unknown) => [file, file]);
  if (bin) return Object.entries(bin);
  if (typeof directories?.bin !== 'string') return [];
  return filesBelow(resolve(root, directories.bin)).map((file) => [file, file]);
}

let lastParsed: { text: string; manifest: Manifest } | undefined;

function manifestIn(root: string): Manifest {
  const text = calls.readText(join(root, 'package.json'));
  if (lastParsed?.text !== text) lastParsed = { text, manifest: JSON.parse(text.replace(/^\ufeff/, '')) as Manifest };
  return lastParsed.manifest;
}

function projectAt(root: string): Project {
  const manifest = manifestIn(root);
  const programs = new Map<string, string>();
  for (const [key, file] of declaredPrograms(root, manifest)) {
    if (typeof key !== 'string' || typeof file !== 'string') continue;
    // As in npm, only the last name counts, so a scope is dropped.
    const command = key.split(/[/\\:]/).at(-1)!;
    if (!/^\.{0,2}$/.test(command) && file) programs.set(command, resolve(root, file.replaceAll('\\', '/')));
  }
  const { name } = manifest;
  return { root, name: typeof name === 'string' && PACKAGE_NAME.test(name) ? name : undefined, programs };
}

/** Read each time, since a scenario may change it. */
export function readProject({ settings }: Workspace): Project | undefined {
  return onRealDisk(() => {
    const root = lineage(fromNative(runStart())).find((at) => calls.kindBehind(join(at, 'package.json')) === 'file');
    try {
      return root === undefined ? undefined : projectAt(root);
    } catch (error) {
      settings.noteOnce(
        `The "name" and "bin" of ${toNative(join(root!, 'package.json'))} are not used, since it cannot be read: ${messageOf(error)}`,
      );
      return undefined;
    }
  });
}
