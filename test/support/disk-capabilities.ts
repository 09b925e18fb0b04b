// What the tests of the disk and of undo need, beyond the common capabilities.
import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { capability } from './capabilities';

function codeOf(call) {
  try {
    return void call();
  } catch (error) {
    return error.code;
  }
}

export const DRIVE_LETTERS = capability('drive letters', (a) => /^[a-z]:/i.test(a));

export const LOCKS = capability('directories that are locked while a process is in them', (a) => {
  const before = process.cwd();
  fs.mkdirSync(`${a}-in`);
  process.chdir(`${a}-in`);
  const code = codeOf(() => fs.renameSync(`${a}-in`, `${a}-out`));
  process.chdir(before);
  return code === 'EBUSY';
});

/** The last name in its 8.3 form. */
export function shortNameOf(at) {
  const lines = execSync('dir /x', { cwd: path.dirname(at), encoding: 'utf8', stdio: 'pipe' }).split(/\r?\n/);
  return /\S+~\S+/.exec(lines.find((line) => line.endsWith(` ${path.basename(at)}`)))[0];
}
export const SHORT_NAMES = capability('short names', (a) => {
  fs.mkdirSync(`${a} long name`);
  return fs.existsSync(path.join(a, '..', shortNameOf(`${a} long name`)));
});

export const BIRTH_TIMES = capability('birth times that last', (a) => {
  const before = fs.statSync(a).birthtimeMs;
  fs.utimesSync(a, 4e9, 2e9);
  return fs.statSync(a).birthtimeMs === before;
});

/** On the checkout's drive, where there are drives. */
export const makeOnOtherDevice = () => fs.mkdtempSync(path.resolve(__dirname, '/dev/shm/test-'));
export const OTHER_DEVICE = capability('another device', (a) => {
  const elsewhere = makeOnOtherDevice();
  const code = codeOf(() => fs.renameSync(a, path.join(elsewhere, 'a')));
  fs.rmSync(elsewhere, { recursive: true });
  return code === 'EXDEV';
});

export const PROCESS_AGES = capability('ps or PowerShell', () =>
  [
    ['ps', '-o', 'pid=', '-p', String(process.pid)],
    ['powershell', '-NoProfile', '-Command', '$PID'],
  ].some(([name, ...args]) => /^\s*\d+\s*$/.test(spawnSync(name, args, { encoding: 'utf8' }).stdout ?? '')),
);

export const ROOT = capability('root', () => process.getuid() === 0);
