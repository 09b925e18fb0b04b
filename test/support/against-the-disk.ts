// Makes the same calls on a directory of the disk and on an imitation of node:fs, at the same path, and compares all.
import assert from 'node:assert/strict';
import disk from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { removeTreeSync } from '../../src/core/filesystem/machine/trees';
import { capability, has } from './capabilities';
import { isPath, makeCall } from './fs-calls';
import { sandbox } from './sandbox';

const codeOf = (call) => {
  try {
    call();
  } catch (error) {
    return error.code;
  }
};

export const LINUX_RULES = capability("Linux's rules for files", (a) => {
  const directory = path.dirname(a);
  disk.symlinkSync('a', `${a}-link`);
  disk.linkSync(`${a}-link`, `${a}-second`);
  const second = disk.lstatSync(`${a}-second`);
  const isFine = [1, 2, 3].some(() => (disk.writeFileSync(a, 'x'), disk.statSync(a).ctimeMs % 1000 !== 0));
  return second.mode === 0o120777 && isFine && codeOf(() => disk.unlinkSync(directory)) === 'EISDIR';
});

// Later versions of libuv do.
const COPIES_KEEP_TIMES = capability('copies that keep their times', (a) => {
  disk.utimesSync(a, 1, 1);
  disk.copyFileSync(a, `${a}-copy`);
  return disk.statSync(`${a}-copy`).mtimeMs === 1000;
});

const RECENT = Date.now() - 86_400_000;
const timeOf = (milliseconds) => (Number(milliseconds) > RECENT ? 'now' : Math.round(Number(milliseconds)));
const kindOf = (entry) => (entry.isDirectory() ? 'directory' : entry.isSymbolicLink() ? 'link' : 'file');

/** The size and link count of a directory differ from one disk to the next. */
const factsOf = (stats) => ({
  kind: kindOf(stats),
  mode: (Number(stats.mode) & 0o7777).toString(8),
  modified: timeOf(stats.mtime.getTime()),
  ...(stats.isDirectory() ? {} : { size: stats.size, names: stats.nlink }),
});

function comparable({ result, error }, { method, args }) {
  if (error) return { error: error.code ?? error };
  const plain = (value) => {
    if (value?.mtime) return factsOf(value);
    if (value?.isDirectory) return `${kindOf(value)} ${value.name} in ${value.parentPath}`;
    return Buffer.isBuffer(value) ? `bytes ${value.toString('latin1')}` : value;
  };
  if (!Array.isArray(result)) return { result: plain(result) };
  const isUnordered = method === 'opendir' || args[1]?.recursive;
  return { result: isUnordered ? result.map(plain).sort() : result.map(plain) };
}

class Side {
  files = [];
  tree = {};
  changeTimes = new Map();

  constructor(fs, root) {
    Object.assign(this, { fs, root });
    fs.mkdirSync(root, { recursive: true });
  }

  /** Looks at every entry, and then ages those just modified, so that the next change shows. */
  look({ opening = false, timelessFiles = false } = {}) {
    const { fs } = this;
    const [tree, firstNames, aged] = [{}, new Map(), new Map()];
    const visit = (relative) => {
      const at = this.root + relative;
      const facts = (tree[relative] = {});
      facts.refused = codeOf(() => {
        const stats = fs.lstatSync(at);
        if (!firstNames.has(stats.ino)) firstNames.set(stats.ino, relative);
        Object.assign(facts, factsOf(stats), { sameAs: firstNames.get(stats.ino) });
        if (!opening && this.changeTimes.has(relative))
          facts.hasNewChangeTime = stats.ctimeMs !== this.changeTimes.get(relative);
        if (timelessFiles && stats.isFile()) facts.modified = 'now';
        aged.set(relative, facts.modified === 'now');
        if (stats.isSymbolicLink()) return void (facts.target = fs.readlinkSync(at));
        if (opening) fs.chmodSync(at, stats.mode | 0o700);
        if (stats.isFile()) facts.content = fs.readFileSync(at, 'latin1');
        else for (const name of fs.readdirSync(at).sort()) visit(`${relative}/${name}`);
      });
    };
    visit('');
    for (const [relative, isNew] of aged) if (isNew) fs.lutimesSync(this.root + relative, 5000, 5000);
    this.changeTimes = new Map([...aged.keys()].map((name) => [name, fs.lstatSync(this.root + name).ctimeMs]));
    return (this.tree = tree);
  }

  async close() {
    for (const { fd, handle } of this.files) await (handle ? handle.close() : this.fs.closeSync(fd));
  }
}

/** Until the disk's clock and the process's have both moved on. */
function nextInstant(clock) {
  const stamp = () => (disk.utimesSync(clock, 1, 1), disk.statSync(clock).ctimeMs);
  const [onDisk, inProcess] = [stamp(), Date.now()];
  while (Date.now() === inProcess || stamp() === onDisk);
}

/** Whether following the path would leave the root. No call is made that could. */
function leadsOut(root, whole) {
  const below = (absolute) => (`${absolute}/`.startsWith(`${root}/`) ? absolute.slice(root.length).split('/') : ['..']);
  const ahead = below(whole);
  let at = root;
  for (let links = 0; ahead.length > 0 && links <= 40;) {
    const next = path.join(at, ahead.shift());
    if (next.length < root.length) return true;
    let target;
    if (codeOf(() => (target = disk.readlinkSync(next)))) at = next;
    else {
      links++;
      if (target.startsWith('/')) at = root;
      ahead.unshift(...(target.startsWith('/') ? below(target) : target.split('/')));
    }
  }
  return false;
}

