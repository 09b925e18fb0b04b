// The disk, synchronously: several times faster than awaiting each call, and usable while the process exits.
import fs = require('node:fs');
import { hasCode } from '../../util/errors';
import { lazy, remembered } from '../../util/lazy';
import { rawPath } from '../../util/raw-text';
import { DIRECTORY_MODE, FILE_MODE, type DirectoryEntry, type Stat } from '../filesystem';
import { fromNative, isWindows, join, lineage, parentOf } from '../paths';
import { notRegularError } from '../refusals/errors';
import { isLocked, mayBeInUse, onceFree } from './in-use';
import { endOfLink, fitsJunction, makeLinkOfType } from './making-links';
import { isLossy, kindOf, nameFrom, statOf, utimeOf } from './node-stats';

const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY, O_NONBLOCK = 0 } = fs.constants;
/** libuv has it on Windows, and Node gives it no name. */
const O_DELETE_ON_CLOSE = 0x40;
const NO_THROW = { throwIfNoEntry: false } as const;

function withExactId(stats: fs.Stats, again: () => fs.BigIntStats): Stat {
  if (Number.isSafeInteger(stats.ino)) return statOf(stats);
  const { dev, ino } = again();
  return { ...statOf(stats), id: `${dev}:${ino}` };
}

export function statOfOpen(descriptor: number): Stat {
  return withExactId(fs.fstatSync(descriptor), () => fs.fstatSync(descriptor, { bigint: true }));
}

export function stat(path: string): Stat | undefined {
  try {
    const stats = fs.lstatSync(rawPath(path), NO_THROW);
    return stats && withExactId(stats, () => fs.lstatSync(rawPath(path), { bigint: true }));
  } catch (error) {
    if (hasCode(error, 'ENOTDIR', 'ENOENT')) return undefined;
    throw error;
  }
}

/** mock-fs throws for a missing path, whatever it is told. */
function unlessAbsent<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

export function list(path: string): DirectoryEntry[] {
  const entries = fs.readdirSync(rawPath(path), { withFileTypes: true });
  const exact = entries.some(({ name }) => isLossy(name))
    ? fs.readdirSync(rawPath(path), { withFileTypes: true, encoding: 'buffer' })
    : entries;
  return exact.map((entry) => {
    const [name, kind] = [nameFrom(entry.name), kindOf(entry)];
    // A listing on Windows calls every reparse point a link, such as the files of OneDrive.
    return { name, kind: (isWindows && kind === 'symlink' && stat(join(path, name))?.kind) || kind };
  });
}

/** For a path that exists. It also gives the stored letter case where the disk ignores case. */
export function realPath(path: string): string {
  const real = fs.realpathSync.native(rawPath(path));
  return fromNative(isLossy(real) ? nameFrom(fs.realpathSync.native(rawPath(path), 'buffer')) : real);
}

/** Does not wait on a pipe. */
export function openToRead(path: string): number {
  return fs.openSync(rawPath(path), O_RDONLY | O_NONBLOCK);
}

export function withOpen<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = openToRead(path);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

const chunkBuffer = lazy(() => Buffer.allocUnsafeSlow(256 * 1024));

/** From the file's start. A chunk is valid until `use` returns. */
export function forEachChunk(descriptor: number, use: (chunk: Buffer, position: number) => void): void {
  const buffer = chunkBuffer();
  for (
    let position = 0, size;
    (size = fs.readSync(descriptor, buffer, 0, buffer.length, position)) > 0;
    position += size
  )
    use(buffer.subarray(0, size), position);
}

/** To a path where nothing is. */
export function copyFromOpen(source: number, path: string): void {
  const target = openNew(path, 0o600);
  try {
    forEachChunk(source, (chunk) => writeAll(target, chunk));
  } finally {
    fs.closeSync(target);
  }
}

/** Checked before opening, because opening a pipe or device may block or have effects. */
export function requireRegular(path: string): fs.Stats | undefined {
  const stats = unlessAbsent(() => fs.statSync(rawPath(path), NO_THROW));
  if (stats && !stats.isFile()) throw notRegularError(path, kindOf(stats));
  return stats;
}

/** Creates the file, and fails where anything is there. */
export function openNew(path: string, mode = FILE_MODE): number {
  const descriptor = fs.openSync(rawPath(path), O_WRONLY | O_CREAT | O_EXCL, mode);
  ignoringModelessDisks(() => fs.fchmodSync(descriptor, mode));
  return descriptor;
}

/** Gives an `openNew` for a run of files, which sets no mode where the directory's first file came out right by itself. */
export function batchOpener(): (path: string) => number {
  const givesRightMode = new Map<string, boolean>();
  return (path) => {
    const descriptor = fs.openSync(rawPath(path), O_WRONLY | O_CREAT | O_EXCL, FILE_MODE);
    const isRight = remembered(
      givesRightMode,
      parentOf(path),
      () => (fs.fstatSync(descriptor).mode & 0o777) === FILE_MODE,
    );
    if (!isRight) ignoringModelessDisks(() => fs.fchmodSync(descriptor, FILE_MODE));
    return descriptor;
  };
}

export function openToWrite(path: string, append = false): number {
  const existed = requireRegular(path);
  const flags = O_WRONLY | O_CREAT | O_NONBLOCK | (append ? O_APPEND : O_TRUNC);
  const descriptor = onceFree(path, () => fs.openSync(rawPath(path), flags, FILE_MODE), isLocked);
  if (!existed) ignoringModelessDisks(() => fs.fchmodSync(descriptor, FILE_MODE));
  return descriptor;
}

