// The disks of macOS and Windows find "readme.md" when asked for "README.md". An assertion must not.
import type { Filesystem, Stat } from './filesystem';
import { isRoot, join, nameOf, parentOf } from './paths';

const devicesThatTellCase = new Set<string>();

const deviceOf = ({ id }: Stat): string | undefined => id?.slice(0, id.indexOf(':'));
const isAscii = (text: string): boolean => !/[^ -~]/.test(text);

/** For a path that was found: true where its device has already shown that it keeps such names apart. */
export function isSurelyAsStored(path: string, found: Stat): boolean {
  return devicesThatTellCase.has(deviceOf(found) ?? '') && isAscii(nameOf(path));
}

/** For a path that was found: whether only a listing can tell that it is stored under this very name. */
export async function mayBeSpelledOtherwise(fs: Filesystem, path: string, found: Stat): Promise<boolean> {
  if (isRoot(path) || isSurelyAsStored(path, found)) return false;
  const name = nameOf(path);
  const otherCase = [name.toUpperCase(), name.toLowerCase()].find((text) => text !== name);
  const otherForm = [name.normalize('NFD'), name.normalize('NFC')].find((text) => text !== name);
  for (const other of [otherCase, otherForm]) {
    if (other !== undefined && (await fs.stat(join(parentOf(path), other)).catch(() => undefined))) return true;
  }
  // A directory may be a mount point, whose name is on another device than it is.
  if (otherCase !== undefined && found.id && found.kind === 'file' && isAscii(name))
    devicesThatTellCase.add(deviceOf(found)!);
  return false;
}

/** For a path that was found: whether its last name is stored as it is spelled. */
export async function isSpelledAsStored(fs: Filesystem, path: string, found: Stat): Promise<boolean> {
  return (
    !(await mayBeSpelledOtherwise(fs, path, found)) ||
    (await fs.list(parentOf(path))).some(({ name }) => name === nameOf(path))
  );
}
