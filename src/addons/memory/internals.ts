// memfs keeps its system calls in a core that it does not document, so package.json names one exact version of it.
import type { Volume } from 'memfs';

export type Core = Volume['_core'];
/** A name in a directory. memfs calls it a link. */
export type Entry = Core['root'];
export type Inode = Entry['node'];
export type OpenFile = ReturnType<Core['getFileByFd']>;

export const UMASK = 0o022;

/** Replaces members of one of memfs's objects. One that has moved is an error, since its mend would never be called. */
export function replace<T extends object>(target: T, members: Partial<T>): void {
  for (const name in members) {
    if (!(name in target))
      throw new Error(`This memfs has no "${name}". Install the version of memfs that cucumber-fs depends on.`);
  }
  Object.assign(target, members);
}

const CHANGES = { created: 0, removed: 1, attributes: 3, moved: 4 };

/** Tells those who watch. */
export function announce(core: Core, change: keyof typeof CHANGES, entry: Entry, oldSteps?: string[]): void {
  core.changes.emit({ type: CHANGES[change], steps: entry.steps, node: entry.node, link: entry, oldSteps });
}

/** memfs keeps `.` and `..` among a directory's children. */
export function namesIn(directory: Entry): string[] {
  return [...directory.children.keys()].filter((name) => name !== '.' && name !== '..').sort();
}
