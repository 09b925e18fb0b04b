// Takes entries of the disk into a backup.
import fs = require('node:fs');
import { remembered } from '../../util/lazy';
import { rawPath } from '../../util/raw-text';
import { quote } from '../../util/words';
import * as calls from '../machine/calls';
import { copyTreeSync, removeTreeSync, renameTreeSync, requireRemovable } from '../machine/trees';
import { join, parentOf, toNative } from '../paths';
import { withOwnerAccess } from './held-file';

/** Called for each file that had hard links, once it is copied. */
type OnLinkedCopy = (id: string, copy: string) => void;

/** Copies under another name first, so that half a backup is never taken for a whole one. */
function copyToBackup(path: string, backup: string, onLinkedCopy?: OnLinkedCopy): void {
  const partial = `${backup}.partial`;
  const linkedCopies = new Map<string, string>();
  try {
    copyTreeSync(path, partial, { copies: linkedCopies });
    for (const [id, copy] of linkedCopies) onLinkedCopy?.(id, copy);
    calls.rename(partial, backup);
  } catch (error) {
    removeTreeSync(partial);
    throw error;
  }
}

export function saveFile(path: string, backup: string): void {
  withOwnerAccess(path, () => copyToBackup(path, backup));
  calls.setMode(backup, 0o600);
}

export function tryToLink(path: string, link: string): boolean {
  try {
    fs.linkSync(rawPath(path), rawPath(link));
    return true;
  } catch {
    // It is on another device, or another user's.
    return false;
  }
}

/** Moving keeps everything. Across devices it takes a copy, which `beforeCopying` may refuse. */
export function moveToBackup(
  path: string,
  backup: string,
  { beforeCopying, onLinkedCopy }: { beforeCopying?(path: string): void; onLinkedCopy?: OnLinkedCopy } = {},
): void {
  if (renameTreeSync(path, backup)) return;
  requireRemovable(path, parentOf(path));
  beforeCopying?.(path);
  copyToBackup(path, backup, onLinkedCopy);
  removeTreeSync(path);
}

/** Throws where a copy would not be all that the tree is. Gives the paths of its files and links. */
export function requireCopyable(root: string): string[] {
  const files: string[] = [];
  const user = process.geteuid?.() ?? 0;
  // A copy can be given one of the user's groups, and may take that of the directory that it is put in.
  const groups = [...(process.getgroups?.() ?? []), fs.statSync(rawPath(parentOf(root))).gid];
  const linked = new Map<string, { path: string; unseen: number }>();
  const refuse = (path: string, what: string): never => {
    throw new Error(`it cannot be moved to another device, and a copy would not keep ${what} ${quote(toNative(path))}`);
  };
  const visit = (path: string): void => {
    const stats = fs.lstatSync(rawPath(path));
    if (user !== 0 && stats.uid !== user) refuse(path, 'the owner of');
    if (user !== 0 && !groups.includes(stats.gid)) refuse(path, 'the group of');
    if (stats.isDirectory()) return calls.list(path).forEach(({ name }) => visit(join(path, name)));
    files.push(path);
    if (stats.nlink > 1)
      remembered(linked, calls.stat(path)?.id ?? path, () => ({ path, unseen: stats.nlink })).unseen--;
  };
  visit(root);
  for (const { path, unseen } of linked.values()) if (unseen > 0) refuse(path, 'the hard links of');
  return files;
}
