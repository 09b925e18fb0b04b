// Programs for the tests of commands. They are Node, so that they run everywhere.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { lazy } from '../../src/core/util/lazy';
import { capability, has } from './capabilities';
import { read, write } from './sandbox';

export const TRUE = 'node -e 0';
export const CAT = 'node -e "process.stdin.pipe(process.stdout)"';
export const STAYS = 'setTimeout(() => {}, 60000)';
export const SLEEP = `node -e "${STAYS}"`;

/** The step that runs this code, which has no double quotes. */
export const js = (code, how = '') => `When I run \`node -e "${code}"\`${how}`;

/** Code that starts a child with the same output. Windows would end one that is not detached along with its parent. */
export const leavesChild = (code) =>
  `const child = child_process.spawn(process.execPath, ['-e', '${code.replaceAll("'", "\\'")}'], ` +
  "{ stdio: 'inherit', detached: os.type() === 'Windows_NT', cwd: os.homedir() }); child.unref()";

/** A step that waits for the start of a program, however short the scenario's time limit is. */
export const started = (text) => `Then within 40 seconds, the output should contain "${text}"`;

export function executables(entries) {
  write(entries);
  for (const name of Object.keys(entries)) fs.chmodSync(name, 0o755);
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !has('/proc') || !/\) Z/.test(read(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

const SAYS = 'process.stdout.write(`tty ${process.stdout.isTTY}`)';
const heardOnTerminal = lazy(() => {
  const source = `const pty = require(${JSON.stringify(require.resolve('@lydell/node-pty'))})
    .spawn(process.execPath, ['-e', ${JSON.stringify(`${SAYS}; setTimeout(() => {}, 200)`)}], {});
    pty.onData((text) => fs.writeSync(1, text));
    pty.onExit(() => process.exit());`;
  return spawnSync(process.execPath, ['-e', source], { encoding: 'utf8', timeout: 30_000 }).stdout;
});

export const STRACE = capability(
  'strace',
  () => spawnSync('strace', ['-f', '--seccomp-bpf', '-e', 'trace=open', 'true']).status === 0,
);

/** Under Wine a program gets none. */
export const TERMINAL = capability('a terminal', () => heardOnTerminal().includes('tty true'));
/** That of Windows draws anew what a program writes, and has keys and an echo of its own. */
export const PLAIN_TERMINAL = capability('a terminal that passes bytes on', () => heardOnTerminal() === 'tty true');
