import { constants } from 'node:os';
import type { IPty } from '@lydell/node-pty';
import { crossSpawn, nodePty } from '../../../base/libraries';
import { DescriptorWriter, drain } from '../../../filesystems/backends/disk/descriptors';
import { requireProgram, startFault } from '../../../filesystems/backends/disk/programs';
import { isWindows } from '../../../filesystems/paths';
import type { Child, Exit, Listener, Program } from '../child';
import type { Screen } from './screen';

const END_OF_INPUT = '\x04';

/** What node-pty has beside its types. */
interface Pty extends IPty {
  fd: number;
  on(event: 'end' | 'error' | 'close', listener: () => void): void;
  setEncoding(encoding: BufferEncoding): void;
  destroy(): void;
}

interface CrossSpawn {
  _parse(
    program: string,
    args: string[],
    options: object,
  ): { command: string; args: string[]; file?: string; options: { windowsVerbatimArguments?: boolean } };
}

/** The program and its arguments, as over pipes: on Windows, a `.cmd` shim goes through the shell. */
function commandOf({ words: [program, ...args], cwd, env }: Program): [string, string[] | string] {
  if (!isWindows) {
    requireProgram(program!, cwd, env.PATH);
    return [program!, args];
  }
  const parsed = (crossSpawn() as unknown as CrossSpawn)._parse(program!, args, { cwd, env });
  if (!parsed.file) throw startFault('ENOENT', program!);
  return parsed.options.windowsVerbatimArguments ? [parsed.command, parsed.args.join(' ')] : [parsed.file, parsed.args];
}

function nameOf(signal: number | undefined): NodeJS.Signals | null {
  const names = Object.keys(constants.signals) as NodeJS.Signals[];
  return names.find((name) => constants.signals[name] === signal) ?? null;
}

/** A process on a pseudo-terminal. All that it writes arrives as stdout. */
export class TerminalChild implements Child {
  readonly started = Promise.resolve();
  readonly exited: Promise<Exit>;
  readonly closed: Promise<unknown>;
  hasExited = false;
  private readonly pty: Pty;
  private readonly input?: DescriptorWriter;
  private isInMidLine = false;
  private isReleased = false;

  constructor(
    program: Program,
    hear: Listener,
    private readonly screen: Screen,
  ) {
    const { cwd, env } = program;
    const { columns: cols, rows } = screen.size;
    const pty = (this.pty = nodePty().spawn(...commandOf(program), { cwd, env, cols, rows }) as Pty);
    const take = (chunk: Buffer): void => {
      hear('stdout', chunk);
      screen.show(chunk);
    };
    pty.onData((text) => take(Buffer.from(text, isWindows ? 'utf8' : 'latin1')));
    // Without a listener of ours, node-pty throws it at the whole run.
    pty.on('error', () => this.input?.destroy());
    if (!isWindows) {
      // Only now, since the terminal edits lines as UTF-8 only if it starts with that. Latin-1 keeps every byte.
      pty.setEncoding('latin1');
      const input = (this.input = new DescriptorWriter(pty.fd, () => undefined));
      pty.on('close', () => input.destroy());
      pty.on('end', () => {
        input.destroy();
        // Node takes a hang-up for the end, although the terminal still holds the last of the output.
        drain(pty.fd, take);
      });
    }
    screen.onReply((text) => this.send(Buffer.from(text)));
    this.closed = this.exited = new Promise((resolve) =>
      pty.onExit(({ exitCode, signal }) => {
        this.hasExited = true;
        const name = nameOf(signal);
        resolve({ code: name ? null : signal ? 128 + signal : exitCode, signal: name });
      }),
    );
  }

  get pid(): number | undefined {
    // On Windows it is 0 until the console is ready, and 0 would mean this very process group.
    return this.pty.pid || undefined;
  }

  get acceptsInput(): boolean {
    return !this.hasExited && this.input?.writable !== false;
  }

  write(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.isInMidLine = bytes.at(-1)! >= 0x20;
    this.screen.activity.noteInput(bytes);
    this.send(bytes);
  }

  /** A terminal stays open. In the middle of a line, the first Ctrl+D only hands that line over. */
  closeInput(): void {
    this.write(Buffer.from(isWindows ? '\x1a\r' : END_OF_INPUT.repeat(this.isInMidLine ? 2 : 1)));
  }

  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    this.input?.destroy();
    // On Windows the console outlives its program, and would keep the run alive.
    if (isWindows) this.pty.kill();
    else if (!this.hasExited) this.pty.destroy();
  }

  private send(bytes: Buffer): void {
    if (this.input) this.input.write(bytes);
    else if (!this.hasExited) this.pty.write(bytes.toString());
  }
}
