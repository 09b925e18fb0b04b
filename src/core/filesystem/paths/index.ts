// Paths use `/` on every filesystem. On Windows a root may also be `C:/` or `//server/share/`.
import { posix, win32 } from 'node:path';

export const isWindows = process.platform === 'win32';

const WINDOWS_ROOT = /^(?:[a-z]:\/|\/\/[^/]+\/[^/]+\/?)/i;

export function fromNative(path: string): string {
  return isWindows ? path.replaceAll('\\', '/') : path;
}

/** On Windows a path of the disk has a drive or a server. Those of other filesystems keep their `/`. */
export function toNative(path: string): string {
  return isWindows && WINDOWS_ROOT.test(fromNative(path)) ? win32.normalize(path) : path;
}

/** The root that the path starts with, or '' for a relative one. */
export function rootOf(path: string): string {
  return (isWindows && WINDOWS_ROOT.exec(path)?.[0]) || (path.startsWith('/') ? '/' : '');
}

/** An absolute path, with `.` and `..` resolved as text. */
export function resolve(from: string, typed: string): string {
  const path = fromNative(typed);
  const whole = rootOf(path) ? path : join(from, path === '.' ? '' : path);
  if (!isWindows && !/\/\.{0,2}(\/|$)/.test(whole)) return whole;
  const root = rootOf(whole);
  const rest = posix.resolve('/', whole.slice(root.length)).slice(1);
  return join(root === '/' ? rootOf(from) || root : root, rest);
}

/** Either part may be ''. */
export function join(directory: string, relative: string): string {
  if (relative === '') return directory;
  return directory === '' || directory.endsWith('/') ? directory + relative : `${directory}/${relative}`;
}

/** A root is its own parent; a relative name's parent is ''. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), rootOf(path).length));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function isRoot(path: string): boolean {
  return parentOf(path) === path;
}

/** The path and every directory above it, nearest first. */
export function lineage(path: string): string[] {
  const paths = [path];
  for (let at = path; !isRoot(at);) paths.push((at = parentOf(at)));
  return paths;
}

/** Whether the path is the directory or lies below it. */
export function isWithin(directory: string, path: string): boolean {
  return (
    path.startsWith(directory) &&
    (path.length === directory.length || directory.endsWith('/') || path[directory.length] === '/')
  );
}

export function overlap(a: string, b: string): boolean {
  return isWithin(a, b) || isWithin(b, a);
}

/** For a path within the directory. */
export function relativeTo(directory: string, path: string): string {
  return path.slice(directory.endsWith('/') ? directory.length : directory.length + 1);
}
