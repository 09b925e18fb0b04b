// Synchronous whole-directory work, for backups and clean-up.
import fs = require('node:fs');
import { hasCode } from '../../util/errors';
import { rawPath } from '../../util/raw-text';
import type { Kind, Stat } from '../filesystem';
import { isWindows, join } from '../paths';
import { notRegularError } from '../refusals/errors';
import * as calls from './calls';
import { isLocked, mayBeInUse, onceFree } from './in-use';
import { endOfLink, fitsJunction, makeLinkOfType } from './making-links';
import { kindOf } from './node-stats';

/** Never follows a link. Read-only directories go too. Absent is fine. */
export function removeTreeSync(path: string): void {
  const removeWhatIsThere = (): void => {
    const stat = calls.stat(path);
    if (stat) removeKnown(path, stat.kind);
  };
  // A late writer may refill a directory, or take something out of it.
  onceFree(path, removeWhatIsThere, (error) => mayBeInUse(error) || hasCode(error, 'ENOTEMPTY', 'ENOENT'));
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

/** The files and links at or below a path. A directory that is shut to its owner is opened, and stays so. */
export function filesWithin(root: string): (Stat & { path: string })[] {
  const found: (Stat & { path: string })[] = [];
  const visit = (path: string): void => {
    const stat = calls.stat(path);
    if (stat?.kind === 'file' || stat?.kind === 'symlink') found.push({ ...stat, path });
    if (stat?.kind !== 'directory') return;
    const isShut = !isWindows && (stat.mode! & 0o700) !== 0o700;
    if (isShut && calls.isOwnDirectory(path)) calls.setMode(path, stat.mode! | 0o700);
    for (const { name } of calls.list(path)) visit(join(path, name));
  };
  visit(root);
  return found;
}

interface CopyOptions {
  /** Gets the first copy of each file with hard links, by its id. */
  copies?: Map<string, string>;
  /** What is there already stays, and only the rest is copied. */
  fillsGaps?: boolean;
}

interface Copied {
  from: string;
  to: string;
  stats: fs.Stats;
}

/** Copies to a path where nothing is, with modes, times, owners, and the hard links within it. */
export function copyTreeSync(
  source: string,
  target: string,
  { copies = new Map(), fillsGaps }: CopyOptions = {},
): void {
  const links: Copied[] = [];
  const directories: Copied[] = [];
  const visit = (from: string, to: string): void => {
    const stats = fs.lstatSync(rawPath(from));
    const kind = kindOf(stats);
    const found = fillsGaps ? calls.stat(to)?.kind : undefined;
    if (found && (found !== 'directory' || kind !== 'directory')) return;
    if (kind === 'symlink') links.push({ from, to, stats });
    else if (kind === 'directory') {
      if (!found) calls.makeDirectory(to, 0o700);
      for (const { name } of calls.list(from)) visit(join(from, name), join(to, name));
      directories.push({ from, to, stats });
    } else if (kind === 'file') copyFile({ from, to, stats }, copies);
    else throw notRegularError(from, kind);
  };
  visit(source, target);
  copyLinks(links);
  directories.forEach(keepAttributes);
}

/** Some disks give no device number. Within one tree, the rest is enough. */
const idWithoutDevice = ({ ino, size, mtimeMs }: fs.Stats): string | undefined =>
  ino && Number.isSafeInteger(ino) ? `:${ino}:${size}:${mtimeMs}` : undefined;

function copyFile({ from, to, stats }: Copied, copies: Map<string, string>): void {
  const id = stats.nlink > 1 ? (calls.stat(from)?.id ?? idWithoutDevice(stats)) : undefined;
  if (id && copies.has(id)) return fs.linkSync(rawPath(copies.get(id)!), rawPath(to));
  const { COPYFILE_EXCL, COPYFILE_FICLONE } = fs.constants;
  onceFree(from, () => fs.copyFileSync(rawPath(from), rawPath(to), COPYFILE_EXCL | COPYFILE_FICLONE), isLocked);
  if (id) copies.set(id, to);
  keepAttributes({ from, to, stats });
}

/**
 * Node does not tell which of Windows' kinds a link is, so that goes by what it leads to, at either place.
 * One that leads nowhere waits for the others, since it may lead through them.
 */
function copyLinks(links: Copied[], { isLastRound = !isWindows } = {}): void {
  const waiting = links.filter(({ from, to, stats }) => {
    const target = calls.readLink(from);
    const kind = isWindows ? (calls.kindBehind(from) ?? calls.kindBehind(endOfLink(to, target))) : undefined;
    if (!kind && !isLastRound) return true;
    const isJunction = kind !== 'file' && fitsJunction(target);
    makeLinkOfType(to, target, isJunction ? 'junction' : kind === 'directory' ? 'dir' : 'file');
    keepOwner(to, stats);
    return false;
  });
  if (waiting.length > 0) copyLinks(waiting, { isLastRound: waiting.length === links.length });
}

function keepAttributes({ to, stats }: Copied): void {
  keepOwner(to, stats);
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
export function renameTreeSync(from: string, to: string): boolean {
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

/** Throws where `removeTreeSync` would stop part of the way. */
export function requireRemovable(path: string, parent: string): void {
  fs.accessSync(rawPath(parent), fs.constants.W_OK);
  if (calls.stat(path)?.kind !== 'directory') return;
  const check = (directory: string): void => {
    if (!calls.isOwnDirectory(directory)) fs.accessSync(rawPath(directory), fs.constants.W_OK);
    for (const { name, kind } of calls.list(directory)) if (kind === 'directory') check(join(directory, name));
  };
  check(path);
}
