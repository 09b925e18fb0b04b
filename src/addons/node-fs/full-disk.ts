// What a call leaves behind when it runs out of space, as Node's does on Linux.
import { constants } from 'node:fs';
import { fsError } from '../../core/filesystem/refusals/errors';
import { bytesOf, flagsOf, optionsOf } from './arguments';
import { systemError } from './errors';
import type { Call, Work } from './work';

interface Shortage {
  path: string;
  /** A file is at the path already. */
  isFile: boolean;
  free: number;
  /** Bytes that the call needs beyond those. */
  lacking: number;
}

/** Does the part of the call that comes before the failure, and gives the error. */
export function* runOutOfSpace(call: Call, name: string, args: unknown[], shortage: Shortage): Work<Error> {
  if (name === 'copyFile') return yield* failToCopy(call, ...(args as [string, string, number?]));
  if (name === 'writeFile' || name === 'appendFile') yield* writeWhatFits(call, name, args, shortage);
  return fsError('ENOSPC', 'write', shortage.path);
}

function* writeWhatFits(call: Call, name: string, [file, data, given]: unknown[], shortage: Shortage): Work<void> {
  const { encoding, flag } = optionsOf(given);
  const bytes = bytesOf(data, encoding);
  const flags = typeof file === 'number' ? undefined : flagsOf(flag || (name === 'writeFile' ? 'w' : 'a'));
  // Space freed by truncating is not counted: new content that starts with the old would leave the file looking intact.
  const fitting = flags?.truncates ? shortage.free : Math.max(0, bytes.length - shortage.lacking);
  const openingMatters = flags && (flags.truncates || flags.exclusive || !shortage.isFile);
  if (fitting > 0 || openingMatters) yield* call(name, file, bytes.subarray(0, fitting), given);
}

/** Node empties the target, and removes it when the copy fails. */
function* failToCopy(call: Call, from: string, to: string, how = 0): Work<Error> {
  yield* call('readFile', from);
  yield* call('writeFile', to, '', { flag: how & constants.COPYFILE_EXCL ? 'wx' : 'w' });
  yield* call('unlink', to);
  return systemError('ENOSPC', 'copyfile', from, to);
}
