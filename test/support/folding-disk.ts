// Makes node:fs ignore letter case and normal form below a directory, and keep names as given, as the disks of macOS do.
import fs from 'node:fs';
import { devicesThatTellCase } from '../../src/core/filesystem/paths/spelling';
import { isAbsolute, sep } from 'node:path';
import { has } from './capabilities';

const real = { ...fs, realpathNative: fs.realpathSync.native };
const slashed = (path) => String(path).replaceAll(sep, '/');
const fold = (name) => name.normalize('NFD').toLowerCase();

/** For each call, how it takes its paths: to what a link leads to, to the entry itself, or not at all. */
const [FOLLOWS, ENTRY, TEXT] = ['follows', 'entry', 'text'];
const CALLS = {
  accessSync: [FOLLOWS],
  appendFileSync: [FOLLOWS],
  chmodSync: [FOLLOWS],
  copyFileSync: [FOLLOWS, FOLLOWS],
  existsSync: [FOLLOWS],
  lchownSync: [ENTRY],
  linkSync: [ENTRY, ENTRY],
  lstatSync: [ENTRY],
  mkdirSync: [ENTRY],
  openSync: [FOLLOWS],
  readdirSync: [FOLLOWS],
  readFileSync: [FOLLOWS],
  readlinkSync: [ENTRY],
  rmdirSync: [ENTRY],
  rmSync: [ENTRY],
  statSync: [FOLLOWS],
  symlinkSync: [TEXT, ENTRY],
  unlinkSync: [ENTRY],
  utimesSync: [FOLLOWS],
  writeFileSync: [FOLLOWS],
};

function namesIn(directory) {
  try {
    return real.readdirSync(directory);
  } catch {
    return [];
  }
}

function isLink(path) {
  try {
    return has('links') && real.lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

function stored(root, path, how, links = 0) {
  if (typeof path !== 'string' && !Buffer.isBuffer(path)) return path;
  const absolute = slashed(isAbsolute(String(path)) ? path : `${process.cwd()}/${path}`);
  if (how === TEXT || !absolute.startsWith(`${root}/`)) return path;
  if (links > 40) throw Object.assign(new Error(`ELOOP: too many symbolic links, '${path}'`), { code: 'ELOOP' });
  const names = absolute.slice(root.length + 1).split('/');
  let at = root;
  for (const [i, typed] of names.entries()) {
    const parent = at;
    // Listing is slow, and needless for a name that the real disk finds in any spelling.
    const isLeftToDisk = has('names that ignore case') && /^[ -~]*$/.test(typed);
    const name = isLeftToDisk ? typed : namesIn(parent).find((other) => fold(other) === fold(typed));
    at = `${parent}/${name ?? typed}`;
    if (name === undefined || (i === names.length - 1 && how === ENTRY) || !isLink(at)) continue;
    const target = real.readlinkSync(at);
    const onward = [isAbsolute(target) ? target : `${parent}/${target}`, ...names.slice(i + 1)].join('/');
    return stored(root, onward, how, links + 1);
  }
  return at;
}

/** `realPathSpells` is as on macOS and Windows; Linux gives names back as they were typed, and renames none to itself. */
export async function withFoldingDisk(directory, use, { realPathSpells = true } = {}) {
  // It stands on a device that an earlier test may have shown to tell case.
  devicesThatTellCase.clear();
  const root = slashed(directory);
  // The probes must meet the real disk.
  ['links', 'names that ignore case'].forEach(has);
  for (const [call, hows] of Object.entries(CALLS))
    fs[call] = (...args) => real[call](...args.map((arg, i) => (hows[i] ? stored(root, arg, hows[i]) : arg)));
  fs.renameSync = (from, to) => {
    const [source, target] = [stored(root, from, ENTRY), stored(root, to, ENTRY)];
    real.renameSync(source, target);
    const spelled = slashed(target).replace(/[^/]+$/, () => slashed(to).split('/').at(-1));
    const isOntoItself = fold(slashed(source)) === fold(slashed(target));
    if (isOntoItself ? !realPathSpells : spelled === slashed(target)) return;
    // The real disk may ignore case too.
    real.renameSync(target, `${target}.between`);
    real.renameSync(`${target}.between`, spelled);
  };
  fs.realpathSync.native = (path, options) => {
    const found = real.realpathNative(stored(root, path, FOLLOWS), options);
    return !realPathSpells && typeof found === 'string' && fold(slashed(found)) === fold(slashed(path))
      ? String(path)
      : found;
  };
  try {
    return await use();
  } finally {
    for (const call of [...Object.keys(CALLS), 'renameSync']) fs[call] = real[call];
    fs.realpathSync.native = real.realpathNative;
  }
}
