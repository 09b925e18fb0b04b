import { FsUsageError } from '../../../core/util/errors';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { DEFAULT_TIMEOUT_MS } from '../requests';
import { Daemon } from './daemon';
import { rcloneFilesystem } from './filesystem';
import { parseRemote } from './remote-string';
import { storeOf } from './store';

export interface RcloneOptions {
  /** The name or path of the program. Default: `rclone`, on PATH. */
  program?: string;
  /** The configuration file. Default: rclone's own. */
  config?: string;
  /** Requests under way at once. Default: 4. */
  concurrency?: number;
  /** Milliseconds to wait for an answer, or for more of one. Default: 30,000. */
  timeout?: number;
}

const OPTIONS = ['program', 'config', 'concurrency', 'timeout'];

/**
 * A directory of any store that your own rclone reaches, as in `rcloneFs('azure:container/path')`.
 * Steps write only in temporary directories and new paths.
 *
 * @example
 * const drive = rcloneFs('drive:releases');
 */
export function rcloneFs(remote: string, options: RcloneOptions = {}): Filesystem {
  const parsed = parseRemote(remote);
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) throw new FsUsageError(`rcloneFs has no option "${unknown}". It has: ${OPTIONS.join(', ')}.`);
  const { program = 'rclone', config, concurrency = 4, timeout = DEFAULT_TIMEOUT_MS } = options;
  const daemon = new Daemon({ program, config, remote, hide: parsed.hide });
  return rcloneFilesystem(storeOf(daemon, parsed, concurrency, timeout));
}
