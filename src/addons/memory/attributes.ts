import { millisecondsOf, modeOf, optionsOf } from '../node-fs/arguments';
import { isNotFound, wrongType } from '../node-fs/errors';
import type { Descriptors } from './descriptors';
import { Lookup } from './lookup';
import type { Subject, Volume } from './volume';

/** Seconds as a float may fall just short of the millisecond that was meant. A negative number means now, as in Node. */
const wholeMilliseconds = (time: unknown): number =>
  typeof time === 'number' && time < 0 ? Date.now() : Math.floor(Math.round(millisecondsOf(time) * 1000) / 1000);

/** The calls that get or set modes, owners and times. */
export function attributeCalls(volume: Volume, descriptors: Descriptors) {
  /** For example `chmod`, `lchmod` and `fchmod`. */
  const inThreeForms = (name: string, syscall: string, act: (subject: Subject, ...args: unknown[]) => unknown) => ({
    [name]: (path: unknown, ...args: unknown[]) => act(new Lookup(volume, syscall, path).existing(), ...args),
    [`l${name}`]: (path: unknown, ...args: unknown[]) =>
      act(new Lookup(volume, `l${syscall}`, path).existing(false), ...args),
    [`f${name}`]: (fd: unknown, ...args: unknown[]) => act(descriptors.require(fd, `f${syscall}`), ...args),
  });

  const stat = (syscall: string) => (path: unknown, options: unknown) => {
    const { bigint, throwIfNoEntry = true } = optionsOf(options);
    try {
      return volume.stat(new Lookup(volume, syscall, path).existing(syscall === 'stat'), bigint);
    } catch (error) {
      if (throwIfNoEntry || !isNotFound(error)) throw error;
      return undefined;
    }
  };

  return {
    stat: stat('stat'),
    lstat: stat('lstat'),
    fstat: (fd: unknown, options: unknown) => volume.stat(descriptors.require(fd, 'fstat'), optionsOf(options).bigint),
    statfs: (path: unknown, options: never) =>
      volume.fs.statfsSync(new Lookup(volume, 'statfs', path).existing().path, options),
    access(path: unknown, wanted = 0) {
      const lookup = new Lookup(volume, 'access', path);
      lookup.require(lookup.existing(), wanted & 7);
    },
    ...inThreeForms('chmod', 'chmod', (subject, mode) => {
      subject.inode.mode = modeOf(mode);
      volume.touch(subject);
    }),
    ...inThreeForms('chown', 'chown', (subject, uid, gid) => {
      if (typeof uid !== 'number') throw wrongType('uid', 'of type number', uid);
      if (typeof gid !== 'number') throw wrongType('gid', 'of type number', gid);
      if (uid !== -1) subject.inode.uid = uid;
      if (gid !== -1) subject.inode.gid = gid;
      volume.touch(subject);
    }),
    ...inThreeForms('utimes', 'utime', (subject, accessed, modified) => {
      const mtimeMs = wholeMilliseconds(modified);
      subject.inode.atimeMs = wholeMilliseconds(accessed);
      volume.touch(subject, mtimeMs);
    }),
  };
}
