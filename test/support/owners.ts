// A filesystem with owners that is the same for every user and platform.
import { createFile, memoryFs } from '../../src/index';

export function withOwner(uid, gid, fs = memoryFs()) {
  const stat = async (path) => {
    const found = await fs.stat(path);
    return found && { ...found, owner: { uid, gid } };
  };
  return { ...fs, stat };
}

/** A step that gives the scenario an "image" fs, with the file "bin/app". */
export const imageOwnedBy = (uid, gid) => (workspace) => {
  workspace.filesystems.add('image', withOwner(uid, gid));
  return createFile(workspace.locate('bin/app', 'image'), '');
};
