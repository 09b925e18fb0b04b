import type { FileEntryWithStats, SFTPWrapper, Stats } from 'ssh2';
import { FsUsageError, hasCode } from '../../../base/errors';
import { fsError } from '../../errors';
import { DIRECTORY_MODE, FILE_MODE, type Filesystem } from '../../filesystem';
import { basePath } from '../../layers/base-path';
import {
  checkRename,
  requireDirectory,
  requireReadable,
  requireRemovable,
  requireVacant,
  requireWritable,
} from '../../preconditions';
import { chunksOf } from '../../streams';
import { isLossy, kindOf } from '../node-stats';
import { Connection, type ConnectionOptions } from './connection';

export interface SftpOptions extends ConnectionOptions {
  /** The absolute path of the server's directory that is the filesystem. */
  root: string;
}

const CHUNK = 128 * 1024;

// SFTP has one code for most failures, so the checks that tell them apart are made here.
function wholeServer(connection: Connection): Filesystem {
  const open = (path: string, flags: 'r' | 'w' | 'r+'): Promise<Buffer> =>
    connection.request<Buffer>('open', path, (sftp, done) => sftp.open(path, flags, done));
  const close = (path: string, handle: Buffer): Promise<void> =>
    connection.request('close', path, (sftp, done) => sftp.close(handle, done));
  const change = (
    action: string,
    path: string,
    call: (sftp: SFTPWrapper, done: (error?: Error | null) => void) => void,
  ): Promise<void> => connection.request(action, path, call);

  /** A failure may have taken the connection, and with it the handle; closing must not hide that failure. */
  async function closeAfter(failure: unknown, path: string, handle: Buffer): Promise<void> {
    if (failure === undefined) await close(path, handle);
    else if (!hasCode(failure, 'ETIMEDOUT', 'ECONNRESET')) await close(path, handle).catch(() => undefined);
  }

  const fs: Filesystem = {
    name: 'SFTP',
    address: `sftp://${connection.address}`,
    concurrency: 8,
    async stat(path) {
      try {
        const stats = await connection.request<Stats>('lstat', path, (sftp, done) => sftp.lstat(path, done));
        return { kind: kindOf(stats), size: stats.size, mode: stats.mode & 0o7777, modified: stats.mtime * 1000 };
      } catch (error) {
        if (hasCode(error, 'ENOENT')) return undefined;
        throw error;
      }
    },
    async list(path) {
      await requireDirectory(fs, path, 'scandir');
      const entries = await connection.request<FileEntryWithStats[]>('scandir', path, (sftp, done) =>
        sftp.readdir(path, done),
      );
      if (entries.some(({ filename }) => isLossy(filename) || filename.includes('/'))) {
        throw fsError('EILSEQ', 'scandir', path, 'a name here is not UTF-8, which the SFTP client cannot address');
      }
      return entries.map(({ filename, attrs }) => ({ name: filename, kind: kindOf(attrs) }));
    },
    async *read(path) {
      await requireReadable(fs, path);
      const handle = await open(path, 'r');
      const buffer = Buffer.allocUnsafe(CHUNK);
      let failure: unknown;
      try {
        for (let position = 0; ;) {
          const length = await connection.request<number>('read', path, (sftp, done) =>
            sftp.read(handle, buffer, 0, CHUNK, position, done),
          );
          if (!length) return;
          position += length;
          yield buffer.subarray(0, length);
        }
      } catch (error) {
        throw (failure = error);
      } finally {
        await closeAfter(failure, path, handle);
      }
    },
    async write(path, content, options) {
      const existed = await requireWritable(fs, path);
      let position = (options?.append && existed?.size) || 0;
      const handle = await open(path, position > 0 ? 'r+' : 'w');
      let failure: unknown;
      try {
        for await (const chunk of chunksOf(content)) {
          for (let at = 0; at < chunk.length; at += CHUNK) {
            const piece = Buffer.from(chunk.subarray(at, at + CHUNK));
            await change('write', path, (sftp, done) => sftp.write(handle, piece, 0, piece.length, position, done));
            position += piece.length;
          }
        }
      } catch (error) {
        throw (failure = error);
      } finally {
        await closeAfter(failure, path, handle);
      }
      if (!existed) await fs.setMode!(path, FILE_MODE);
    },
    async makeDirectory(path) {
      await requireVacant(fs, path, 'mkdir');
      await change('mkdir', path, (sftp, done) => sftp.mkdir(path, done));
      await fs.setMode!(path, DIRECTORY_MODE);
    },
    async remove(path) {
      const action = (await requireRemovable(fs, path)).kind === 'directory' ? 'rmdir' : 'unlink';
      await change(action, path, (sftp, done) => sftp[action](path, done));
    },
    async rename(from, to) {
      if (await checkRename(fs, from, to)) await fs.remove(to);
      if (from !== to) await change('rename', from, (sftp, done) => sftp.rename(from, to, done));
    },
    setMode: (path, mode) => change('chmod', path, (sftp, done) => sftp.chmod(path, mode, done)),
    setModified: (path, time) =>
      change('utime', path, (sftp, done) => sftp.utimes(path, new Date(), new Date(time), done)),
    readLink: (path) => connection.request<string>('readlink', path, (sftp, done) => sftp.readlink(path, done)),
    async makeLink(path, target) {
      await requireVacant(fs, path, 'symlink');
      await change('symlink', path, (sftp, done) => sftp.symlink(target, path, done));
    },
    close: () => connection.close(),
  };
  return fs;
}

/** A directory on an SFTP server. The other options are those of ssh2's `connect`. */
export function sftpFs(options: SftpOptions): Filesystem {
  if (typeof options?.root !== 'string' || !options.root.startsWith('/')) {
    throw new FsUsageError('sftpFs needs "root": the absolute path of a directory on the server.');
  }
  const { root, ...connection } = options;
  return basePath(wholeServer(new Connection(connection)), root);
}
