// The disks of macOS and Windows find "readme.md" when asked for "README.md". An assertion must not,
// and an undo must know which of the two it has.
import type { Filesystem, Stat } from '../filesystem';
import { isRoot, join, lineage, nameOf, parentOf } from '.';
import { remembered } from '../../util/lazy';

export const devicesThatTellCase = new Set<string>();

const deviceOf = ({ id }: Stat): string | undefined => id?.slice(0, id.indexOf(':'));
const isAscii = (text: string): boolean => !/[^ -~]/.test(text);

/** Equal for names that some store takes for the same one. */
export function foldName(text: string): string {
  return isAscii(text) ? text.toLowerCase() : text.normalize('NFKD').toLowerCase().toUpperCase().toLowerCase();
}

/** Spellings that a store finds too, if it ignores letter case or normal form. */
export function otherSpellings(name: string): string[] {
  const flip = (letter: string): string | undefined =>
    [letter.toUpperCase(), letter.toLowerCase()].find((other) => other !== letter && other.length === letter.length);
  // One letter only, and ASCII where there is one: stores disagree on the likes of "ß".
  const letter = /[a-z]/i.exec(name)?.[0] ?? [...name].find(flip);
  const otherForm = [name.normalize('NFD'), name.normalize('NFC')].find((text) => text !== name);
  return [letter && name.replace(letter, flip(letter)!), otherForm].filter((text) => text !== undefined);
}

/** A free name beside the path. An entry is renamed to it and back, in order to change only its letter case. */
export function passingPathBeside(path: string): string {
  return join(parentOf(path), `.cucumber-fs-${Math.random().toString(36).slice(2)}`);
}

async function isFoundOtherwise(fs: Filesystem, path: string): Promise<boolean> {
  for (const other of otherSpellings(nameOf(path)))
    if (await fs.stat(join(parentOf(path), other)).catch(() => undefined)) return true;
  return false;
}

/** For a path that was found: true where its device has already shown that it keeps such names apart. */
export function isSurelyAsStored(path: string, found: Stat): boolean {
  return devicesThatTellCase.has(deviceOf(found) ?? '') && isAscii(nameOf(path));
}

/** For a path that was found: whether only a listing can tell that it is stored under this very name. */
export async function mayBeSpelledOtherwise(fs: Filesystem, path: string, found: Stat): Promise<boolean> {
  if (isRoot(path) || isSurelyAsStored(path, found)) return false;
  if (await isFoundOtherwise(fs, path)) return true;
  const name = nameOf(path);
  // A directory may be a mount point, whose name is on another device than it is.
  if (/[a-z]/i.test(name) && found.id && found.kind === 'file' && isAscii(name))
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

/** By path, how its last name is stored. Paths that are looked at together share one, and so ask once about a directory. */
export type StoredNames = Map<string, Promise<string>>;

/** A real path with each name as it is stored. Names that do not exist, or cannot be listed, are kept. */
export async function storedPath(fs: Filesystem, path: string, known: StoredNames = new Map()): Promise<string> {
  const [root, ...way] = lineage(path).reverse();
  const names = await Promise.all(way.map((at) => remembered(known, at, () => storedName(fs, at))));
  return names.reduce(join, root!);
}

async function storedName(fs: Filesystem, path: string): Promise<string> {
  const typed = nameOf(path);
  const found = (await isFoundOtherwise(fs, path)) && (await fs.stat(path));
  if (!found) return typed;
  const names = (await fs.list(parentOf(path)).catch(() => [])).map(({ name }) => name);
  if (names.includes(typed)) return typed;
  const alike = names.filter((name) => foldName(name) === foldName(typed));
  if (alike.length === 1) return alike[0]!;
  // The store has rules of its own, as Windows has for short names.
  for (const name of found.id === undefined ? [] : alike.length > 0 ? alike : names)
    if ((await fs.stat(join(parentOf(path), name)).catch(() => undefined))?.id === found.id) return name;
  return alike.find((name) => name.normalize() === typed.normalize()) ?? alike[0] ?? typed;
}
