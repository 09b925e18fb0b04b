import { hasCode } from '../util/errors';
import { crypto } from '../util/libraries';
import { extrasOf, type Native } from '../filesystem/extras';
import type { Filesystem, Place } from '../filesystem/filesystem';
import { newBackupDriver } from '../filesystem/backup';
import { isWithin, join } from '../filesystem/paths';
import { realPath } from '../filesystem/paths/links';
import { underlyingPlace } from '../filesystem/paths/underlying';
import { makeDirectories, removeTree } from '../filesystem/traversal/recursive';

export const TEMPORARY_PREFIX = 'cucumber-fs';

interface Directory extends Place {
  native?: Native;
  remove?(): Promise<void>;
  /** The directory in it that the scenario works in, where that is not itself. */
  inner?: string;
  /** It holds this library's own files. It is never kept, and is no place for the scenario's. */
  isScratch?: boolean;
}

/** A scenario's temporary directories, each by its real path on the store that holds it. */
export class TemporaryDirectories {
  private directories: Directory[] = [];

  /** Gives its real path on `fs`. */
  async make(fs: Filesystem): Promise<string> {
    if (extrasOf(fs).native) return this.makeNatively(fs);
    const start = await realPath(fs, fs.startDirectory ?? '/');
    const under = await underlyingPlace(fs, start);
    // A layer that shows the disk as it is must not leave directories in the project.
    if (extrasOf(under.fs).native && under.path === start) return this.makeNatively(under.fs);
    const path = join(start, `${TEMPORARY_PREFIX}-${crypto().randomBytes(8).toString('hex')}`);
    const underlying = await underlyingPlace(fs, path);
    const remove = newBackupDriver(underlying.fs).removerOf?.(underlying.path);
    try {
      // On an object store, the parent may just have gone with another worker's temporary directory.
      await makeDirectories(fs, path).catch((error: unknown) =>
        hasCode(error, 'ENOENT') ? makeDirectories(fs, path) : Promise.reject(error),
      );
    } catch (error) {
      await remove?.().catch(() => undefined);
      throw error;
    }
    this.directories.push({ ...underlying, native: extrasOf(underlying.fs).native, remove });
    return path;
  }

  /** Makes one on the disk. `furnish` fills it, and gives the directory in it in which the scenario works. */
  makeAround(fs: Filesystem, furnish: (outer: string) => string): string {
    const outer = this.makeNatively(fs);
    return (this.directories.at(-1)!.inner = furnish(outer));
  }

  /** On the disk, for logs and copies that must last as long as the scenario. */
  makeScratch(fs: Filesystem): string {
    const path = this.makeNatively(fs);
    this.directories.at(-1)!.isScratch = true;
    return path;
  }

  contain({ fs, path }: Place): boolean {
    return this.directories.some((directory) => directory.fs === fs && isWithin(directory.path, path));
  }

  /** The paths or addresses of those that would outlast the run, unlike those in memory. */
  lasting(): string[] {
    return this.directories
      .filter(({ isScratch }) => !isScratch)
      .flatMap(({ fs, path, inner, native }) => native?.pathOf(inner ?? path) ?? (fs.address ? fs.address + path : []));
  }

  /** The real paths of those on the disk. */
  onDisk(): string[] {
    return this.directories.filter(({ native, isScratch }) => native && !isScratch).map(({ path }) => path);
  }

  scratch(): string[] {
    return this.directories.filter(({ isScratch }) => isScratch).map(({ path }) => path);
  }

  /** Leaves those that outlast the run out of clean-up, and says where they are. */
  keep(): string[] {
    const kept = this.lasting();
    this.directories = this.directories.filter(({ fs, native, isScratch }) => isScratch || (!native && !fs.address));
    return kept;
  }

  /** Removes those that need no waiting, and says whether more are left. */
  removeAtOnce(onError: (error: unknown) => void): boolean {
    this.directories = this.directories.filter(({ native, path }) => {
      try {
        native?.removeTree(path);
      } catch (error) {
        onError(error);
      }
      return !native;
    });
    return this.directories.length > 0;
  }

  async removeAll(onError: (error: unknown) => void): Promise<void> {
    this.removeAtOnce(onError);
    for (const directory of this.directories) {
      await (directory.remove?.() ?? removeTree(directory.fs, directory.path)).catch(onError);
      this.directories = this.directories.filter((other) => other !== directory);
    }
  }

  makeNatively(fs: Filesystem): string {
    const { native } = extrasOf(fs);
    const path = native!.makeTemporaryDirectory(TEMPORARY_PREFIX);
    this.directories.push({ fs, path, native });
    return path;
  }
}
