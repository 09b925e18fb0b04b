// node-pty runs in a process of its own. In a worker thread it aborts the whole run where the thread ends before the
// program does, and so no other worker could put its files back. There it is also out of reach of fake timers.

/** The first line of the host's stdin, as JSON. The rest is the terminal's input, and its stdout the terminal's output. */
export interface SpawnRequest {
  library: string;
  file: string;
  args: string[] | string;
  options: { cwd: string; env: NodeJS.ProcessEnv; cols: number; rows: number };
}

/** A line of the host's stderr, as JSON. */
export type Report = { pid: number } | { exitCode: number; signal?: number } | { error: string };

export const HOST_SOURCE = String.raw`
const fs = require('node:fs');
const { stdin, stdout, stderr } = process;
const isWindows = process.platform === 'win32';
const report = (news, then) => stderr.write('\n' + JSON.stringify(news) + '\n', then);
const quietly = (call) => { try { return call(); } catch {} };

function connect(pty) {
  if (isWindows) {
    pty.onData((text) => stdout.write(text));
    return stdin.setEncoding('utf8').on('data', (text) => pty.write(text));
  }
  // Only now, since the terminal edits lines as UTF-8 only if it starts with that. Latin-1 keeps every byte.
  pty.setEncoding('latin1');
  pty.onData((text) => stdout.write(text, 'latin1'));
  // Node takes a hang-up for the end, although the terminal still holds the last of the output.
  pty.on('end', () => {
    for (let bytes, size; (size = quietly(() => fs.readSync(pty.fd, (bytes = Buffer.alloc(4096))))); )
      stdout.write(bytes.subarray(0, size));
  });
  // Its own write would spin while the terminal is full, and never read the output that the program is stuck on.
  const queue = [];
  const flush = () => {
    while (queue.length > 0) {
      const size = quietly(() => fs.writeSync(pty.fd, queue[0])) ?? 0;
      queue[0] = queue[0].subarray(size);
      if (queue[0].length > 0) return setTimeout(flush, 1);
      queue.shift();
    }
  };
  stdin.on('data', (bytes) => queue.push(bytes) === 1 && flush());
}

function start({ library, file, args, options }) {
  const pty = require(library).spawn(file, args, options);
  let hasExited = false;
  const abandon = () => {
    if (!hasExited) quietly(() => (isWindows ? pty.kill() : process.kill(-pty.pid, 'SIGKILL')));
    process.exit();
  };
  stdin.on('close', abandon);
  for (const stream of [stdin, stdout, stderr]) stream.on('error', abandon);
  pty.on('error', () => {});
  pty.onExit((exit) => {
    hasExited = true;
    stdout.write('', () => report(exit, () => process.exit()));
  });
  connect(pty);
  // On Windows it is 0 until the console is ready.
  const announce = () => (pty.pid ? report({ pid: pty.pid }) : setTimeout(announce, 5));
  announce();
}

const order = [];
stdin.on('data', function hear(bytes) {
  order.push(bytes);
  if (bytes.at(-1) !== 10) return;
  stdin.off('data', hear);
  try {
    start(JSON.parse(Buffer.concat(order)));
  } catch (error) {
    report({ error: error.message }, () => process.exit());
  }
});
`;
