// Each test gets its own project, home and temporary directory, so none can touch the real ones.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as libraries from '../../src/core/util/libraries';
import { markRunStart } from '../../src/core/filesystem/machine/run-start';
import { removeTreeSync } from '../../src/core/filesystem/machine/trees';
import { memoryFs } from '../../src/index';
import { needs } from './capabilities';

export const REPOSITORY = path.resolve(__dirname, '../..');
export const isWindows = process.platform === 'win32';

export const sandbox = { root: '', project: '', home: '', tmp: '' };

const givenTmp = os.tmpdir();
const realTmp = fs.realpathSync.native(givenTmp);
/** Where the system's temporary directory is reached through a link, as on macOS, so is the test's. */
const tmpAsGiven = () => path.join(givenTmp, path.relative(realTmp, sandbox.tmp));
const realEnvironment = { ...process.env };
const NOBODY = 65534;

export const mochaHooks = {
  beforeEach() {
    sandbox.root = fs.mkdtempSync(path.join(realTmp, 'test-'));
    for (const name of ['project', 'home', 'tmp']) {
      sandbox[name] = path.join(sandbox.root, `${name}-parent`, name);
      fs.mkdirSync(sandbox[name], { recursive: true });
    }
    for (const name of Object.keys(process.env)) if (/^(CUCUMBER|GIT)_/.test(name)) delete process.env[name];
    Object.assign(process.env, {
      TMPDIR: tmpAsGiven(),
      TEMP: tmpAsGiven(),
      CUCUMBER_FS_BACKUPS: tmpAsGiven(),
      HOME: sandbox.home,
      USERPROFILE: sandbox.home,
    });
    process.chdir(sandbox.project);
    markRunStart();
  },
  afterEach() {
    process.chdir(REPOSITORY);
    for (const name of Object.keys(process.env)) if (!(name in realEnvironment)) delete process.env[name];
    Object.assign(process.env, realEnvironment);
    removeTreeSync(sandbox.root);
  },
};

/** For npm, which needs the user's own configuration and cache. */
export const outsideEnvironment = () => ({ ...realEnvironment });

/** Root is never refused, so permission tests run as nobody. */
export function unprivileged(name, test) {
  needs('modes', 'user ids').it(name, async () => {
    if (process.geteuid() !== 0) return test();
    // The checkout may not be readable to nobody.
    for (const load of Object.values(libraries)) if (load.length === 0) load();
    memoryFs();
    await require('./run').passes('Given there is a file "warm-up" in "mem" fs');
    for (const entry of ['', ...fs.readdirSync(sandbox.root, { recursive: true })])
      fs.lchownSync(path.join(sandbox.root, entry), NOBODY, NOBODY);
    // Node ignores TMPDIR while the effective user is not the real one.
    const { tmpdir } = os;
    os.tmpdir = tmpAsGiven;
    process.setegid(NOBODY);
    process.seteuid(NOBODY);
    try {
      await test();
    } finally {
      process.seteuid(0);
      process.setegid(0);
      os.tmpdir = tmpdir;
    }
  });
}

/** Writes files from the process's working directory, without the library. A name that ends in `/` is a directory. */
export function write(files, disk = fs) {
  for (const [name, content] of Object.entries(files)) {
    disk.mkdirSync(name.endsWith('/') ? name : path.dirname(name), { recursive: true });
    if (!name.endsWith('/')) disk.writeFileSync(name, content);
  }
}

export const read = (name) => fs.readFileSync(name, 'utf8');

/** Times are kept to the microsecond. The quarter is for what a float loses. */
function microsecondsOf({ mtimeMs }) {
  const time = Math.floor(mtimeMs * 1000 + 0.25);
  if (!isWindows) return time;
  // There Node sets a time in steps of 1.6 microseconds, so one that near to a known one counts as it.
  const known = [0, -1, 1, -2, 2, -3, 3].map((off) => time + off).find((near) => timesSeen.has(near)) ?? time;
  timesSeen.add(known);
  return known;
}
const timesSeen = new Set();

/** All that must be as it was, read without the library. Names are Latin-1, so that any bytes survive. */
export function picture(root = sandbox.project, disk = fs) {
  const entries = {};
  const firstNameOf = new Map();
  const visit = (relative) => {
    const at = Buffer.concat([Buffer.from(root), Buffer.from(relative, 'latin1')]);
    const stats = disk.lstatSync(at);
    const mode = (stats.mode & 0o7777).toString(8);
    if (stats.isSymbolicLink()) entries[relative] = `link ${disk.readlinkSync(at, 'latin1')}`;
    else if (stats.isDirectory()) {
      entries[relative] = `directory ${mode}`;
      for (const name of disk.readdirSync(at, 'latin1').sort()) visit(`${relative}/${name}`);
    } else if (stats.isFile()) {
      if (!firstNameOf.has(stats.ino)) firstNameOf.set(stats.ino, relative);
      entries[relative] =
        `file ${mode} ${microsecondsOf(stats)} ${firstNameOf.get(stats.ino)} ${disk.readFileSync(at, 'latin1')}`;
    } else entries[relative] = `special ${mode}`;
  };
  visit('');
  return entries;
}
