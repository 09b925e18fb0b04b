import { FsUsageError } from '../../../base/errors';
import type { Filesystem } from '../../filesystem';
import { basePath } from '../../layers/base-path';
import { Connection, type ConnectionOptions } from './connection';
import { wholeServer } from './server';

export interface SftpOptions extends ConnectionOptions {
  /** The absolute path of the server's directory that is the filesystem. */
  root: string;
}

/** A directory on an SFTP server. The other options are those of ssh2's `connect`. */
export function sftpFs(options: SftpOptions): Filesystem {
  if (typeof options?.root !== 'string' || !options.root.startsWith('/')) {
    throw new FsUsageError('sftpFs needs "root": the absolute path of a directory on the server.');
  }
  const { root, ...connection } = options;
  return basePath(wholeServer(new Connection(connection)), root);
}
