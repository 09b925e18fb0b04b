import { hasCode } from '../../../base/errors';
import type { Shortcuts } from '../../extras';
import { join, parentOf } from '../../paths';
import * as calls from './calls';
import { areSmallAndEqual, isSmallFileWith } from './reading';
import { compareFromTheEnd } from './second-thread';
import { creatable } from './windows-names';

export const shortcuts: Shortcuts = {
  isFileWith: isSmallFileWith,
  createdNew(path, bytes) {
    try {
      if (calls.realPath(parentOf(path)) !== parentOf(path)) return false;
      calls.writeAndClose(calls.openNew(creatable(path)), bytes);
      return true;
    } catch (error) {
      if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EEXIST', 'EISDIR')) return false;
      throw error;
    }
  },
  fileCreator() {
    const open = calls.batchOpener();
    return (path, bytes) => calls.writeAndClose(open(creatable(path)), bytes);
  },
  fileComparer(roots, files) {
    const thread = compareFromTheEnd(roots, files);
    return {
      areEqual: (file) => thread?.foundEqual(file) || areSmallAndEqual(join(roots[0], file), join(roots[1], file)),
      stop: async () => thread?.stop(),
    };
  },
};
