// One `rclone rcd` for all of a filesystem's requests, started on first use.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { FsUsageError } from '../../../core/util/errors';
import { childProcess, crypto } from '../../../core/util/libraries';
import { withDeadline } from '../../../core/util/pacing';
import { quote } from '../../../core/util/words';
import { runStart } from '../../../core/filesystem/machine/run-start';

/** Stands for the user's remote, which may hold secrets, in every request. */
export const ALIAS = 'cucumberfs:';

const START_MS = 60_000;
const STOP_MS = 5000;

// rclone would outlive the run. This parent process kills it once its stdin closes, however the run ended.
const WATCHER = `
const child = require('node:child_process').spawn(process.argv[1], process.argv.slice(2), {
  stdio: ['ignore', 'ignore', 'pipe'],
  windowsHide: true,
});
const stop = () => child.kill('SIGKILL');
child.on('error', (error) => process.stderr.write('cannot start: ' + error.code, () => process.exit(1)));
child.on('close', () => child.pid && process.stderr.write('', () => process.exit()));
child.stderr.pipe(process.stderr.on('error', stop));
process.on('SIGTERM', stop).stdin.on('close', stop).on('error', stop).resume();
`;

const FLAGS = ['--rc-addr=127.0.0.1:0', '--rc-serve', '--rc-max-header-bytes=65536', '--ask-password=false'];

/** Settings that would hide files, skip or add writes, change the server, or silence the line that has its port. */
const UNWANTED_SETTINGS =
  /^RCLONE_(RC|METRICS|(METADATA_)?(EXCLUDE|INCLUDE|FILTER)|FILES_FROM|HASH_FILTER|M(AX|IN)_(AGE|SIZE|DEPTH|DELETE|TRANSFER)|DRY_RUN|INTERACTIVE|BACKUP_DIR|SUFFIX|NAME_TRANSFORM|LOG|SYSLOG|USE_JSON_LOG|QUIET|VERBOSE|PROGRESS|DUMP)(_|$)/i;

const DEFAULTS = {
  // With rclone's 10, a dead server takes minutes to show.
  RCLONE_LOW_LEVEL_RETRIES: '3',
  // Or removing a directory would empty the one that a link in it leads to.
  RCLONE_SFTP_SKIP_LINKS: 'true',
};

export interface Endpoint {
  port: number;
  /** `user:password` */
  auth: string;
}

interface Setup {
  program: string;
  config?: string;
  remote: string;
  hide(text: string): string;
}

export class Daemon {
  /** Captured early: a scenario may move the home directory, where the configuration is. */
  private readonly environment = Object.entries(process.env).filter(([name]) => !UNWANTED_SETTINGS.test(name));
  private running?: { watcher: ChildProcess; ready: Promise<Endpoint>; ended: Promise<unknown> };

  constructor(private readonly setup: Setup) {}

  endpoint(): Promise<Endpoint> {
    return (this.running ??= this.start()).ready;
  }

  async stop(): Promise<void> {
    const { running } = this;
    if (!running) return;
    this.running = undefined;
    running.watcher.stdin!.destroy();
    await withDeadline(running.ended, STOP_MS, () => new Error('rclone did not end.'));
  }

  private start(): NonNullable<Daemon['running']> {
    const { program, config, remote } = this.setup;
    const [user, password] = [0, 1].map(() => crypto().randomBytes(16).toString('hex'));
    // Secrets go by the environment, which other users cannot list.
    const env = {
      ...DEFAULTS,
      ...Object.fromEntries(this.environment),
      ...(config === undefined ? {} : { RCLONE_CONFIG: config }),
      NODE_OPTIONS: undefined,
      RCLONE_RC_USER: user,
      RCLONE_RC_PASS: password,
      RCLONE_CONFIG_CUCUMBERFS_TYPE: 'alias',
      RCLONE_CONFIG_CUCUMBERFS_REMOTE: remote,
    };
    // Detached, so that Ctrl+C leaves it for the clean-up.
    const watcher = childProcess().spawn(process.execPath, ['-e', WATCHER, '--', program, 'rcd', ...FLAGS], {
      env,
      cwd: runStart(),
      detached: true,
      windowsHide: true,
      stdio: ['pipe', 'ignore', 'pipe'],
    });
    for (const handle of [watcher, watcher.stdin as Socket, watcher.stderr as Socket]) handle.unref();
    const ended = new Promise<Error | void>((resolve) => watcher.on('close', () => resolve()).on('error', resolve));

    let log = '';
    const listening = new Promise<Endpoint>((resolve, reject) => {
      const onLog = (text: string): void => {
        const port = /Serving remote control on \W*http:\/\/127\.0\.0\.1:(\d+)\//.exec((log += text))?.[1];
        if (!port) return;
        watcher.stderr.off('data', onLog).resume();
        resolve({ port: Number(port), auth: `${user}:${password}` });
      };
      watcher.stderr.setEncoding('utf8').on('data', onLog);
      void ended.then((error) => {
        if (this.running?.watcher === watcher) this.running = undefined;
        reject(this.startError(error?.message ?? log));
      });
    });
    const ready = withDeadline(listening, START_MS, () => {
      watcher.stdin.destroy();
      return this.startError(log);
    });
    return { watcher, ready, ended };
  }

  /** No error code: with ENOENT, a missing program would pass for a missing file. */
  private startError(log: string): Error {
    const { program, hide } = this.setup;
    const code = /^cannot start: (\w+)/.exec(log)?.[1];
    if (code === undefined)
      return new Error(
        `${quote(program)} did not start its server: ${hide(log).trim().slice(0, 1000) || 'it said nothing'}`,
      );
    return new FsUsageError(
      `This filesystem needs the program ${quote(program)}, which ${code === 'ENOENT' ? 'was not found' : `cannot be run (${code})`}. ` +
        'Install rclone 1.60 or later from https://rclone.org/install/, or give its path as the option "program".',
    );
  }
}
