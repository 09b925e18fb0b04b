// Finds what is at a path. rclone's "not found" may be a denial or a misspelt bucket,
// so a path is absent only where a directory above it can be listed, and lacks it.
import { isChangeUnderWay } from '../../../core/util/changing';
import { hasCode } from '../../../core/util/errors';
import { quote } from '../../../core/util/words';
import type { DirectoryEntry, Stat } from '../../../core/filesystem/filesystem';
import { isRoot, nameOf, parentOf } from '../../../core/filesystem/paths';
import { foldName } from '../../../core/filesystem/paths/spelling';
import { fsError } from '../../../core/filesystem/refusals/errors';
import { EmptyDirectories } from './empty-directories';
import type { Store } from './store';

const DIRECTORY: Stat = { kind: 'directory', size: 0 };

export function refuseDuplicates(directory: string, entries: DirectoryEntry[]): void {
  const names = new Set<string>();
  const twice = entries.find(({ name }) => names.size === names.add(name).size);
  if (twice) throw fsError('EINVAL', 'scandir', directory, `the store has two entries named ${quote(twice.name)}`);
}

export class Lookup {
  readonly empties = new EmptyDirectories();
  /** Whether the root is known to be the one that was meant, though it may be a prefix that has no keys now. */
  isRootInUse = false;

  constructor(private readonly store: Store) {}

  async stat(path: string): Promise<Stat | undefined> {
    if (isRoot(path)) return this.rootEntries().then(() => DIRECTORY);
    if ((await this.store.capabilities()).hasDuplicates) await this.requireUnambiguous(path);
    try {
      return (await this.file(path)) ?? (await this.directory(path));
    } catch (error) {
      // Each store has its own error for a path below a file.
      if (hasCode(error, 'EIO') && (await this.isBelowFile(path))) return undefined;
      throw error;
    }
  }

  /** Undefined where there is no such directory. */
  async entries(path: string): Promise<DirectoryEntry[] | undefined> {
    if (isRoot(path)) return this.rootEntries();
    const found = await this.listed(path);
    if (found?.length) return found;
    if ((await this.stat(path))?.kind !== 'directory') return undefined;
    // It may have been made just now.
    const again = found ?? (await this.listed(path));
    if (again) return again;
    throw fsError('EACCES', 'scandir', path, `${this.store.label} has this directory, but does not let it be listed`);
  }

  private async listed(path: string): Promise<DirectoryEntry[] | undefined> {
    const stored = await this.store.list(path);
    if (stored?.length) this.noteStored(path);
    return stored || this.empties.hasAtOrBelow(path) ? this.empties.addTo(path, stored ?? []) : undefined;
  }

  /** No error codes: with ENOENT, a missing root would pass for a missing entry. */
  private async rootEntries(): Promise<DirectoryEntry[]> {
    const found = await this.listed('/');
    const { isPrefix } = await this.store.capabilities();
    const root = quote(this.store.label);
    if (!found)
      throw new Error(`rclone finds no bucket or directory ${root}. Check its spelling, and that you may list it.`);
    if (found.length === 0 && isPrefix && !this.isRootInUse && !isChangeUnderWay()) {
      throw new Error(
        `rclone finds nothing in ${root}, and this store cannot tell an empty directory from a misspelt one. ` +
          'Check its spelling, or give rcloneFs the directory above it.',
      );
    }
    return found;
  }

  noteStored(path: string): void {
    this.isRootInUse = true;
    this.empties.noteStored(path);
  }

  private async file(path: string): Promise<Stat | undefined> {
    const file = await this.store.file(path);
    if (file) this.noteStored(path);
    return file;
  }

  /** For a path where rclone has found no file. */
  private async directory(path: string, isSecondLook = false): Promise<Stat | undefined> {
    const name = nameOf(path);
    const siblings = await this.entries(parentOf(path));
    if (!siblings) return undefined;
    const kind = siblings.find((entry) => entry.name === name)?.kind;
    if (kind === 'directory') return DIRECTORY;
    if (kind === undefined) {
      // A store may ignore letter case, or leave things out of its listings.
      const inside = await this.store.list(path);
      if (!inside || (inside.length === 0 && !(await this.store.capabilities()).hasEmptyDirectories)) return undefined;
      if (siblings.some((entry) => foldName(entry.name) === foldName(name))) return DIRECTORY;
    }
    // Another program may have been at work between the calls.
    if (!isSecondLook) return (await this.file(path)) ?? this.directory(path, true);
    const reason = kind
      ? 'lists this file, but cannot find it'
      : 'opens this directory but does not list it, as for a link';
    throw fsError('EINVAL', 'stat', path, `rclone ${reason}`);
  }

  private async isBelowFile(path: string): Promise<boolean> {
    for (let above = parentOf(path); !isRoot(above); above = parentOf(above)) {
      const file = await this.store.file(above).catch((error: unknown) => {
        if (!hasCode(error, 'EIO')) throw error;
        return null;
      });
      if (file !== null) return file !== undefined;
    }
    return false;
  }

  /** Refuses duplicate names anywhere along the path, since rclone would pick either entry. */
  private async requireUnambiguous(path: string): Promise<void> {
    for (let at = path; !isRoot(at); at = parentOf(at)) {
      const siblings = (await this.store.list(parentOf(at))) ?? [];
      refuseDuplicates(
        parentOf(at),
        siblings.filter(({ name }) => name === nameOf(at)),
      );
    }
  }
}