/** Undoes the umask on something new. FAT and some network mounts refuse, and have no modes to get wrong. */
function ignoringModelessDisks(setMode: () => void): void {
  try {
    setMode();
  } catch (error) {
    if (!hasCode(error, 'EPERM', 'ENOTSUP', 'ENOSYS')) throw error;
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += fs.writeSync(descriptor, bytes, done);
}

export function writeAndClose(descriptor: number, bytes: Uint8Array): void {
  try {
    writeAll(descriptor, bytes);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function readText(path: string): string {
  return fs.readFileSync(rawPath(path), 'utf8');
}

/** As much as a `#!` line can take. */
export function readStart(path: string): string {
  const [descriptor, bytes] = [openToRead(path), Buffer.alloc(512)];
  try {
    return bytes.toString('utf8', 0, fs.readSync(descriptor, bytes));
  } finally {
    fs.closeSync(descriptor);
  }
}

export function appendText(path: string, text: string): void {
  onceFree(path, () => fs.appendFileSync(rawPath(path), text, { mode: 0o600 }), isLocked);
}

export function truncate(path: string, size: number): void {
  fs.truncateSync(rawPath(path), size);
}

export function makeDirectory(path: string, mode = DIRECTORY_MODE): void {
  fs.mkdirSync(rawPath(path), mode);
  ignoringModelessDisks(() => setMode(path, mode));
}

export function makeDirectories(path: string, mode = DIRECTORY_MODE): void {
  fs.mkdirSync(rawPath(path), { recursive: true, mode });
}

export function removeFile(path: string): void {
  onceFree(path, () => (isWindows && removedKeepingFlag(path)) || fs.unlinkSync(rawPath(path)));
}

/**
 * To remove a read-only file, Node clears the flag, which its other hard links share. False means: unlink it as usual.
 */
function removedKeepingFlag(path: string): boolean {
  const { kind, mode, hardLinks } = stat(path) ?? {};
  if (kind !== 'file' || hardLinks === 1 || mode! & 0o200) return false;
  let descriptor: number;
  setMode(path, mode! | 0o200);
  try {
    descriptor = fs.openSync(rawPath(path), O_RDONLY | O_DELETE_ON_CLOSE);
  } finally {
    setMode(path, mode!);
  }
  fs.closeSync(descriptor);
  return !stat(path);
}

export function removeDirectory(path: string): void {
  onceFree(path, () => {
    try {
      fs.rmdirSync(rawPath(path));
    } catch (error) {
      const hasReadOnlyFlag = isWindows && hasCode(error, 'EPERM') && !((stat(path)?.mode ?? 0o200) & 0o200);
      if (!hasReadOnlyFlag) throw error;
      setMode(path, DIRECTORY_MODE);
      fs.rmdirSync(rawPath(path));
    }
  });
}

export function rename(from: string, to: string): void {
  // Windows never replaces a directory, and says so in the same way.
  const mayPass = (error: unknown): boolean => isLocked(error) || (mayBeInUse(error) && kindBehind(to) !== 'directory');
  onceFree(from, () => fs.renameSync(rawPath(from), rawPath(to)), mayPass);
}

export function setMode(path: string, mode: number): void {
  fs.chmodSync(rawPath(path), mode);
}

export function setModified(path: string, milliseconds: number): void {
  fs.utimesSync(rawPath(path), fs.statSync(rawPath(path)).atime, utimeOf(milliseconds));
}

export function readLink(path: string): string {
  const target = fromNative(nameFrom(fs.readlinkSync(rawPath(path), 'buffer')));
  // Node may end a junction's target with a separator of its own.
  return fitsJunction(target) ? target.replace(/(?<!:)\/$/, '') : target;
}

export function makeLink(path: string, target: string): void {
  const toDirectory = isWindows && kindBehind(endOfLink(path, target)) === 'directory';
  makeLinkOfType(path, target, toDirectory ? 'dir' : 'file');
}

/** On Windows a junction, which needs no privilege. The target is absolute. */
export function linkToDirectory(path: string, target: string): void {
  makeLinkOfType(path, target, 'junction');
}

/** False also on a disk that is mounted without the right to run programs. */
export function canExecute(path: string): boolean {
  try {
    fs.accessSync(rawPath(path), fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** What the path leads to. Undefined wherever that cannot be reached. */
export function kindBehind(path: string): Stat['kind'] | undefined {
  try {
    const stats = fs.statSync(rawPath(path), NO_THROW);
    return stats && kindOf(stats);
  } catch {
    return undefined;
  }
}

const nearestThatExists = (path: string): string => lineage(path).find((at) => kindBehind(at)) ?? path;

/** For a directory, which need not exist yet. */
export function mayCreateIn(path: string): boolean {
  try {
    fs.accessSync(rawPath(nearestThatExists(path)), fs.constants.W_OK | fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The paths need not exist yet. */
export function areOnOneDevice(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => fs.statSync(rawPath(nearestThatExists(path)), NO_THROW)?.dev);
  return a === b;
}

/** A real directory that belongs to this user. */
export function isOwnDirectory(path: string): boolean {
  const stats = fs.lstatSync(rawPath(path), NO_THROW);
  return stats?.isDirectory() === true && (isWindows || stats.uid === process.geteuid?.());
}

/** The same after a rename or a restart, and another for a later entry that gets the same inode. */
export function lastingId(path: string): string | undefined {
  const { dev, ino, birthtimeNs } = fs.statSync(rawPath(path), { bigint: true });
  return ino ? `${ino}:${birthtimeNs || dev}` : undefined;
}
