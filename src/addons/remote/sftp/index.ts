import { isChangeUnderWay } from '../../../core/util/changing';
import { FsUsageError } from '../../../core/util/errors';
import { quote } from '../../../core/util/words';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { rootedAt } from '../../../core/filesystem/layers/base-path';
import { resolve } from '../../../core/filesystem/paths';
import { Connection, type ConnectionOptions } from './connection';
import { serverFilesystem } from './filesystem';

export interface SftpOptions extends ConnectionOptions {
  /** The absolute path of the server's directory that is the filesystem. */
  root: string;
}

/**
 * A directory on an SFTP server. The other options are those of ssh2's `connect`.
 *
 * @example
 * const server = sftpFs({ host: '127.0.0.1', username: 'deploy', agent: process.env.SSH_AUTH_SOCK, root: '/www' });
 */
export function sftpFs(options: SftpOptions): Filesystem {
  if (typeof options?.root !== 'string' || !options.root.startsWith('/')) {
    throw new FsUsageError('sftpFs needs "root": the absolute path of a directory on the server.');
  }
  const { root, ...rest } = options;
  const connection = new Connection(rest);
  return rootedAt(serverFilesystem(connection), resolve('/', root), (isThere) => {
    // No error code: with ENOENT, a missing root would pass for a missing entry.
    if (!isThere && !isChangeUnderWay())
      throw new Error(
        `The SFTP server ${connection.address} has no directory ${quote(root)}, which is given as "root".`,
      );
  });
}
