// The workspace owns the working directory. The process's own is only a mirror, which threads cannot set.
import { isMainThread } from 'node:worker_threads';
import { FsUsageError } from '../base/errors';
import { runStart } from '../base/run-start';
import { toNative } from '../filesystems/paths';
import type { Settings } from './settings';

const NO_CHDIR = 'process.chdir is not available in a worker thread, which is where Cucumber 13 runs --parallel.';

export function mirrorDirectory(path: string, { chdir, warnOnce }: Settings): void {
  if (chdir === 'never') return;
  if (isMainThread) return process.chdir(toNative(path));
  if (toNative(path) === runStart()) return;
  if (chdir === 'always')
    throw new FsUsageError(`${NO_CHDIR} Run without --parallel, or set chdir: 'never' and use workspaceOf(this).cwd.`);
  warnOnce(
    `${NO_CHDIR} The file steps follow the scenario's working directory, but relative paths in your own code still point at the project. ` +
      "Use workspaceOf(this).cwd there; chdir: 'never' turns this warning off.",
  );
}

/** Also where it was the code under test that moved. */
export function resetDirectory({ chdir }: Settings): void {
  if (chdir !== 'never' && isMainThread) process.chdir(runStart());
}
