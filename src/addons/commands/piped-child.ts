import type { ChildProcess } from 'node:child_process';
import { childProcess } from '../../core/util/libraries';
import { closeDescriptor, DescriptorReader, DescriptorWriter } from '../../core/filesystem/machine/descriptors';
import { closePipes, reclaimInputs, retireInput, reusePipe, type StandardPipes } from './pipes';
import { isWindows } from '../../core/filesystem/paths';
import type { Child, Exit, OutputListener, Program } from './child';

const STREAMS = ['stdout', 'stderr'] as const;

function spawn({ words: [program, ...args], cwd, env, isVerbatim }: Program, pipes?: StandardPipes): ChildProcess {
  const stdio = pipes && [pipes[0].reading, pipes[1].writing, pipes[2].writing];
  let child: ChildProcess;
  try {
    child = childProcess().spawn(program!, args, {
      cwd,
      env,
      stdio,
      detached: !isWindows,
      windowsHide: true,
      windowsVerbatimArguments: isVerbatim,
    });
  } catch (error) {
    if (pipes) closePipes(pipes);
    throw error;
  }
  if (!pipes) return child;
  const [input, ...outputs] = pipes;
  for (const { writing } of outputs) closeDescriptor(writing);
  if (input.writing !== undefined) closeDescriptor(input.reading);
  else child.once('close', () => retireInput(input.reading));
  reclaimInputs();
  return child;
}

export class PipedChild implements Child {
  readonly started: Promise<void>;
  readonly exited: Promise<Exit>;
  readonly closed: Promise<unknown>;
  private readonly process: ChildProcess;
  private readonly input: DescriptorWriter | ChildProcess['stdin'];
  private readonly readers: DescriptorReader[];

  constructor(program: Program, onOutput: OutputListener, pipes?: StandardPipes) {
    const child = (this.process = spawn(program, pipes));
    const writing = pipes?.[0].writing;
    this.input =
      writing === undefined ? (child.stdin?.on('error', () => undefined) ?? null) : new DescriptorWriter(writing);
    this.readers = pipes
      ? STREAMS.map(
          (name, i) => new DescriptorReader(pipes[i + 1]!.reading, (chunk) => onOutput(name, chunk), reusePipe),
        )
      : [];
    for (const name of STREAMS) child[name]?.on('data', (chunk: Buffer) => onOutput(name, chunk));
    this.closed = Promise.all([
      new Promise((resolve) => child.on('close', resolve).on('error', resolve)),
      ...this.readers.map(({ closed }) => closed),
    ]);
    this.started = new Promise((resolve, reject) => child.on('spawn', resolve).on('error', reject));
    this.exited = new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', (code, signal) => {
        this.input?.destroy();
        this.catchUp();
        resolve({ code, signal });
      });
    });
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  get hasExited(): boolean {
    return this.process.exitCode !== null || this.process.signalCode !== null;
  }

  get acceptsInput(): boolean {
    return this.input?.writable === true;
  }

  write(bytes: Buffer): void {
    this.input?.write(bytes);
  }

  closeInput(): void {
    this.input?.end();
  }

  catchUp(): void {
    for (const reader of this.readers) reader.read();
  }

  release(): void {
    for (const line of [this.input, ...this.readers, this.process.stdout, this.process.stderr]) line?.destroy();
  }
}
