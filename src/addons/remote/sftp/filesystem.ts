// All of a server as a filesystem. SFTP has one code for most failures, so the checks that tell them apart are made here.
import { withExtras } from '../../../core/filesystem/extras';
import { DIRECTORY_MODE, FILE_MODE, type Filesystem, type Stat } from '../../../core/filesystem/filesystem';
import { isLossy, kindOf } from '../../../core/filesystem/machine/node-stats';
import { realPath } from '../../../core/filesystem/paths/links';
import { fsError } from '../../../core/filesystem/refusals/errors';
import {
  checkRename,
  requireDirectory,
  requireReadable,
  requireRemovable,
  requireVacant,
  requireWritable,
} from '../../../core/filesystem/refusals/preconditions';
import { chunksOf } from '../../../core/filesystem/traversal/chunks';
import { modificationTime, permission, setOrThrow, applyAttributes, type Attribute } from './attributes';
import type { Connection } from './connection';
import { sftpBackupDriver } from './backup-driver';
import { OPEN, Requests } from './requests';
import { isScratchInUse, discard, scratchBeside, unusedNameBeside } from './scratch';
import { refusalOf } from './errors';
import { messageOf } from '../../../core/util/errors';
import { quote } from '../../../core/util/words';

const CHUNK = 128 * 1024;

/** Servers disagree on the order of SYMLINK's two paths, and their greeting does not tell which they take. */
type Order = 'target first' | 'link first';

/** Removes the old `to` only once `from` has taken its place. */
async function renameOver(requests: Requests, from: string, to: string, replaced: Stat): Promise<void> {
  // A server may offer the extension and still refuse it.
  if (!(await refusalOf(requests.posixRename(from, to)))) return;
  const aside = unusedNameBeside(to, 'replaced');
  try {
    await requests.rename(to, aside);
    await requests.rename(from, to);
  } catch (error) {
    await moveBack(requests, aside, to).catch((cause) => {
      const where = `What was at ${quote(to)} may now be at ${quote(aside)}: ${messageOf(cause)}`;
      throw new Error(`${messageOf(error)}\n${where}`, { cause });
    });
    // Only the answer may have been lost, and the rename done.
    if (!(await requests.lstat(aside)) || (await requests.lstat(from))) throw error;
  }
  const action = replaced.kind === 'directory' ? 'rmdir' : 'unlink';
  await discard(aside, async () => (await requests.lstat(aside)) && requests.remove(action, aside));
}

async function moveBack(requests: Requests, aside: string, to: string): Promise<void> {
  if (!(await requests.lstat(to))) await requests.rename(aside, to);
}

function noLinkError(path: string, refusal: NodeJS.ErrnoException | undefined): Error {
  const why = refusal ? 'refuses to make' : 'answers OK, but does not make';
  return fsError(refusal?.code ?? 'ENOTSUP', 'symlink', path, `the SFTP server ${why} a symbolic link here`);
}

/** Links one unused name to another: whichever way the server reads it, the link lies beside `path`. */
async function findOrder(requests: Requests, path: string): Promise<Order> {
  const names = [scratchBeside(path), scratchBeside(path)] as const;
  const isLink = async (name: string): Promise<boolean> => (await requests.lstat(name))?.kind === 'symlink';
  try {
    const refusal = await refusalOf(requests.symlink(path, ...names));
    if (await isLink(names[1])) return 'target first';
    if (await isLink(names[0])) return 'link first';
    throw noLinkError(path, refusal);
  } finally {
    for (const name of names)
      await discard(name, async () => (await requests.lstat(name)) && requests.remove('unlink', name));
  }
}

function linkMaker(requests: Requests): (path: string, target: string) => Promise<void> {
  let order: Order | undefined;
  return async (path, target) => {
    order ??= await findOrder(requests, path);
    await (order === 'target first' ? requests.symlink(path, target, path) : requests.symlink(path, path, target));
  };
}

export function serverFilesystem(connection: Connection): Filesystem {
  const requests = new Requests(connection);
  const makeLink = linkMaker(requests);
  const followed = async (path: string): Promise<string> =>
    (await requests.lstat(path))?.kind === 'symlink' ? realPath(fs, path) : path;
  const set = async (path: string, attribute: Attribute): Promise<void> =>
    setOrThrow(requests, await followed(path), attribute);

  const fs: Filesystem = {
    name: 'SFTP',
    address: `sftp://${connection.address}`,
    concurrency: 8,
    async stat(path) {
      const stat = await requests.lstat(path);
      if (!stat) return undefined;
      const { kind, size, mode, modified, uid, gid } = stat;
      return { kind, size, mode, modified, owner: uid === undefined || gid === undefined ? undefined : { uid, gid } };
    },
    async list(path) {
      await requireDirectory(fs, path, 'scandir');
      const entries = (await requests.readdir(path)).filter(({ filename }) => !isScratchInUse(filename));
      if (entries.some(({ filename }) => isLossy(filename) || filename.includes('/'))) {
        throw fsError('EILSEQ', 'scandir', path, 'a name here is not UTF-8, which the SFTP client cannot address');
      }
      return entries.map(({ filename, attrs }) => ({ name: filename, kind: kindOf(attrs) }));
    },
    async *read(path) {
      await requireReadable(fs, path);
      const handle = await requests.open(path, OPEN.read);
      const buffer = Buffer.allocUnsafe(CHUNK);
      let failure: unknown;
      try {
        for (let position = 0; ;) {
          const length = await requests.read(path, handle, buffer, position);
          if (!length) return;
          position += length;
          yield buffer.subarray(0, length);
        }
      } catch (error) {
        throw (failure = error);
      } finally {
        await requests.closeAfter(failure, path, handle);
      }
    },
    async write(path, content, { append, mode = FILE_MODE } = {}) {
      const existed = await requireWritable(fs, path);
      let position = (append && existed?.size) || 0;
      const flags = position > 0 ? OPEN.read | OPEN.write : OPEN.write | OPEN.create | OPEN.truncate;
      await requests.whileOpen(path, flags, existed ? undefined : mode, async (handle) => {
        for await (const chunk of chunksOf(content)) {
          for (let at = 0; at < chunk.length; at += CHUNK) {
            const piece = Buffer.from(chunk.subarray(at, at + CHUNK));
            await requests.write(path, handle, piece, position);
            position += piece.length;
          }
        }
      });
      // Overrides the server's umask, where the server lets a mode be set.
      if (!existed) await applyAttributes(requests, path, [permission(mode)]);
    },
    async makeDirectory(path, { mode = DIRECTORY_MODE } = {}) {
      await requireVacant(fs, path, 'mkdir');
      await requests.mkdir(path, mode);
      await applyAttributes(requests, path, [permission(mode)]);
    },
    async remove(path) {
      await requests.remove((await requireRemovable(fs, path)).kind === 'directory' ? 'rmdir' : 'unlink', path);
    },
    async rename(from, to) {
      const replaced = await checkRename(fs, from, to);
      if (replaced) await renameOver(requests, from, to, replaced);
      else if (from !== to) await requests.rename(from, to);
    },
    setMode: (path, mode) => set(path, permission(mode)),
    setModified: (path, time) => set(path, modificationTime(time)),
    readLink: (path) => requests.readlink(path),
    async makeLink(path, target) {
      await requireVacant(fs, path, 'symlink');
      await makeLink(path, target);
    },
    close: () => connection.close(),
  };
  return withExtras(fs, { backupDriver: () => sftpBackupDriver(fs, requests) });
}
