import { FsUsageError } from '../base/errors';
import type { Filesystem, Stat } from './filesystem';

const NEEDS = {
  setMode: 'permissions',
  setModified: 'setting modification times',
  readLink: 'symbolic links',
  makeLink: 'symbolic links',
} as const;

export type Capability = keyof typeof NEEDS;

export function unsupported(fs: Filesystem, what: string): Error {
  return Object.assign(new FsUsageError(`The ${fs.name} filesystem does not support ${what}.`), { code: 'ENOTSUP' });
}

/** The filesystem, typed as having the optional method; or an error that names what it lacks. */
export function able<C extends Capability>(fs: Filesystem, capability: C): Pick<Required<Filesystem>, C> {
  if (!fs[capability]) throw unsupported(fs, NEEDS[capability]);
  return fs as Required<Filesystem>;
}

export function modeOf(fs: Filesystem, stat: Stat): number {
  if (stat.mode === undefined) throw unsupported(fs, 'permissions here');
  return stat.mode;
}

export function ownerOf(fs: Filesystem, stat: Stat): NonNullable<Stat['owner']> {
  if (stat.owner) return stat.owner;
  throw unsupported(
    fs,
    'owners here. The disk has them, but not on Windows; so do SFTP, and the entries that a tar lists',
  );
}

export function modifiedOf(fs: Filesystem, stat: Stat): number {
  if (stat.modified === undefined) throw unsupported(fs, 'modification times here');
  return stat.modified;
}
