import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { constants } from 'node:os';
import { childProcess, nodePtyPath } from '../../../core/util/libraries';
import { requireProgram } from '../executable-lookup';
import { isWindows } from '../../../core/filesystem/paths';
import type { Child, Exit, OutputListener, Program } from '../child';
import { HOST_SOURCE, type SpawnRequest, type Report } from './host';
import type { Screen } from './screen';

const END_OF_INPUT = '\x04';

function commandOf({ words: [program, ...args], cwd, env, isVerbatim }: Program): [string, string[] | string] {
  if (!isWindows) requireProgram(program!, cwd, env.PATH);
  return [program!, isVerbatim ? args.join(' ') : args];
}

function exitOf(code: number, number?: number): Exit {
  const signal = (Object.keys(constants.signals) as NodeJS.Signals[]).find(
    (name) => constants.signals[name] === number,
  );
  return signal ? { code: null, signal } : { code: number ? 128 + number : code, signal: null };
}

function startHost(): ChildProcessWithoutNullStreams {
  // The host must not inherit the run's loaders and debugger, except under Yarn PnP, whose loader finds the packages.
  const env = { ...process.env, NODE_OPTIONS: process.versions.pnp && process.env.NODE_OPTIONS };
  return childProcess().spawn(process.execPath, ['-e', HOST_SOURCE], { env, detached: !isWindows, windowsHide: true });
}

function onReports(host: ChildProcessWithoutNullStreams, take: (report: Report) => void): void {
  let unread = '';
  host.stderr.setEncoding('utf8').on('data', (text: string) => {
    const lines = (unread + text).split('\n');
    unread = lines.pop()!;
    for (const line of lines) if (line.startsWith('{"')) take(JSON.parse(line) as Report);
  });
}

/** A process on a pseudo-terminal. All that it writes arrives as stdout. */
export class TerminalChild implements Child {
  readonly started: Promise<void>;
  readonly exited: Promise<Exit>;
  readonly closed: Promise<unknown>;
  pid: number | undefined;
  hasExited = false;
  private readonly host: ChildProcessWithoutNullStreams;
  private isInMidLine = false;

  constructor(
    program: Program,
    onOutput: OutputListener,
    private readonly screen: Screen,
  ) {
    const [file, args] = commandOf(program);
    const options = { cwd: program.cwd, env: program.env, cols: screen.size.columns, rows: screen.size.rows };
    const host = (this.host = startHost());
    host.stdin.on('error', () => undefined);
    host.stdin.write(`${JSON.stringify({ library: nodePtyPath(), file, args, options } satisfies SpawnRequest)}\n`);
    host.stdout.on('data', (chunk: Buffer) => {
      onOutput('stdout', chunk);
      screen.show(chunk);
    });
    screen.onReply((text) => host.stdin.write(text));
    this.closed = new Promise((resolve) => host.on('close', resolve).on('error', resolve));
    let onStart: () => void;
    this.exited = new Promise((resolve, reject) => {
      host.on('error', reject).on('close', () => reject(new Error('The process that holds the terminal has ended.')));
      onReports(host, (report) => {
        if ('error' in report) return reject(new Error(report.error));
        if ('pid' in report) {
          this.pid = report.pid;
          return onStart();
        }
        this.hasExited = true;
        resolve(exitOf(report.exitCode, report.signal));
      });
    });
    this.started = new Promise((resolve, reject) => {
      onStart = resolve;
      this.exited.then(() => resolve(), reject);
    });
  }

  get acceptsInput(): boolean {
    return !this.hasExited && this.host.stdin.writable;
  }

  write(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.isInMidLine = bytes.at(-1)! >= 0x20;
    this.screen.activity.noteInput(bytes);
    this.host.stdin.write(bytes);
  }

  /** A terminal stays open. In the middle of a line, the first Ctrl+D only hands that line over. */
  closeInput(): void {
    this.write(Buffer.from(isWindows ? '\x1a\r' : END_OF_INPUT.repeat(this.isInMidLine ? 2 : 1)));
  }

  /** The host process exits once its stdin closes. */
  release(): void {
    for (const stream of this.host.stdio) stream?.destroy();
  }
}
