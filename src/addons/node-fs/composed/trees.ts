// Recursive listing and removal, made of one call for each entry, so that faults and limits apply to each.
import type { Dirent, Stats } from 'node:fs';
import { join as joinNatively } from 'node:path';
import { fromNative, join } from '../../../core/filesystem/paths';
import { encoded, optionsOf, pathOf } from '../arguments';
import { isNotFound, isUnsupported } from '../errors';
import { ignoring, type Call, type Work } from '../work';

const isOrdinary = (error: unknown): boolean => !isUnsupported(error);

export function* listRecursively(
  call: Call,
  given: unknown,
  options: unknown,
  joinNames: typeof join = joinNatively,
): Work<unknown[]> {
  const { withFileTypes } = optionsOf(options);
  const found: unknown[] = [];
  const directories = [''];
  for (const directory of directories) {
    const path = join(pathOf(given), directory);
    for (const entry of yield* call<Dirent[]>('readdir', path, { withFileTypes: true })) {
      const relative = joinNames(directory, entry.name);
      // Node enters a link to a directory only where it lists names.
      const target = entry.isSymbolicLink() && !withFileTypes && call<Stats>('stat', join(path, entry.name));
      if ((target ? yield* ignoring(isOrdinary, target) : entry)?.isDirectory()) directories.push(relative);
      found.push(
        withFileTypes ? Object.assign(entry, { name: encoded(entry.name, options) }) : encoded(relative, options),
      );
    }
  }
  return found;
}

/** `name` is the call that removes the path itself, once what is in it has gone. */
export function* removeRecursively(call: Call, name: string, given: unknown, options: unknown): Work<void> {
  // With a trailing slash, `lstat` would follow a link, and its target would be emptied.
  const entry = fromNative(pathOf(given)).replace(/(?<=[^:])\/+$/, '');
  const isDirectory = (yield* ignoring(isOrdinary, call<Stats>('lstat', entry)))?.isDirectory();
  if (!isDirectory || (yield* empty(call, pathOf(given)))) yield* call(name, given, options);
}

/** Returns whether the directory is still there. */
function* empty(call: Call, directory: string): Work<boolean> {
  let entries: Dirent[] | undefined;
  try {
    entries = yield* ignoring(isNotFound, call<Dirent[]>('readdir', directory, { withFileTypes: true }));
  } catch (error) {
    // An empty directory can be removed even if it cannot be listed.
    try {
      yield* call('rmdir', directory);
      return false;
    } catch {
      throw error;
    }
  }
  for (const entry of entries ?? []) {
    const path = join(directory, entry.name);
    if (!entry.isDirectory()) yield* ignoring(isNotFound, call('unlink', path));
    else if (yield* empty(call, path)) yield* ignoring(isNotFound, call('rmdir', path));
  }
  return true;
}
