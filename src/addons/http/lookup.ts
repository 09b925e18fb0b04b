// Finds the file that a URL's path means, and nothing outside the directory that is served.
import { hasCode } from '../../core/util/errors';
import { decodeRaw } from '../../core/util/raw-text';
import type { Place, Stat } from '../../core/filesystem/filesystem';
import { isEscapeError } from '../../core/filesystem/layers/resolving-links';
import { isWithin, join } from '../../core/filesystem/paths';
import { realPath } from '../../core/filesystem/paths/links';
import { isSpelledAsStored } from '../../core/filesystem/paths/spelling';
import { below, label, type Location } from '../../core/workspace/location';

const INDEX = 'index.html';
const LONGEST_NAME = 255;
/** Names that some filesystem would reject, or read as a path, a drive, a stream or an alias of another name. */
const ODD_NAME = /[\p{Cc}\p{Cs}\\:*?"<>|~]|[. ]$/u;

/** Becomes a 404, and its message says why. Any other error becomes a 500. */
export class NotServed extends Error {}

export interface Served extends Place {
  /** The name in the request, which may be that of a link. */
  name: string;
  /** The whole path, before its links were followed. */
  asked: string;
  size: number;
  hasHardLinks: boolean;
  /** The URL names its directory without a trailing slash, so its relative links would not work. */
  needsSlash: boolean;
}

interface Reached {
  /** For messages. */
  at: Location;
  real: string;
  stat: Stat;
}

/** Node gives a request's bytes as Latin-1. A `%` that starts no escape is plain. */
function decodePath(path: string): string {
  const bytes = path.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decodeRaw(Buffer.from(bytes, 'latin1'));
}

async function followed(at: Location, path: string, root?: Reached): Promise<Reached> {
  const leadsOut = (): Error =>
    new NotServed(`${label(at)} is a link that leads out of ${root ? label(root.at) : 'its filesystem'}`);
  const real = await realPath(at.fs, path).catch((error: unknown) => {
    if (hasCode(error, 'ELOOP')) throw new NotServed(`${label(at)} is a link that goes round in a loop`);
    throw isEscapeError(error) ? leadsOut() : error;
  });
  if (root && !isWithin(root.real, real)) throw leadsOut();
  const stat = await at.fs.stat(real);
  if (!stat) throw new NotServed(`${label(at)} ${root ? 'is a broken link' : 'does not exist'}`);
  return { at, real, stat };
}

function requireKind({ at, stat }: Reached, kind: 'file' | 'directory'): void {
  if (stat.kind !== kind) throw new NotServed(`${label(at)} is a ${stat.kind}, not a ${kind}`);
}

async function enter(directory: Reached, name: string, root: Reached): Promise<Reached> {
  requireKind(directory, 'directory');
  const [at, path] = [below(directory.at, name), join(directory.real, name)];
  const { fs } = at;
  const isOdd = ODD_NAME.test(name) || Buffer.byteLength(name) > LONGEST_NAME;
  const mayBeAsked = !isOdd || (await fs.list(directory.real)).some((entry) => entry.name === name);
  const stat = mayBeAsked ? await fs.stat(path) : undefined;
  if (!stat) throw new NotServed(`${label(at)} does not exist`);
  if (!(await isSpelledAsStored(fs, path, stat)))
    throw new NotServed(`${label(at)} is stored in another letter case or normal form`);
  return stat.kind === 'symlink' || isOdd ? followed(at, path, root) : { at, real: path, stat };
}

/** Goes name by name, so that no link on the way leads out and back in. Nothing is remembered between requests. */
export async function lookUp(directory: Location, urlPath: string): Promise<Served> {
  const names = decodePath(urlPath).split('/');
  if (names.includes('..')) throw new NotServed('a path with ".." is refused');
  const root = await followed(directory, directory.path);
  requireKind(root, 'directory');
  let found = root;
  for (const name of names) if (name !== '' && name !== '.') found = await enter(found, name, root);
  const isIndex = found.stat.kind === 'directory' || ['', '.'].includes(names.at(-1)!);
  if (isIndex) found = await enter(found, INDEX, root);
  requireKind(found, 'file');
  return {
    fs: directory.fs,
    path: found.real,
    name: isIndex ? INDEX : names.at(-1)!,
    asked: found.at.path,
    size: found.stat.size,
    hasHardLinks: found.stat.hardLinks! > 1,
    needsSlash: isIndex && !urlPath.endsWith('/'),
  };
}
