// Synchronous whole-directory work, for backups and clean-up.
import fs = require('node:fs');
import { hasCode } from '../../../base/errors';
import { rawPath } from '../../../base/raw-text';
import { notRegularError } from '../../errors';
import type { Kind } from '../../filesystem';
import { isWindows, join } from '../../paths';
import { kindOf } from '../node-stats';
import * as calls from './calls';

/** Never follows a link. Read-only directories go too. Absent is fine. */
export function removeTree(path: string): void {
  const stat = calls.stat(path);
  if (!stat) return;
  try {
    removeKnown(path, stat.kind);
  } catch (error) {
    // Windows holds on to files for a moment after a process ends, and a late writer may refill a directory.
    if (!isWindows && !hasCode(error, 'ENOTEMPTY', 'ENOENT')) throw error;
    fs.rmSync(rawPath(path), { recursive: true, force: true, maxRetries: 5 });
  }
}

function removeKnown(path: string, kind: Kind): void {
  if (kind !== 'directory') return calls.removeFile(path);
  const empty = (): void => calls.list(path).forEach((entry) => removeKnown(join(path, entry.name), entry.kind));
  try {
    empty();
  } catch (error) {
    const mode = calls.stat(path)?.mode ?? 0o700;
    if (!hasCode(error, 'EACCES') || (mode & 0o700) === 0o700) throw error;
    calls.setMode(path, mode | 0o700);
    empty();
  }
  calls.removeDirectory(path);
}

/** Copies to a path where nothing is, with modes, times, owners, and the hard links within it. */
export function copyTree(from: string, to: string, copies = new Map<string, string>()): void {
  const stats = fs.lstatSync(rawPath(from));
  const kind = kindOf(stats);
  if (kind === 'symlink') calls.makeLink(to, calls.readLink(from));
  else if (kind === 'directory') {
    calls.makeDirectory(to, 0o700);
    for (const { name } of calls.list(from)) copyTree(join(from, name), join(to, name), copies);
  } else if (kind === 'file') {
    const id = stats.nlink > 1 ? calls.stat(from)?.id : undefined;
    if (id && copies.has(id)) return fs.linkSync(rawPath(copies.get(id)!), rawPath(to));
    fs.copyFileSync(rawPath(from), rawPath(to), fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
    if (id) copies.set(id, to);
  } else throw notRegularError(from, kind);
  keepOwner(to, stats);
  if (kind === 'symlink') return;
  calls.setModified(to, stats.mtimeMs);
  calls.setMode(to, stats.mode & 0o7777);
}

function keepOwner(path: string, { uid, gid }: fs.Stats): void {
  try {
    fs.lchownSync(rawPath(path), uid, gid);
  } catch {
    // Only root may give a file away.
  }
}

/** Renames; false where the two paths are on different devices. */
export function renameTree(from: string, to: string): boolean {
  try {
    calls.rename(from, to);
    return true;
  } catch (error) {
    if (hasCode(error, 'EXDEV')) return false;
    const stat = calls.stat(from);
    if (!hasCode(error, 'EACCES') || stat?.kind !== 'directory' || stat.mode! & 0o200) throw error;
    // A directory must be writable to change its parent.
    calls.setMode(from, stat.mode! | 0o200);
    let at = from;
    try {
      calls.rename(from, to);
      at = to;
    } finally {
      calls.setMode(at, stat.mode!);
    }
    return true;
  }
}

/** Throws where `removeTree` would stop part of the way. */
export function requireRemovable(path: string, parent: string): void {
  fs.accessSync(rawPath(parent), fs.constants.W_OK);
  if (calls.stat(path)?.kind !== 'directory') return;
  const check = (directory: string): void => {
    if (!calls.isOwnDirectory(directory)) fs.accessSync(rawPath(directory), fs.constants.W_OK);
    for (const { name, kind } of calls.list(directory)) if (kind === 'directory') check(join(directory, name));
  };
  check(path);
}
