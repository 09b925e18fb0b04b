// Real pipes. What Node calls a pipe is a socket, and on Linux `/dev/stdout` cannot open one of those.
// Node cannot make a pipe, and a named one would hang `cat /dev/stdin` once the input is closed.
// So a shell makes a stock of them, and they are opened through /proc.
import fs = require('node:fs');
import { childProcess } from '../../../base/libraries';
import { onRealDisk } from '../../../base/mock-fs';
import { closeDescriptor } from './descriptors';

/** Neither end blocks, until it becomes a standard stream of a child. */
export interface Pipe {
  reading: number;
  writing: number;
}

export type StandardPipes = [stdin: Pipe, stdout: Pipe, stderr: Pipe];

const PER_COMMAND = 3;
const BATCH = 8 * PER_COMMAND;
const { O_RDONLY, O_WRONLY, O_NONBLOCK } = fs.constants;
// Each stage of the pipeline keeps its pipe as descriptor 5, says who it is, and stays until the shell's input ends.
const SCRIPT = `exec 3>&1 4<&0
hold() { exec 5<&0; read -r id rest </proc/self/stat; echo "$id" >&3; read -r rest <&4; }
:${' | hold'.repeat(BATCH)}`;

/** Reading ends. */
const stock: number[] = [];
let isPossible = process.platform === 'linux';

function open(path: string, access: number): number {
  return onRealDisk(() => fs.openSync(path, access | O_NONBLOCK));
}

function restock(): Promise<void> {
  return new Promise((resolve, reject) => {
    const shell = childProcess().spawn('/bin/sh', ['-c', SCRIPT], {
      cwd: '/',
      env: {},
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    let said = '';
    // It also exits where it cannot fork, and that closes the input of the stages that it has started.
    shell.on('error', reject).on('close', () => resolve());
    shell.stdout.on('data', (chunk: Buffer) => {
      const ids = (said += chunk.toString()).split('\n').slice(0, -1);
      if (ids.length < BATCH) return;
      try {
        for (const id of ids) stock.push(open(`/proc/${id}/fd/5`, O_RDONLY));
      } catch {
        // There is no /proc, or it is closed to this user.
        isPossible = false;
      }
      shell.stdin.destroy();
    });
  });
}

/** Makes sure that `takePipes` has some, where that can be done. */
export async function stockPipes(): Promise<void> {
  if (isPossible && stock.length < PER_COMMAND) await restock().catch(() => undefined);
}

/** Undefined where Node's own must do. On macOS they can be opened by name. */
export function takePipes(): StandardPipes | undefined {
  if (stock.length < PER_COMMAND) return undefined;
  const ends = stock.splice(0, PER_COMMAND);
  try {
    for (const reading of ends.slice()) ends.push(open(`/proc/self/fd/${reading}`, O_WRONLY));
  } catch {
    ends.forEach(closeDescriptor);
    return undefined;
  }
  return [0, 1, 2].map((i) => ({ reading: ends[i]!, writing: ends[i + PER_COMMAND]! })) as StandardPipes;
}
