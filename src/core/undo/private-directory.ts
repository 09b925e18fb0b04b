// A directory, such as that of the backups, which one user's runs share. It is removed when it is empty.
import { userInfo } from 'node:os';
import { hasCode } from '../util/errors';
import { lazy } from '../util/lazy';
import { quote } from '../util/words';
import * as calls from '../filesystem/machine/calls';
import { onceFree } from '../filesystem/machine/in-use';
import { removeTreeSync } from '../filesystem/machine/trees';
import { fromNative, join, parentOf, toNative } from '../filesystem/paths';

const accountHome = lazy((): string[] => {
  try {
    return [fromNative(userInfo().homedir)];
  } catch {
    return [];
  }
});

/** From the account and not from HOME, which a suite may point at a directory of its own. Empty where it has none. */
export function inAccountHome(...folders: string[]): string[] {
  return accountHome().flatMap((home) => folders.map((folder) => join(home, folder)));
}

export function privateDirectoryIn(parent: string, purpose: string): string {
  return join(parent, `cucumber-fs-${purpose}-${process.geteuid?.() ?? 'user'}`);
}

/** Makes the private directory above the path, and calls `create` to put something at the path. */
export function addEntry(path: string, create: () => void): void {
  const root = parentOf(path);
  for (let attempt = 1; ; attempt++) {
    try {
      if (!calls.stat(root)) calls.makeDirectory(root, 0o700);
      // In a shared temporary directory, someone else could have made it to read or swap what it holds.
      if (!calls.isOwnDirectory(root) && calls.stat(root))
        throw new Error(`${quote(toNative(root))} is not a directory of this user`);
      return create();
    } catch (error) {
      // Another worker made the root, or removed it as empty, at the same moment.
      if (!hasCode(error, 'EEXIST', 'ENOENT') || attempt === 10) throw error;
    }
  }
}

export function removeEntry(path: string): void {
  removeTreeSync(path);
  try {
    calls.removeDirectory(parentOf(path));
  } catch {
    // Others still use it.
  }
}

/** The paths of its entries, in any order. None where it is missing, or another user's. */
export function listEntries(root: string): string[] {
  try {
    const entries = onceFree(root, () => (calls.isOwnDirectory(root) ? calls.list(root) : []));
    return entries.map(({ name }) => join(root, name));
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES')) return [];
    throw error;
  }
}

export function exists(path: string): boolean {
  return calls.stat(path) !== undefined;
}
