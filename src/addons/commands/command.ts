import { constants } from 'node:os';
import { FsUsageError } from '../../core/util/errors';
import { yieldToEventLoop, finishesWithin, now, sleep } from '../../core/util/pacing';
import { visible } from '../../core/util/words';
import { isWindows } from '../../core/filesystem/paths';
import { Capture } from './capture';
import type { Child, Exit, OutputListener, Program } from './child';
import { PipedChild } from './piped-child';
import type { StandardPipes } from './pipes';
import type { Screen } from './terminal/screen';
import { endWithChildren } from './windows/taskkill';
import { loadOnUse } from '../../core/util/load-on-use';

const { startOnScreen } = loadOnUse(() => require('./terminal/start') as typeof import('./terminal/start'));

export type Channel = 'output' | 'stdout' | 'stderr';

const GRACE_MS = 2000;
const QUIET_MS = 100;

/** One process, in a process group of its own so that its children can be ended with it. */
export class Command {
  /** As a shell gives it: 128 plus the number of a signal. Set once its output is complete. */
  status?: number;
  signal?: NodeJS.Signals;
  /** What `stop` could not end. */
  survivor?: 'program' | 'child';
  /** Why its children could not be ended. */
  stopError?: string;
  readonly cwd: string;
  /** When it last got input, a key or a signal, on the clock of `now`. */
  promptedAt = -Infinity;
  /** Rejects where the program could not be started. */
  readonly started: Promise<void>;
  /** It has exited, and its status is set. */
  readonly ended: Promise<void>;
  private readonly child: Child;
  private readonly captures: Record<'stdout' | 'stderr', Capture>;
  private groupIsGone = false;
  /** Windows has no signals, so this is the one to report for a process that was killed. */
  private endedFor?: NodeJS.Signals;
  private isClosed = false;
  private closeWait?: Promise<boolean>;

  /** With a screen it runs on a terminal, and all that it writes counts as stdout. */
  constructor(
    readonly line: string,
    program: Program,
    readonly screen?: Screen,
    pipes?: StandardPipes,
  ) {
    this.captures = { stdout: new Capture(screen !== undefined), stderr: new Capture() };
    const onOutput: OutputListener = (stream, chunk) => this.captures[stream].add(chunk);
    this.cwd = program.cwd;
    this.child = screen ? startOnScreen(program, onOutput, screen) : new PipedChild(program, onOutput, pipes);
    this.started = this.child.started;
    this.ended = this.child.exited.then((exit) => this.finish(exit));
    this.ended.catch(() => undefined);
    void this.child.closed.then(() => (this.isClosed = true));
  }

  /** It has exited, and a child of its own may still write to its output. */
  get isHeldOpen(): boolean {
    return this.status !== undefined && !this.isClosed;
  }

  /** False where its children still hold its output open after a short wait, which is made only once. */
  async closesSoon(): Promise<boolean> {
    return this.isClosed || (await (this.closeWait ??= finishesWithin(this.child.closed, GRACE_MS)));
  }

  /** Without colour codes. `output` is stdout, then stderr. */
  written(channel: Channel): Buffer[] {
    return this.chosen(channel).map((capture) => capture.bytes());
  }

  /** As `written`, with its escape sequences. */
  raw(channel: Channel): Buffer[] {
    return this.chosen(channel).map((capture) => capture.raw());
  }

