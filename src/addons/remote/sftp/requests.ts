// The protocol's requests, one call each, with no checks.
import type { FileEntryWithStats, InputAttributes, Stats } from 'ssh2';
import { hasCode } from '../../../core/util/errors';
import type { Stat } from '../../../core/filesystem/filesystem';
import { kindOf } from '../../../core/filesystem/machine/node-stats';
import type { Connection, Done } from './connection';
import { isRefusal } from './errors';

export const OPEN = { read: 0x01, write: 0x02, create: 0x08, truncate: 0x10 } as const;
const UNSUPPORTED_STATUS = 8;

export interface Owner {
  uid?: number;
  gid?: number;
}

export type OwnedStat = Stat & Owner;

/** ssh2 throws at once for an extension that the server does not offer. */
function ifOffered(done: Done<void>, send: () => void): void {
  try {
    send();
  } catch (error) {
    done(Object.assign(error as Error, { code: UNSUPPORTED_STATUS }));
  }
}

/** Some servers refuse a whole request for the attributes that it carries. */
async function withModeIfTaken<T>(mode: number | undefined, send: (given: InputAttributes) => Promise<T>): Promise<T> {
  if (mode === undefined) return send({});
  return send({ mode }).catch((error) => (isRefusal(error) ? send({}) : Promise.reject(error)));
}

export class Requests {
  constructor(private readonly connection: Connection) {}

  async lstat(path: string): Promise<OwnedStat | undefined> {
    try {
      const stats = await this.connection.request<Stats>('lstat', path, (sftp, done) => sftp.lstat(path, done));
      const { size, mode, mtime, uid, gid } = stats;
      const modified = mtime === undefined ? undefined : mtime * 1000;
      return { kind: kindOf(stats), size, mode: mode & 0o7777, modified, uid, gid };
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return undefined;
      throw error;
    }
  }

  readdir(path: string): Promise<FileEntryWithStats[]> {
    return this.connection.request('scandir', path, (sftp, done) => sftp.readdir(path, done));
  }

  open(path: string, flags: number, mode?: number): Promise<Buffer> {
    return withModeIfTaken(mode, (given) =>
      this.connection.request('open', path, (sftp, done) => sftp.open(path, flags, given, done)),
    );
  }

  /** Gives the number of bytes. */
  read(path: string, handle: Buffer, into: Buffer, position: number): Promise<number> {
    return this.connection.request('read', path, (sftp, done) =>
      sftp.read(handle, into, 0, into.length, position, done),
    );
  }

  write(path: string, handle: Buffer, bytes: Buffer, position: number): Promise<void> {
    return this.connection.request('write', path, (sftp, done) =>
      sftp.write(handle, bytes, 0, bytes.length, position, done),
    );
  }

  /** A failure may have taken the connection, and with it the handle; closing must not hide that failure. */
  async closeAfter(failure: unknown, path: string, handle: Buffer): Promise<void> {
    if (hasCode(failure, 'ETIMEDOUT', 'ECONNRESET')) return;
    const closing = this.connection.request('close', path, (sftp, done) => sftp.close(handle, done));
    await (failure === undefined ? closing : closing.catch(() => undefined));
  }

  async whileOpen(
    path: string,
    flags: number,
    mode: number | undefined,
    use: (handle: Buffer) => Promise<void>,
  ): Promise<void> {
    const handle = await this.open(path, flags, mode);
    let failure: unknown;
    try {
      await use(handle);
    } catch (error) {
      throw (failure = error);
    } finally {
      await this.closeAfter(failure, path, handle);
    }
  }

  mkdir(path: string, mode: number): Promise<void> {
    return withModeIfTaken(mode, (given) =>
      this.connection.request('mkdir', path, (sftp, done) => sftp.mkdir(path, given, done)),
    );
  }

  remove(action: 'unlink' | 'rmdir', path: string): Promise<void> {
    return this.connection.request(action, path, (sftp, done) => sftp[action](path, done));
  }

  /** Most servers refuse where `to` exists. */
  rename(from: string, to: string): Promise<void> {
    return this.connection.request('rename', from, (sftp, done) => sftp.rename(from, to, done));
  }

  posixRename(from: string, to: string): Promise<void> {
    return this.connection.request('rename', from, (sftp, done) =>
      ifOffered(done, () => sftp.ext_openssh_rename(from, to, done)),
    );
  }

  /** Follows a link. */
  setstat(action: string, path: string, attributes: InputAttributes): Promise<void> {
    return this.connection.request(action, path, (sftp, done) => sftp.setstat(path, attributes, done));
  }

  fsetstat(action: string, path: string, attributes: InputAttributes): Promise<void> {
    return this.whileOpen(path, OPEN.read, undefined, (handle) =>
      this.connection.request(action, path, (sftp, done) => sftp.fsetstat(handle, attributes, done)),
    );
  }

  lsetstat(action: string, path: string, attributes: InputAttributes): Promise<void> {
    return this.connection.request(action, path, (sftp, done) =>
      ifOffered(done, () => sftp.ext_openssh_lsetstat(path, attributes, done)),
    );
  }

  readlink(path: string): Promise<string> {
    return this.connection.request('readlink', path, (sftp, done) => sftp.readlink(path, done));
  }

  /** Which of the two becomes the link depends on the server. `path` is for messages. */
  symlink(path: string, first: string, second: string): Promise<void> {
    return this.connection.request('symlink', path, (sftp, done) => sftp.symlink(first, second, done));
  }
}
