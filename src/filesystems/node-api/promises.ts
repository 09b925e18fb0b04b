// `node:fs/promises` over a Filesystem, for code under test that is handed a layered or remote one.
import { constants } from 'node:fs';
import { crypto } from '../../base/libraries';
import { able } from '../capabilities';
import { fsError } from '../errors';
import { DIRECTORY_MODE, FILE_MODE, type Content, type Filesystem, type Kind, type Stat } from '../filesystem';
import { realPath, statFollowing } from '../links';
import { join, lineage, nameOf, parentOf } from '../paths';
import { requireDirectory, requireParent, requireReadable } from '../preconditions';
import { makeDirectories, removeTree } from '../recursive';
import { collect } from '../streams';
import { walk } from '../walk';

type Options = {
  encoding?: BufferEncoding | null;
  flag?: string;
  mode?: number;
  recursive?: boolean;
  force?: boolean;
  withFileTypes?: boolean;
};
type Given = Options | BufferEncoding | null | undefined;

const optionsOf = (given: Given): Options => (typeof given === 'string' ? { encoding: given } : (given ?? {}));

const TYPE_BITS: Record<Kind, number> = {
  file: 0o100000,
  directory: 0o040000,
  symlink: 0o120000,
  pipe: 0o010000,
  socket: 0o140000,
  'block device': 0o060000,
  'character device': 0o020000,
};

function typeTests(kind: Kind): Record<string, () => boolean> {
  return {
    isFile: () => kind === 'file',
    isDirectory: () => kind === 'directory',
    isSymbolicLink: () => kind === 'symlink',
    isFIFO: () => kind === 'pipe',
    isSocket: () => kind === 'socket',
    isBlockDevice: () => kind === 'block device',
    isCharacterDevice: () => kind === 'character device',
  };
}

function statsOf(stat: Stat | undefined, syscall: string, path: string): object {
  if (!stat) throw fsError('ENOENT', syscall, path);
  const mode = TYPE_BITS[stat.kind] | (stat.mode ?? (stat.kind === 'directory' ? DIRECTORY_MODE : FILE_MODE));
  const mtimeMs = stat.modified ?? 0;
  return {
    size: stat.size,
    mode,
    nlink: stat.hardLinks ?? 1,
    mtimeMs,
    mtime: new Date(mtimeMs),
    ...typeTests(stat.kind),
  };
}

/** Paths are absolute: the caller resolves them. There are no file handles. */
export function promisesOver(fs: Filesystem): object {
  async function write(path: string, data: string | Content, { encoding, flag = 'w', mode }: Options): Promise<void> {
    const existed = await fs.stat(path);
    if (existed && flag.includes('x')) throw fsError('EEXIST', 'open', path);
    await fs.write(path, typeof data === 'string' ? Buffer.from(data, encoding ?? 'utf8') : data, {
      append: flag.includes('a'),
    });
    if (!existed && mode !== undefined) await fs.setMode?.(path, mode & ~0o022);
  }

  async function removeOnly(path: string, wantsDirectory: boolean): Promise<void> {
    const stat = await fs.stat(path);
    if (stat && (stat.kind === 'directory') !== wantsDirectory)
      throw fsError(wantsDirectory ? 'ENOTDIR' : 'EISDIR', 'unlink', path);
    await fs.remove(path);
  }

  return {
    constants,
    access: async (path: string) => void statsOf(await statFollowing(fs, path), 'access', path),
    stat: async (path: string) => statsOf(await statFollowing(fs, path), 'stat', path),
    lstat: async (path: string) => statsOf(await fs.stat(path), 'lstat', path),
    async realpath(path: string) {
      statsOf(await statFollowing(fs, path), 'realpath', path);
      return realPath(fs, path);
    },
    async readFile(path: string, given?: Given) {
      const bytes = await collect(fs.read(path));
      const { encoding } = optionsOf(given);
      return encoding ? bytes.toString(encoding) : bytes;
    },
    writeFile: (path: string, data: string | Content, given?: Given) => write(path, data, optionsOf(given)),
    appendFile: (path: string, data: string | Content, given?: Given) =>
      write(path, data, { flag: 'a', ...optionsOf(given) }),
    async copyFile(from: string, to: string, flags = 0) {
      const { mode } = await requireReadable(fs, from);
      await write(to, await collect(fs.read(from)), { mode, flag: flags & constants.COPYFILE_EXCL ? 'wx' : 'w' });
    },
    async truncate(path: string, length = 0) {
      await fs.write(path, Buffer.concat([await collect(fs.read(path), length)], length));
    },
    async readdir(path: string, given?: Given) {
      const { recursive, withFileTypes } = optionsOf(given);
      await requireDirectory(fs, path, 'scandir');
      const entries = recursive
        ? await walk({ fs, path })
        : (await fs.list(path)).map(({ name, kind }) => ({ relative: name, kind }));
      if (!withFileTypes) return entries.map(({ relative }) => relative).sort();
      return entries.map(({ relative, kind }) => ({
        name: nameOf(relative),
        parentPath: parentOf(join(path, relative)),
        ...typeTests(kind),
      }));
    },
    async mkdir(path: string, given?: Options | number) {
      const { recursive, mode } = typeof given === 'number' ? { mode: given, recursive: false } : (given ?? {});
      let first: string | undefined;
      for (const at of lineage(path)) {
        if (await fs.stat(at)) break;
        first = at;
      }
      await (recursive ? makeDirectories(fs, path) : fs.makeDirectory(path));
      if (first && mode !== undefined) await fs.setMode?.(path, mode & ~0o022);
      return recursive ? first : undefined;
    },
    async mkdtemp(prefix: string) {
      const path = prefix + crypto().randomBytes(3).toString('hex');
      await requireParent(fs, path, 'mkdtemp');
      await fs.makeDirectory(path);
      return path;
    },
    async rm(path: string, { recursive, force }: Options = {}) {
      if (await fs.stat(path)) await (recursive ? removeTree(fs, path) : removeOnly(path, false));
      else if (!force) throw fsError('ENOENT', 'rm', path);
    },
    rmdir: (path: string) => removeOnly(path, true),
    unlink: (path: string) => removeOnly(path, false),
    rename: (from: string, to: string) => fs.rename(from, to),
    chmod: async (path: string, mode: number | string) =>
      able(fs, 'setMode').setMode(path, typeof mode === 'string' ? parseInt(mode, 8) : mode),
    utimes: async (path: string, _accessed: unknown, modified: Date | number) =>
      able(fs, 'setModified').setModified(path, modified instanceof Date ? modified.getTime() : modified * 1000),
    readlink: async (path: string) => able(fs, 'readLink').readLink(path),
    symlink: async (target: string, path: string) => able(fs, 'makeLink').makeLink(path, target),
  };
}
