import { isMainThread } from 'node:worker_threads';
import { FsUsageError } from '../base/errors';
import { tmp } from '../base/libraries';
import { runStart } from '../base/run-start';
import * as calls from '../filesystems/backends/disk/calls';
import { removeTree } from '../filesystems/backends/disk/trees';
import { fromNative, isWithin, toNative } from '../filesystems/paths';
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

/** The workspace owns the working directory. The process's own is only a mirror, which threads cannot set. */
export class ProcessDirectory {
  /** Where the process was when a step removed that directory, and where it waits meanwhile. */
  private away?: { from: string; at: string };

  constructor(private readonly settings: Settings) {}

  follow(path: string): void {
    const { chdir, warnOnce } = this.settings;
    if (this.isMirrored) return this.moveTo(toNative(path));
    if (chdir === 'never' || toNative(path) === runStart()) return;
    if (chdir === 'always') {
      throw new FsUsageError(
        `${NO_CHDIR} Run without --parallel, or set chdir: 'never' and use workspaceOf(this).cwd.`,
      );
    }
    warnOnce(
      `${NO_CHDIR} The file steps follow the scenario's working directory, but relative paths in your own code still point at the project. ` +
        "Use workspaceOf(this).cwd there; chdir: 'never' turns this warning off.",
    );
  }

  /** A directory that is removed may really move to the backups, and relative paths must not follow it there. */
  leaveBeforeRemoving(realPath: string): void {
    if (!this.isMirrored || this.away) return;
    const from = currentDirectory();
    if (from === undefined || !isWithin(realPath, from)) return;
    const at = tmp().dirSync({ prefix: 'cucumber-fs', keep: true }).name;
    process.chdir(at);
    this.away = { from, at };
  }

  returnIfPossible(): void {
    if (this.away && calls.stat(this.away.from)?.kind === 'directory') this.moveTo(toNative(this.away.from));
  }

  /** Also where it was the code under test that moved. */
  reset(): void {
    if (this.isMirrored) this.moveTo(runStart());
  }

  private get isMirrored(): boolean {
    return isMainThread && this.settings.chdir !== 'never';
  }

  private moveTo(path: string): void {
    process.chdir(path);
    if (this.away) removeTree(fromNative(this.away.at));
    this.away = undefined;
  }
}
