import { integerOf, millisecondsOf, modeOf, optionsOf } from '../node-fs/arguments';
import { isNotFound } from '../node-fs/errors';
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
      const lookup = new Lookup(volume, syscall, path);
      const last = lookup.lastName();
      // Making an error takes longer than the rest of the call.
      if (!throwIfNoEntry && !lookup.entryAt(last)) return undefined;
      return volume.stat(lookup.existing(syscall === 'stat', last), bigint);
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
      const [user, group] = [integerOf('uid', uid), integerOf('gid', gid)];
      if (user !== -1) subject.inode.uid = user;
      if (group !== -1) subject.inode.gid = group;
      volume.touch(subject);
    }),
    ...inThreeForms('utimes', 'utime', (subject, accessed, modified) => {
      const mtimeMs = wholeMilliseconds(modified);
      subject.inode.atimeMs = wholeMilliseconds(accessed);
      volume.touch(subject, mtimeMs);
    }),
  };
}
