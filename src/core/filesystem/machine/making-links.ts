// Windows has three kinds of link: to a file, to a directory, and the junction. Only the last needs no privilege.
import fs = require('node:fs');
import { hasCode } from '../../util/errors';
import { rawPath } from '../../util/raw-text';
import { fromNative, isWindows, parentOf, resolve, toNative } from '../paths';
import { fsError } from '../refusals/errors';

export type LinkType = 'file' | 'dir' | 'junction';

const NO_PRIVILEGE =
  'Windows did not let this account make a symbolic link. Turn on Developer Mode in its settings, or run as an administrator';

/** A junction holds an absolute path on a drive. */
export const fitsJunction = (target: string): boolean => isWindows && /^[a-z]:\//i.test(fromNative(target));

export const endOfLink = (path: string, target: string): string => resolve(parentOf(path), target);

export function makeLinkOfType(path: string, target: string, type: LinkType): void {
  try {
    fs.symlinkSync(rawPath(target), rawPath(path), type);
  } catch (error) {
    if (!isWindows || type === 'junction' || !hasCode(error, 'EPERM')) throw error;
    if (type === 'dir' && fitsJunction(target)) return makeLinkOfType(path, target, 'junction');
    throw fsError('EPERM', 'symlink', toNative(path), NO_PRIVILEGE);
  }
  if (!fs.lstatSync(rawPath(path), { throwIfNoEntry: false })?.isSymbolicLink())
    throw fsError('ENOTSUP', 'symlink', toNative(path), 'the system reported success, and made no link');
}
