// The disks of macOS and Windows find "readme.md" when asked for "README.md". An assertion must not.
import type { Filesystem } from './filesystem';
import { isRoot, join, nameOf, parentOf } from './paths';

/** For a path that was found: whether only a listing can tell that it is stored under this very name. */
export async function mayBeSpelledOtherwise(fs: Filesystem, path: string): Promise<boolean> {
  const name = nameOf(path);
  const other = [name.toUpperCase(), name.toLowerCase(), name.normalize('NFD'), name.normalize('NFC')].find((text) => text !== name);
  if (isRoot(path) || other === undefined) return false;
  return (await fs.stat(join(parentOf(path), other)).catch(() => undefined)) !== undefined;
}

/** For a path that was found: whether its last name is stored as it is spelled. */
export async function isSpelledAsStored(fs: Filesystem, path: string): Promise<boolean> {
  return !(await mayBeSpelledOtherwise(fs, path)) || (await fs.list(parentOf(path))).some(({ name }) => name === nameOf(path));
}
