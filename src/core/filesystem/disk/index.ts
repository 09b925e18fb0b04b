import nodeFs = require('node:fs');
import { hasCode } from '../../util/errors';
import { withExtras } from '../extras';
import type { Content, Filesystem } from '../filesystem';
import * as calls from '../machine/calls';
import { withoutMadeUpMode } from '../machine/node-stats';
import { runStart } from '../machine/run-start';
import { makeTemporaryDirectory } from '../machine/temporary';
import { removeTreeSync } from '../machine/trees';
import { fromNative, isRoot, isWindows, join, nameOf, parentOf, toNative } from '../paths';
import { followLinks, linkReaderOf } from '../paths/links';
import { diskBackupDriver } from './backup-driver';
import { readChunks } from './reading';
import { shortcuts } from './shortcuts';
import { creatable, statUnambiguous } from './windows-names';

async function write(path: string, content: Content, options?: { append?: boolean }): Promise<void> {
  const descriptor = calls.openToWrite(creatable(path), options?.append);
  if (content instanceof Uint8Array) return calls.writeAndClose(descriptor, content);
  try {
    for await (const chunk of content) calls.writeAll(descriptor, chunk);
  } finally {
    nodeFs.closeSync(descriptor);
  }
}

function realPathOfNearest(path: string): string {
  if (isRoot(path) || statUnambiguous(path)) return calls.realPath(path);
  return join(realPathOfNearest(parentOf(path)), nameOf(path));
}

const plain: Filesystem = {
  name: isWindows ? 'Windows disk' : 'disk',
  get startDirectory() {
    return fromNative(runStart());
  },
  nodeFs,
  stat: async (path) => withoutMadeUpMode(statUnambiguous(path)),
  list: async (path) => calls.list(path),
  read: readChunks,
  write,
  makeDirectory: async (path) => calls.makeDirectory(creatable(path)),
  remove: async (path) =>
    calls.stat(path)?.kind === 'directory' ? calls.removeDirectory(path) : calls.removeFile(path),
  rename: async (from, to) => calls.rename(from, creatable(to)),
  setMode: async (path, mode) => calls.setMode(path, mode),
  setModified: async (path, milliseconds) => calls.setModified(path, milliseconds),
  readLink: async (path) => calls.readLink(path),
  makeLink: async (path, target) => calls.makeLink(creatable(path), target),
  async realPath(path) {
    try {
      return realPathOfNearest(path);
    } catch (error) {
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'ELOOP')) throw error;
      return realPathOfNearest(await followLinks(path, linkReaderOf(disk)));
    }
  },
};

export const disk: Filesystem = withExtras(plain, {
  native: { pathOf: toNative, makeTemporaryDirectory, removeTree: removeTreeSync },
  shortcuts,
  backupDriver: () => diskBackupDriver(disk),
});

/**
 * This machine's disk.
 *
 * @example
 * const filesystems = { dist: basePath(osFs(), 'dist') };
 */
export function osFs(): Filesystem {
  return disk;
}