/** With each path made whole, from the entries that there are now. */
function placed(call, { root, tree }) {
  const names = Object.keys(tree).slice(1);
  const whole = ({ pick, path: rest, ending, as }) => {
    const start = pick === undefined ? '' : (names[pick % names.length] ?? '/a');
    // A URL has no dots left in it, and Node cannot join a name to a Buffer.
    const isText = as === 'URL' ? ending.includes('.') : call.method === 'cp' || call.args[1]?.recursive;
    return { path: `${root}${start}${rest && `/${rest}`}${ending}`, as: isText ? 'text' : as };
  };
  return { ...call, args: call.args.map((argument) => (isPath(argument) ? whole(argument) : argument)) };
}

/** Where Node's own forms of a call disagree with each other, memory follows this one in all three. */
const FORM_TO_FOLLOW = {
  cp: 'promise',
  rm: 'promise',
  readdir: 'promise',
  mkdir: 'sync',
  readFile: 'sync',
  writeFile: 'sync',
  appendFile: 'sync',
};

const leadsToDirectory = (at) => !codeOf(() => disk.statSync(`${at}/`));

/** What has no single answer on the disk: it depends on the version of Node, or never ends. */
function isUndefined({ method, args }, { root, tree, files }) {
  if (args[0].slot !== undefined) return files.length === 0;
  const [from, to, options] = args;
  const links = Object.keys(tree).filter((name) => tree[name].kind === 'link');
  if (method === 'readdir' && to?.recursive) return links.filter((name) => leadsToDirectory(root + name)).length > 1;
  // Kernels differ in which of two faults they report first.
  if (method === 'rename')
    return from.path.endsWith('/') && from.path.startsWith(`${to.path.replace(/\/$/, '')}/`) && from.path !== to.path;
  if (method === 'rm') {
    const isBelowFile = to.force && codeOf(() => disk.lstatSync(from.path)) === 'ENOTDIR';
    return isBelowFile || from.path.endsWith('/..') || (from.path.endsWith('/') && links.length > 0);
  }
  if (method !== 'cp') return false;
  // It looks at both ends at once, and reports whichever fails first.
  const [ofSource, ofTarget] = [from, to].map((end) =>
    codeOf(() => disk[options.dereference ? 'statSync' : 'lstatSync'](end.path)),
  );
  if (ofSource && ofTarget && ofTarget !== 'ENOENT') return true;
  // A link copied over a link, and parents made through a dangling one.
  if (!ofTarget && links.length > 1) return true;
  if (links.some((name) => to.path.startsWith(`${root}${name}/`) && !disk.existsSync(root + name))) return true;
  return (
    leadsToDirectory(from.path) && (options.preserveTimestamps || (options.errorOnExist && leadsToDirectory(to.path)))
  );
}

/** A recursive call that fails has done as much as the order of the directory let it. */
function dependsOnOrder({ method, args }, { error }, before) {
  if (!error || !['cp', 'rm'].includes(method) || !args.at(-1).recursive) return false;
  const [subject, others] = [String(error.path), args.filter(isPath).map((argument) => argument.path)];
  return !others.includes(subject) && Object.keys(before).length > 2;
}

let runs = 0;

/** `tally` is told how each call ended on the disk. The error has the last `method`, and what its `subjects` were. */
export async function assertActsAsDisk(imitation, calls, tally = () => {}) {
  const top = path.join(sandbox.tmp, `run-${runs++}`);
  const root = path.join(top, 'far/from/anything/else');
  const umask = process.umask(0o022);
  const sides = [new Side(disk, root), new Side(imitation, root)];
  const [real, imitated] = sides;
  const story = [];
  let last;
  const compare = (what, [expected, actual]) => {
    try {
      assert.deepEqual(actual, expected);
    } catch ({ message }) {
      const report = `${what} differs (+ memory, - disk) after:\n${story.join('\n')}\n${message}`;
      throw Object.assign(new Error(report.replaceAll(root, '')), last);
    }
  };
  try {
    for (const side of sides) side.look();
    for (const call of calls) {
      const made = placed(call, real);
      const paths = made.args.filter(isPath).map((argument) => argument.path);
      if (paths.some((whole) => leadsOut(root, whole)) || isUndefined(made, real)) continue;
      story.push(`${made.form} ${made.method} ${inspect(made.args, { breakLength: Infinity, depth: 3 })}`);
      last = { method: made.method, subjects: paths.map((whole) => real.tree[whole.slice(root.length)]) };
      nextInstant(top);
      const outcomes = [
        await makeCall(disk, real.files, { ...made, form: FORM_TO_FOLLOW[made.method] ?? made.form }),
        await makeCall(imitation, imitated.files, made),
      ];
      tally(made.method, outcomes[0].error?.code ?? 'success');
      if (dependsOnOrder(made, outcomes[0], real.tree))
        return compare(
          'Failing',
          outcomes.map(({ error }) => Boolean(error)),
        );
      compare(
        'The result',
        outcomes.map((outcome) => comparable(outcome, made)),
      );
      if (/^l?utimes$/.test(made.method) && !outcomes[0].error) {
        const stat = made.method === 'utimes' ? 'stat' : 'lstat';
        const accessed = ({ fs }) => fs[`${stat}Sync`](paths[0]).atime.getTime();
        compare('The time of access', sides.map(accessed));
      }
      const timelessFiles = ['cp', 'copyFile'].includes(made.method) && has(COPIES_KEEP_TIMES);
      compare(
        'The tree',
        sides.map((side) => side.look({ timelessFiles })),
      );
      if (Object.keys(real.tree).some((name) => real.tree[name].kind === 'link' && leadsOut(root, root + name))) break;
    }
    compare(
      'The tree, once opened,',
      sides.map((side) => side.look({ opening: true })),
    );
  } finally {
    process.umask(umask);
    for (const side of sides) await side.close();
    removeTreeSync(top);
  }
}
