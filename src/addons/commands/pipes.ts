// Real pipes. What Node calls a pipe is a socket, and on Linux `/dev/stdout` cannot open one of those.
// Node cannot make a pipe, and a named one would hang `cat /dev/stdin` once the input is closed.
// So another program makes a pool of them, and they are opened through /proc.
import fs = require('node:fs');
import { childProcess } from '../../core/util/libraries';
import { onRealDisk } from '../../core/util/mock-fs';
import { closeDescriptor, hasNoReader, isAtEnd } from '../../core/filesystem/machine/descriptors';

/** Neither end blocks, until it becomes a standard stream of a child. */
interface Pipe {
  reading: number;
  writing: number;
}

/** A command that gets no input has no writing end for it. */
export type StandardPipes = [stdin: { reading: number; writing?: number }, stdout: Pipe, stderr: Pipe];

const PER_COMMAND = 3;
const BATCH = 4 * PER_COMMAND;
const { O_RDONLY, O_WRONLY, O_NONBLOCK } = fs.constants;
const F_SETPIPE_SZ = 1031;
// Larger than a socket's buffer, since `process.exit` drops what a Node program wrote beyond the buffer.
const PIPE_BYTES = 1 << 18;

// Each helper prints the paths of the reading ends and waits until its input ends. Only Perl can size a pipe.
const IN_PERL = `$| = 1;
for (1 .. ${BATCH}) {
  pipe(my $reading, my $writing) or exit;
  fcntl($reading, ${F_SETPIPE_SZ}, ${PIPE_BYTES});
  push @kept, $reading;
  print '/proc/', readlink('/proc/self'), '/fd/', fileno($reading), "\\n";
}
<STDIN>`;
const IN_SHELL = `exec 3>&1 4<&0
hold() { exec 5<&0; read -r id rest </proc/self/stat; echo "/proc/$id/fd/5" >&3; read -r rest <&4; }
:${' | hold'.repeat(BATCH)}`;

/** The reading ends of the pipes that no command has. Each is empty, and has no writer. */
const pool: number[] = [];
/** The inputs of commands that got none, and have exited. */
const usedInputs: number[] = [];
let isSupported = process.platform === 'linux';
/** Shared by all commands that wait, so that they do not use up the user's pipe memory with a batch each. */
let refilling: Promise<boolean> | undefined;

function open(path: string, access: number): number {
  return onRealDisk(() => fs.openSync(path, access | O_NONBLOCK));
}

/** False where the helper gave no pipes. */
function addPipesFrom(program: string, args: string[]): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    const helper = childProcess().spawn(program, args, { cwd: '/', env: {}, stdio: ['pipe', 'pipe', 'ignore'] });
    let output = '';
    let hasAdded = false;
    // A shell also exits where it cannot fork, and that closes the input of the stages that it has started.
    helper.on('error', reject).on('close', () => resolve(hasAdded));
    helper.stdout.on('data', (chunk: Buffer) => {
      const paths = (output += chunk.toString()).split('\n').slice(0, -1);
      if (paths.length < BATCH) return;
      try {
        for (const path of paths) pool.push(open(path, O_RDONLY));
        hasAdded = true;
      } catch {
        // There is no /proc, or it is closed to this user.
        isSupported = false;
      }
      helper.stdin.destroy();
    });
  }).catch(() => false);
}

async function refill(): Promise<boolean> {
  return (
    (await addPipesFrom('/usr/bin/perl', ['-e', IN_PERL])) || (isSupported && addPipesFrom('/bin/sh', ['-c', IN_SHELL]))
  );
}

/** The caller must close them. Undefined where Node's sockets must do, which macOS can open by name. */
export async function acquirePipes({ hasInput }: { hasInput: boolean }): Promise<StandardPipes | undefined> {
  // Other commands may empty the pool during the wait, so nothing is awaited between the last check and the take.
  while (isSupported && pool.length < PER_COMMAND) {
    refilling ??= refill().finally(() => (refilling = undefined));
    if (!(await refilling)) break;
  }
  return pool.length < PER_COMMAND ? undefined : takePipes(hasInput);
}

/** For the reading end of an output that was read to its end: a helper process costs as much as a command. */
export function reusePipe(reading: number): void {
  pool.push(reading);
}

export function closePipes(pipes: StandardPipes): void {
  for (const { reading, writing } of pipes) [reading, writing ?? []].flat().forEach(closeDescriptor);
}

/** For the reading end of an input that was never written to, once its command has exited. */
export function retireInput(reading: number): void {
  usedInputs.push(reading);
}

/** Takes back the inputs that no process holds any more. Best called while a command runs, when there is time. */
export function reclaimInputs(): void {
  for (const used of usedInputs.splice(0)) {
    const writing = tryToReopen(used, O_WRONLY);
    closeDescriptor(used);
    if (writing === undefined) continue;
    const reading = hasNoReader(writing) ? tryToReopen(writing, O_RDONLY) : undefined;
    closeDescriptor(writing);
    if (reading !== undefined) (isAtEnd(reading) ? reusePipe : closeDescriptor)(reading);
  }
}

/** For tests that count open files, or need the pool to be empty. */
export function closeSparePipes(): void {
  [...pool.splice(0), ...usedInputs.splice(0)].forEach(closeDescriptor);
}

function tryToReopen(descriptor: number, access: number): number | undefined {
  try {
    return open(`/proc/self/fd/${descriptor}`, access);
  } catch {
    return undefined;
  }
}

function takePipes(hasInput: boolean): StandardPipes | undefined {
  const pipes = pool
    .splice(-PER_COMMAND)
    .map((reading, i) => ({ reading, writing: i > 0 || hasInput ? tryToReopen(reading, O_WRONLY) : undefined }));
  if (pipes.slice(hasInput ? 0 : 1).every(({ writing }) => writing !== undefined)) return pipes as StandardPipes;
  closePipes(pipes as StandardPipes);
  return undefined;
}
