// Windows' three kinds of link, as Node shows them, with the temporary directory on another drive. Each is kept as a file.
import fs from 'node:fs';
import path from 'node:path';
import { refuse, withFs } from './fs-stand-ins';
import { sandbox } from './sandbox';

const MARK = 'a link: ';

function linkAt(at) {
  try {
    const text = fs.readFileSync(at, 'utf8');
    return text.startsWith(MARK) ? JSON.parse(text.slice(MARK.length)) : undefined;
  } catch {
    return undefined;
  }
}

const shown = (entry, at) =>
  entry?.isFile() && linkAt(at) ? Object.assign(entry, { isFile: () => false, isSymbolicLink: () => true }) : entry;
const endOf = (at) => (linkAt(at) ? endOf(path.resolve(at, '..', linkAt(at).target)) : at);
const isOnOtherDrive = (at) => path.resolve(at).startsWith(sandbox.tmp);

export function withWindowsLinks(use) {
  const disk = {
    isPrivileged: true,
    linksIn: (directory) => fs.readdirSync(directory).map((name) => [name, linkAt(path.join(directory, name))]),
  };
  const standIns = {
    symlinkSync(_, given, at, type) {
      if (type !== 'junction' && !disk.isPrivileged) refuse('EPERM', given);
      const target = type === 'junction' ? path.resolve(at, '..', given) + path.sep : path.normalize(given);
      fs.writeFileSync(at, MARK + JSON.stringify({ target, type }), { flag: 'wx' });
    },
    readlinkSync: (real, at, options) => (linkAt(at) ? Buffer.from(linkAt(at).target) : real(at, options)),
    lstatSync: (real, at, options) => shown(real(at, options), at),
    statSync: (real, at, options) => real(endOf(at), options),
    readdirSync: (real, at, options) =>
      real(at, options).map((entry) => (options?.withFileTypes ? shown(entry, path.join(at, entry.name)) : entry)),
    renameSync: (real, from, to) =>
      isOnOtherDrive(from) === isOnOtherDrive(to) ? real(from, to) : refuse('EXDEV', from),
  };
  return withFs(standIns, () => use(disk));
}
