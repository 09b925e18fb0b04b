// Modes, owners and times.
import { DIRECTORY_MODE } from '../../core/filesystem/filesystem';
import { announce, replace, type Core, type Entry, type Inode } from './internals';

/** The caller counts as the owner of everything and never as root, so a scenario means the same whoever runs it. */
const INODE: Partial<Inode> & ThisType<Inode> = {
  canRead() {
    return (this.mode & 0o400) !== 0;
  },
  canWrite() {
    return (this.mode & 0o200) !== 0;
  },
  canExecute() {
    return (this.mode & 0o100) !== 0;
  },
  chmod(mode) {
    this.perm = mode & 0o7777;
  },
  chown(uid, gid) {
    this.uid = uid === -1 ? this.uid : uid;
    this.gid = gid === -1 ? this.gid : gid;
  },
};

/** Seconds as a float may fall just short of the millisecond that was meant. */
const dateOf = (seconds: number): Date => new Date(Math.floor(Math.round(seconds * 1e6) / 1e3));

export function mendAttributes(core: Core): void {
  const createNode = core.createNode.bind(core);
  const setTimes = (entry: Entry, accessed: number, modified: number): void => {
    entry.node.atime = dateOf(accessed);
    entry.node.mtime = dateOf(modified);
    announce(core, 'attributes', entry);
  };
  replace(core.root.node, { ...INODE, nlink: 2 });
  core.root.node.chmod(DIRECTORY_MODE);
  replace(core, {
    createNode: (mode) => Object.assign(createNode(mode), INODE),
    utimes(path, accessed, modified, follows = true) {
      const entry = follows ? core.getResolvedLinkOrThrow(path, 'utime') : core.getLinkOrThrow(path, 'lutime');
      setTimes(entry, accessed, modified);
    },
    futimes: (fd, accessed, modified) => setTimes(core.getFileByFdOrThrow(fd, 'futime').link, accessed, modified),
  });
}
