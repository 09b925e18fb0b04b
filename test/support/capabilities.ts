// What this machine can do, found by trying it. A test is skipped for a capability that it names, never for a platform.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { lazy } from '../../src/core/util/lazy';

const realTmp = os.tmpdir();
const environment = { ...process.env };

const runs = (program, ...args) => spawnSync(program, args, { env: environment, stdio: 'ignore' }).status === 0;

/** Each gets a path to a file "a", in a directory of its own. One that throws is false. */
const PROBES = {
  // Under Wine the call succeeds and makes nothing.
  links: (a) => (fs.symlinkSync('a', `${a}-link`), fs.lstatSync(`${a}-link`).isSymbolicLink()),
  'links to directories': (a) => (
    fs.symlinkSync(path.dirname(a), `${a}-link`, 'junction'),
    fs.lstatSync(`${a}-link`).isSymbolicLink()
  ),
  modes: (a) => (fs.chmodSync(a, 0o751), (fs.statSync(a).mode & 0o777) === 0o751),
  'user ids': () => process.geteuid !== undefined,
  'named pipes': (a) => runs('mkfifo', `${a}-pipe`) && fs.statSync(`${a}-pipe`).isFIFO(),
  'names that differ by case': (a) => !fs.existsSync(path.join(path.dirname(a), 'A')),
  'names that ignore case': (a) => fs.existsSync(path.join(path.dirname(a), 'A')),
  'names that differ by normal form': (a) => (fs.writeFileSync(`${a}\u00e9`, ''), !fs.existsSync(`${a}e\u0301`)),
  'any character in a name': (a) => {
    const name = 'b*?"<>|:\\\n';
    fs.writeFileSync(`${path.dirname(a)}/${name}`, '');
    return fs.readdirSync(path.dirname(a)).includes(name);
  },
  'any bytes in a name': (a) => {
    fs.writeFileSync(Buffer.concat([Buffer.from(a), Buffer.of(0xff)]), '');
    return fs.readdirSync(path.dirname(a), 'buffer').some((name) => name.includes(0xff));
  },
  'signals that can be caught': () =>
    runs(
      process.execPath,
      '-e',
      "process.on('SIGTERM', () => process.exit(0)).kill(process.pid); setTimeout(() => process.exit(1), 9000)",
    ),
  '/proc': () => fs.readlinkSync('/proc/self') === String(process.pid),
  sh: () => runs('sh', '-c', ':'),
  bash: () => runs('bash', '-c', ':'),
  git: () => runs('git', '--version'),
};

function tried(probe) {
  const directory = fs.mkdtempSync(path.join(realTmp, 'probe-'));
  try {
    fs.writeFileSync(path.join(directory, 'a'), '');
    return probe(path.join(directory, 'a'));
  } catch {
    return false;
  } finally {
    fs.rmSync(directory, { recursive: true, force: true });
  }
}

const answers = new Map(Object.entries(PROBES).map(([name, probe]) => [name, lazy(() => tried(probe))]));

/** For a capability that one topic needs, such as a program. Gives its name. */
export function capability(name, probe) {
  if (!answers.has(name))
    answers.set(
      name,
      lazy(() => tried(probe)),
    );
  return name;
}

export const program = (name, ...args) => capability(name, () => runs(name, ...args));

export function has(name) {
  if (!answers.has(name)) throw new Error(`No probe for the capability "${name}"`);
  return answers.get(name)();
}

/** Mocha's `it` and `describe`. Where something is lacking they skip, and the title says what. */
export function needs(...names) {
  const guarded = (kind) => (title, body) => {
    const lacking = names.find((name) => !has(name));
    return lacking ? globalThis[kind].skip(`${title} [needs ${lacking}]`, body) : globalThis[kind](title, body);
  };
  return { it: guarded('it'), describe: guarded('describe') };
}
