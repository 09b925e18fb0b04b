// Looks at a path before a call on it: synchronously where the object allows, for its synchronous calls.
import type * as NodeFs from 'node:fs';
import type { Filesystem } from '../filesystem';
import { realEntryPath, realPath } from '../links';
import { fromNative, isRoot, join, nameOf, parentOf } from '../paths';
import { walk } from '../walk';

export interface Sighting {
  realPath: string;
  exists: boolean;
  isDirectory: boolean;
  /** Of a directory: all its files, where `withSizes` asks for it. */
  size: number;
}

export interface Look {
  path: string;
  onLink: boolean;
  withSizes: boolean;
}

const unseen = (path: string): Sighting => ({ realPath: path, exists: false, isDirectory: false, size: 0 });

export function probeSync(api: typeof NodeFs, { path, onLink, withSizes }: Look): Sighting {
  const toReal = (at: string): string => {
    try {
      return fromNative(api.realpathSync(at));
    } catch {
      return isRoot(at) ? at : join(toReal(parentOf(at)), nameOf(at));
    }
  };
  const sizeOf = (at: string, stats = api.lstatSync(at)): number => {
    if (!stats.isDirectory()) return stats.isFile() ? stats.size : 0;
    return api.readdirSync(at).reduce((sum, name) => sum + sizeOf(join(at, name)), 0);
  };
  const real = onLink ? join(toReal(parentOf(path)), nameOf(path)) : toReal(path);
  try {
    const stats = api.lstatSync(real);
    return {
      realPath: real,
      exists: true,
      isDirectory: stats.isDirectory(),
      size: withSizes ? sizeOf(real, stats) : 0,
    };
  } catch {
    // The call itself will meet whatever is wrong.
    return unseen(real);
  }
}

export async function probe(fs: Filesystem, { path, onLink, withSizes }: Look): Promise<Sighting> {
  const real = await (onLink ? realEntryPath(fs, path) : realPath(fs, path));
  const stat = await fs.stat(real);
  if (!stat) return unseen(real);
  const isDirectory = stat.kind === 'directory';
  let size = stat.kind === 'file' ? stat.size : 0;
  for (const { relative, kind } of isDirectory && withSizes ? await walk({ fs, path: real }) : []) {
    if (kind === 'file') size += (await fs.stat(join(real, relative)))?.size ?? 0;
  }
  return { realPath: real, exists: true, isDirectory, size };
}
