import { isMainThread } from 'node:worker_threads';
import { FsUsageError } from '../util/errors';
import { extrasOf } from '../filesystem/extras';
import type { Place } from '../filesystem/filesystem';
import { runStart, storedDirectory } from '../filesystem/machine/run-start';
import { fromNative, isWithin, toNative } from '../filesystem/paths';
import { foldName } from '../filesystem/paths/spelling';
import type { Settings } from './settings';

const NO_CHDIR = 'process.chdir is not available in a worker thread, which is where Cucumber 13 runs --parallel.';

/** Undefined where the code under test has removed it. */
function currentDirectory(): string | undefined {
  try {
    return fromNative(process.cwd());
  } catch {
    return undefined;
  }
}

/** Keeps `process.cwd()` at the scenario's working directory. A worker thread cannot, so nothing depends on it. */
export class ProcessDirectory {
  /** Where the process was when a step removed that directory, and where it waits meanwhile. */
  private away?: { from: Place; at: string };

  constructor(private readonly settings: Settings) {}

  follow(path: string): void {
    const { chdir, noteOnce } = this.settings;
    if (this.followsWorkspace) return this.moveTo(toNative(path));
    if (chdir === 'never' || toNative(path) === runStart()) return;
    if (chdir === 'always') {
      throw new FsUsageError(
        `${NO_CHDIR} Run without --parallel, or set chdir: 'never' and use workspaceOf(this).cwd.`,
      );
    }
    noteOnce(
      `${NO_CHDIR} The file steps follow the scenario's working directory, but relative paths in your own code still point at the project. ` +
        "Use workspaceOf(this).cwd there; chdir: 'never' turns this warning off.",
    );
  }

  /** A directory that is removed may really move to the backups, and relative paths must not follow it there. */
  leaveBeforeRemoving({ fs, path }: Place): void {
    const { native } = extrasOf(fs);
    if (!native || !this.followsWorkspace || this.away) return;
    const from = currentDirectory();
    if (from === undefined) return;
    // The process may know its directory by another spelling, a short name or a junction.
    const ways = [from, fromNative(storedDirectory(toNative(from)))];
    if (!ways.some((way) => isWithin(foldName(path), foldName(way)))) return;
    const at = native.makeTemporaryDirectory('cucumber-fs');
    process.chdir(native.pathOf(at));
    this.away = { from: { fs, path: from }, at };
  }

  /** Goes back to the directory that a step removed, once it is there again. */
  returnIfPossible(): Promise<void> | undefined {
    const from = this.away?.from;
    return from?.fs.stat(from.path).then((stat) => {
      if (stat?.kind === 'directory') this.moveTo(toNative(from.path));
    });
  }

  /** Goes back to where the run started, also where the code under test called `chdir`. */
  reset(): void {
    if (this.followsWorkspace) this.moveTo(runStart());
  }

  private get followsWorkspace(): boolean {
    return isMainThread && this.settings.chdir !== 'never';
  }

  private moveTo(path: string): void {
    process.chdir(path);
    if (this.away) extrasOf(this.away.from.fs).native!.removeTree(this.away.at);
    this.away = undefined;
  }
}
