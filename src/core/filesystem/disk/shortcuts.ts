import { hasCode } from '../../util/errors';
import { rawPath } from '../../util/raw-text';
import type { Shortcuts } from '../extras';
import * as calls from '../machine/calls';
import { parentOf } from '../paths';
import { checks, isSmallFileWith } from './reading';
import { checkFromTheEnd } from './second-thread';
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
  smallContent(path, below) {
    try {
      const start = checks().readStart(rawPath(path), below);
      return start.length < below ? Buffer.from(start) : undefined;
    } catch {
      return undefined;
    }
  },
  fileCreator() {
    const open = calls.batchOpener();
    return (path, bytes) => calls.writeAndClose(open(creatable(path)), bytes);
  },
  fileChecker(check, files) {
    const thread = checkFromTheEnd(check, files);
    return { passes: (file) => thread?.passes(file) || checks().passes(check, file), stop: async () => thread?.stop() };
  },
};
