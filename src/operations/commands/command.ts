import type { ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import { childProcess, crossSpawn } from '../../base/libraries';
import { breathe, now, sleep, withDeadline } from '../../base/pacing';
import { isWindows } from '../../filesystems/paths';
import type { Activity } from '../../workspace/clean-up';
import { Capture } from './capture';

export type Channel = 'output' | 'stdout' | 'stderr';

const GRACE_MS = 2000;
const QUIET_MS = 100;

/** Whether the work was done in time. */
function finishesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return withDeadline(work, milliseconds, () => new Error('late')).then(
    () => true,
    () => false,
  );
}

/** One process, in a process group of its own so that its children can be ended with it. */
export class Command implements Activity {
  /** As a shell gives it: 128 plus the number of a signal. Set once its output is complete. */
  status?: number;
  signal?: NodeJS.Signals;
  /** Rejects where the program could not be started. */
  readonly started: Promise<void>;
  private readonly child: ChildProcess;
  private readonly captures = { stdout: new Capture(), stderr: new Capture() };
  private readonly closed: Promise<void>;
  private readonly ended: Promise<void>;
  private groupIsGone = false;

  constructor(
    readonly line: string,
    [program, ...args]: string[],
    readonly cwd: string,
    env: NodeJS.ProcessEnv,
  ) {
    const child = (this.child = crossSpawn()(program!, args, { cwd, env, detached: !isWindows, windowsHide: true }));
    for (const name of ['stdout', 'stderr'] as const)
      child[name]?.on('data', (chunk: Buffer) => this.captures[name].add(chunk));
    child.stdin?.on('error', () => undefined);
    this.closed = new Promise((resolve) => child.on('close', () => resolve()).on('error', () => resolve()));
    this.started = new Promise((resolve, reject) => child.on('spawn', resolve).on('error', reject));
    this.ended = new Promise((resolve, reject) => {
      // On Windows a missing program is only reported here, after the shell that looked for it has started.
      child.on('error', reject).on('exit', (code, signal) => resolve(this.finish(code, signal)));
    });
    this.ended.catch(() => undefined);
  }

  /** Without colour codes. `output` is stdout, then stderr. */
  written(channel: Channel): Buffer[] {
    return this.chosen(channel).map((capture) => capture.bytes());
  }

  /** As `written`, with its escape sequences. */
  raw(channel: Channel): Buffer[] {
    return this.chosen(channel).map((capture) => capture.raw());
  }

  isCut(channel: Channel): boolean {
    return this.chosen(channel).some(({ isCut }) => isCut);
  }

  get acceptsInput(): boolean {
    return this.status === undefined && this.child.stdin?.writable === true;
  }

  write(text: string): void {
    this.child.stdin?.write(text);
  }

  closeInput(): void {
    this.child.stdin?.end();
  }

  /** False where the time ran out. */
  async endsWithin(seconds: number): Promise<boolean> {
    const late = new Error('late');
    return withDeadline(this.ended, seconds * 1000, () => late).then(
      () => true,
      (error: unknown) => (error === late ? false : Promise.reject(error as Error)),
    );
  }

  /** To the program alone, as `kill PID` does. False where it has ended. Windows ends it whatever the signal. */
  sendSignal(signal: NodeJS.Signals): boolean {
    return this.child.kill(isWindows ? 'SIGKILL' : signal);
  }

  /** Asks the whole group to end, then makes it. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    if (this.signalGroup(signal)) {
      await finishesWithin(this.closed, GRACE_MS);
      // A dead child that nobody has collected still counts as a member, so this wait is short.
      for (let tries = 0; tries < 5 && this.signalGroup('SIGKILL'); tries++) await sleep(10);
    }
    await finishesWithin(this.ended, GRACE_MS);
    // A process that left the group may still hold the pipes, which would keep the run alive.
    for (const stream of this.child.stdio) stream?.destroy();
  }

  kill(): void {
    this.signalGroup('SIGKILL');
  }

  private chosen(channel: Channel): Capture[] {
    return channel === 'output' ? [this.captures.stdout, this.captures.stderr] : [this.captures[channel]];
  }

  /** A child that is left running may hold the pipes open for ever, so silence also ends the output. */
  private async finish(code: number | null, signal: NodeJS.Signals | null): Promise<void> {
    this.signalGroup(0);
    const deadline = now() + GRACE_MS;
    while (!(await finishesWithin(this.closed, QUIET_MS))) {
      await breathe();
      if (now() > deadline || this.chosen('output').every(({ lastHeard }) => now() - lastHeard > QUIET_MS)) break;
    }
    this.signal = signal ?? undefined;
    this.status = code ?? 128 + constants.signals[signal!];
  }

  /** False once the group is gone. After that its number may be another's, so it is never used again. */
  private signalGroup(signal: NodeJS.Signals | 0): boolean {
    const { pid, exitCode, signalCode } = this.child;
    if (pid === undefined || this.groupIsGone) return false;
    try {
      if (!isWindows) process.kill(-pid, signal);
      else if (exitCode !== null || signalCode !== null) this.groupIsGone = true;
      else if (signal !== 0)
        childProcess().spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    } catch {
      this.groupIsGone = true;
    }
    return !this.groupIsGone;
  }
}
