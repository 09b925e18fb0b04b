import fs = require('node:fs');
import { basename, dirname, join, parse, sep } from 'node:path';
import { onRealDisk } from '../../util/mock-fs';

let directory = storedDirectory(process.cwd());

/** Where the run started, in the platform's form. The process itself follows the scenario. */
export function runStart(): string {
  return directory;
}

export function markRunStart(): void {
  directory = storedDirectory(process.cwd());
}

/** A process may know its directory as it was typed: in other letter case, by a short name, or through a junction. */
export function storedDirectory(typed: string): string {
  try {
    return onRealDisk(() => {
      const real = fs.realpathSync.native(typed);
      if (process.platform === 'win32') return onSameDrive(typed, real);
      return process.platform === 'linux' ? asListed(real) : real;
    });
  } catch {
    return typed;
  }
}

/** A mapped drive keeps its letter: cmd.exe cannot start in `\\server\share`. */
function onSameDrive(typed: string, real: string): string {
  const { root } = parse(typed);
  const behind = join(fs.realpathSync.native(root), sep);
  const isOnIt = /^[a-z]:/i.test(root) && join(real, sep).startsWith(behind);
  return isOnIt ? root.toUpperCase() + real.slice(behind.length) : real;
}

/** Linux gives names back as they were typed, also where the disk ignores case, as Windows' drives do under WSL. */
function asListed(path: string): string {
  const [parent, name] = [dirname(path), basename(path)];
  if (parent === path) return path;
  const lower = name.toLowerCase();
  const other = name === lower ? name.toUpperCase() : lower;
  const names = other !== name && fs.existsSync(join(parent, other)) ? fs.readdirSync(parent) : [];
  const stored = names.includes(name) ? name : names.find((one) => one.toLowerCase() === lower);
  return join(asListed(parent), stored ?? name);
}
