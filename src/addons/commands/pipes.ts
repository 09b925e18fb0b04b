// Real pipes. What Node calls a pipe is a socket, and on Linux `/dev/stdout` cannot open one of those.
// Node cannot make a pipe, and a named one would hang `cat /dev/stdin` once the input is closed.
// So another program makes a pool of them, and they are opened through /proc.
import fs = require('node:fs');
import { isMainThread } from 'node:worker_threads';
import { childProcess } from '../../core/util/libraries';
import { onRealDisk } from '../../core/util/mock-fs';
import { closeDescriptor } from '../../core/filesystem/machine/descriptors';

/** Neither end blocks, until it becomes a standard stream of a child. */
interface Pipe {
  reading: number;
  writing: number;
}

export type StandardPipes = [stdin: Pipe, stdout: Pipe, stderr: Pipe];

const PER_COMMAND = 3;
const FIRST_BATCH = 4 * PER_COMMAND;
// A user's pipes share 64 MiB, which is enough for about a hundred commands. A worker cannot tell how many others need them.
const LARGEST_BATCH = isMainThread && !process.send ? 16 * PER_COMMAND : FIRST_BATCH;
const { O_RDONLY, O_WRONLY, O_NONBLOCK } = fs.constants;
const F_SETPIPE_SZ = 1031;
// Larger than a socket's buffer, since `process.exit` drops what a Node program wrote beyond the buffer.
const OUTPUT_PIPE_BYTES = 1 << 18;

// Each helper prints the paths of the reading ends and waits until its input ends. Only Perl can size a pipe.
const inPerl = (count: number): string => `$| = 1;
for my $i (0 .. ${count - 1}) {
  pipe(my $reading, my $writing) or exit;
  fcntl($reading, ${F_SETPIPE_SZ}, ${OUTPUT_PIPE_BYTES}) if $i % ${PER_COMMAND};
  push @kept, $reading;
  print '/proc/', readlink('/proc/self'), '/fd/', fileno($reading), "\\n";
}
<STDIN>`;
const IN_SHELL = `exec 3>&1 4<&0
hold() { exec 5<&0; read -r id rest </proc/self/stat; echo "/proc/$id/fd/5" >&3; read -r rest <&4; }
:${' | hold'.repeat(FIRST_BATCH)}`;

/** The reading ends of the pipes that no command has yet. */
const pool: number[] = [];
let isSupported = process.platform === 'linux';
/** A helper process costs as much as a command, so a run of many asks for more at a time. */
let batch = FIRST_BATCH;
/** Shared by all commands that wait, so that they do not use up the user's pipe memory with a batch each. */
let refilling: Promise<boolean> | undefined;

function open(path: string, access: number): number {
  return onRealDisk(() => fs.openSync(path, access | O_NONBLOCK));
}

/** False where the helper gave no pipes. */
function addPipesFrom(program: string, args: string[], count: number): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    const helper = childProcess().spawn(program, args, { cwd: '/', env: {}, stdio: ['pipe', 'pipe', 'ignore'] });
    let output = '';
    let hasAdded = false;
    // A shell also exits where it cannot fork, and that closes the input of the stages that it has started.
    helper.on('error', reject).on('close', () => resolve(hasAdded));
    helper.stdout.on('data', (chunk: Buffer) => {
      const paths = (output += chunk.toString()).split('\n').slice(0, -1);
      if (paths.length < count) return;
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
  const hasAdded = await addPipesFrom('/usr/bin/perl', ['-e', inPerl(batch)], batch);
  batch = Math.min(batch * 2, LARGEST_BATCH);
  return hasAdded || (isSupported && addPipesFrom('/bin/sh', ['-c', IN_SHELL], FIRST_BATCH));
}

/** The caller must close them. Undefined where Node's sockets must do, which macOS can open by name. */
export async function acquirePipes(): Promise<StandardPipes | undefined> {
  // Other commands may empty the pool during the wait, so nothing is awaited between the last check and the take.
  while (isSupported && pool.length < PER_COMMAND) {
    refilling ??= refill().finally(() => (refilling = undefined));
    if (!(await refilling)) break;
  }
  return takePipes();
}

export function closePipes(pipes: StandardPipes): void {
  for (const { reading, writing } of pipes) [reading, writing].forEach(closeDescriptor);
}

/** Only from what the pool holds now. */
export function takePipes(): StandardPipes | undefined {
  if (pool.length < PER_COMMAND) return undefined;
  const ends = pool.splice(0, PER_COMMAND);
  try {
    for (const reading of ends.slice()) ends.push(open(`/proc/self/fd/${reading}`, O_WRONLY));
  } catch {
    ends.forEach(closeDescriptor);
    return undefined;
  }
  return [0, 1, 2].map((i) => ({ reading: ends[i]!, writing: ends[i + PER_COMMAND]! })) as StandardPipes;
}
