import { FsUsageError, messageOf } from '../../util/errors';
import { quote } from '../../util/words';
import * as calls from '../../filesystem/machine/calls';
import { isWindows, toNative } from '../../filesystem/paths';

/**
 * Checks that the link exists, since Wine reports success and makes none. Node would then find no package, or another
 * one.
 */
export function linkOrFail(path: string, directory: string): void {
  try {
    calls.linkToDirectory(path, directory);
    if (calls.kindBehind(path) !== 'directory') throw new Error('the system made none');
  } catch (cause) {
    throw new FsUsageError(
      `Cannot make a ${isWindows ? 'junction' : 'link'} to ${quote(toNative(directory))} in the temporary directory: ` +
        `${messageOf(cause)}. Set ${isWindows ? 'TEMP' : 'TMPDIR'} to a disk that has them.`,
      { cause },
    );
  }
}