  isTruncated(channel: Channel): boolean {
    return this.chosen(channel).some(({ isTruncated }) => isTruncated);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get acceptsInput(): boolean {
    return this.status === undefined && this.child.acceptsInput;
  }

  write(input: string | Buffer): void {
    this.promptedAt = now();
    this.child.write(typeof input === 'string' ? Buffer.from(input) : input);
  }

  closeInput(): void {
    this.promptedAt = now();
    this.child.closeInput();
  }

  /** False where the time ran out. */
  endsWithin(seconds: number): Promise<boolean> | boolean {
    return this.status !== undefined || finishesWithin(this.ended, seconds * 1000);
  }

  /** To the program alone, as `kill PID` does. False where it has ended. Windows ends it, and its children. */
  sendSignal(signal: NodeJS.Signals): boolean {
    this.promptedAt = now();
    if (isWindows) return this.endOnWindows(signal);
    const { pid, hasExited } = this.child;
    try {
      return pid !== undefined && !hasExited && process.kill(pid, signal);
    } catch {
      return false;
    }
  }

  /** Signals the whole process group, and sends SIGKILL after a grace period. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    if (this.status !== undefined && this.isClosed && this.groupIsGone) return this.child.release();
    const { closed } = this.child;
    if (isWindows) {
      if (this.endOnWindows(signal)) await finishesWithin(this.child.exited, GRACE_MS).catch(() => undefined);
      if (this.child.hasExited && !(await this.closesSoon())) this.survivor = 'child';
    } else if (this.signalGroup(signal)) {
      const isClosed = await finishesWithin(closed, GRACE_MS);
      // A shell at its prompt ends only with its terminal, and then ends its jobs, which have groups of their own.
      if (!isClosed && this.screen && this.signalGroup('SIGHUP')) await finishesWithin(closed, 5 * QUIET_MS);
      // A zombie still counts as a member of the group, so this wait is short.
      for (let tries = 0; tries < 5 && this.signalGroup('SIGKILL'); tries++) await sleep(10);
    }
    const hasEnded = await finishesWithin(this.ended, GRACE_MS).catch(() => true);
    if (!hasEnded && !this.child.hasExited) this.survivor = 'program';
    else if (this.survivor === 'program') this.survivor = undefined;
    // A process that left the group may still hold the pipes, which would keep the run alive.
    this.child.release();
    this.isClosed = true;
  }

  /** On a terminal stderr would always seem empty, and so pass every "should not". */
  requireSeparateStderr(channel: Channel): void {
    if (channel !== 'stderr' || !this.screen) return;
    throw new FsUsageError(
      `The stderr of \`${visible(this.line)}\` cannot be checked: a terminal does not keep it apart from stdout. ` +
        'Check "the output" or "the screen", or run the command without a terminal.',
    );
  }

  /** Takes in what it has written, which is otherwise read only every few milliseconds. */
  catchUp(): void {
    this.child.catchUp?.();
  }

  kill(): void {
    if (isWindows) this.endOnWindows('SIGKILL');
    else this.signalGroup('SIGKILL');
  }

  private chosen(channel: Channel): Capture[] {
    return channel === 'output' ? [this.captures.stdout, this.captures.stderr] : [this.captures[channel]];
  }

  /** A child that is left running may hold the pipes open for ever, so silence also ends the output. */
  private async finish({ code, signal }: Exit): Promise<void> {
    if (!isWindows) this.signalGroup(0);
    const deadline = now() + GRACE_MS;
    while (!(await finishesWithin(this.child.closed, QUIET_MS))) {
      await yieldToEventLoop();
      if (now() > deadline || this.chosen('output').every(({ lastOutputAt }) => now() - lastOutputAt > QUIET_MS)) break;
    }
    await this.screen?.caughtUp();
    this.signal = this.endedFor ?? signal ?? undefined;
    this.status = this.signal ? 128 + constants.signals[this.signal] : code!;
  }

  /** False where it has ended already. The signal is noted, since taskkill's status 1 looks like an ordinary failure. */
  private endOnWindows(signal: NodeJS.Signals): boolean {
    const { pid, hasExited } = this.child;
    const outcome = pid === undefined || hasExited ? undefined : endWithChildren(pid);
    if (!outcome) return false;
    this.endedFor ??= signal;
    this.stopError = outcome.problem;
    return true;
  }

  /** False once the group is gone. Its id may then be reused, so it is never signalled again. */
  private signalGroup(signal: NodeJS.Signals | 0): boolean {
    const { pid } = this.child;
    if (pid === undefined || this.groupIsGone) return false;
    try {
      process.kill(-pid, signal);
    } catch {
      // On a terminal, a program that has only just started may not have made its group yet.
      this.groupIsGone = signal === 0 || !this.screen || !this.sendSignal(signal);
    }
    return !this.groupIsGone;
  }
}
