// Names that Windows cannot hold, or takes for something else. Node passes them on as they are.
import { FsUsageError } from '../../util/errors';
import { quote } from '../../util/words';
import type { Stat } from '../filesystem';
import * as calls from '../machine/calls';
import { isWindows, nameOf, rootOf, toNative } from '../paths';

const FORBIDDEN = /[<>"|?*\0-\x1f]/;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i;
const DROPPED_ENDING = /(?<=[^/. ])[. ]+(?=\/|$)/g;
const STREAM = '":" names a stream inside another file';
const DROPPED = 'most programs drop a dot or space at the end of a name';

function faultOf(name: string): string | undefined {
  const [forbidden, device] = [FORBIDDEN.exec(name)?.[0], DEVICE.exec(name)?.[1]];
  if (forbidden) return `a name cannot have ${quote(forbidden)} in it`;
  if (name.includes(':')) return STREAM;
  if (/[. ]$/.test(name)) return DROPPED;
  return device && `${device.toUpperCase()} is the name of a device`;
}

/** Gives the path, or throws. One that is there already may be written to. */
export function creatable(path: string): string {
  const fault = isWindows && faultOf(nameOf(path));
  if (fault && !statUnambiguous(path))
    throw new FsUsageError(`${quote(toNative(path))} cannot be created: on Windows, ${fault}.`);
  return path;
}

/** Throws where the path is no entry of its own and yet leads to something, since neither answer would be true. */
export function statUnambiguous(path: string): Stat | undefined {
  if (!isWindows) return calls.stat(path);
  const root = rootOf(path);
  const names = path.slice(root.length);
  const refuse = (why: string): never => {
    throw new FsUsageError(`The path ${quote(toNative(path))} is refused: on Windows, ${why}.`);
  };
  if (FORBIDDEN.test(names)) return undefined;
  const stat = calls.stat(path);
  if (stat) return names.includes(':') ? refuse(STREAM) : stat;
  const usual = root + names.replace(DROPPED_ENDING, '');
  return usual !== path && calls.stat(usual) ? refuse(`${DROPPED}, and ${quote(toNative(usual))} exists`) : undefined;
}
