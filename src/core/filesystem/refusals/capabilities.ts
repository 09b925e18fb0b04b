import { FsUsageError } from '../../util/errors';
import { quote } from '../../util/words';
import type { Filesystem, Stat } from '../filesystem';

const NEEDS = {
  setMode: 'permissions',
  setModified: 'setting modification times',
  readLink: 'symbolic links',
  makeLink: 'symbolic links',
} as const;

export type Capability = keyof typeof NEEDS;

const SKIP = ' To skip the scenario on Windows, start it with: Given the platform is not Windows';

export function requireFilesystem(value: unknown, user: string): asserts value is Filesystem {
  const { stat, list, read } = (value ?? {}) as Partial<Filesystem>;
  if ([stat, list, read].every((method) => typeof method === 'function')) return;
  const hint =
    typeof value === 'function'
      ? ' Call the function first, as in memoryFs().'
      : ' Wrap a node:fs look-alike in fromNodeFs().';
  throw new FsUsageError(`${user} needs a Filesystem.${hint}`);
}

export function unsupported(fs: Filesystem, what: string): Error {
  // Told by its name, since the layers over it keep that.
  const hint = fs.name.endsWith('Windows disk') ? SKIP : '';
  const error = new FsUsageError(`The ${fs.name} filesystem does not support ${what}.${hint}`);
  return Object.assign(error, { code: 'ENOTSUP' });
}

/** The filesystem, typed as having the optional method; or an error that names what it lacks. */
export function requireCapability<C extends Capability>(fs: Filesystem, capability: C): Pick<Required<Filesystem>, C> {
  if (!fs[capability]) throw unsupported(fs, NEEDS[capability]);
  return fs as Required<Filesystem>;
}

function forImplied({ impliedAs }: Stat, what: string): Error | undefined {
  if (impliedAs === undefined) return undefined;
  const message = `The archive stores no ${what} for the directory ${quote(impliedAs)}: it has no entry of its own, and only the paths in it imply it.`;
  return Object.assign(new FsUsageError(message), { code: 'ENOTSUP' });
}

export function whyNoMode(fs: Filesystem, stat: Stat): Error | undefined {
  return forImplied(stat, 'permission') ?? (stat.mode === undefined ? unsupported(fs, 'permissions here') : undefined);
}

export function modeOf(fs: Filesystem, stat: Stat): number {
  const refusal = whyNoMode(fs, stat);
  if (refusal) throw refusal;
  return stat.mode!;
}

export function ownerOf(fs: Filesystem, stat: Stat): NonNullable<Stat['owner']> {
  if (stat.owner) return stat.owner;
  throw (
    forImplied(stat, 'owner') ??
    unsupported(fs, 'owners here. The disk has them, but not on Windows; so do SFTP, and the entries that a tar lists')
  );
}

export function modifiedOf(fs: Filesystem, stat: Stat): number {
  const refusal = forImplied(stat, 'modification time');
  if (refusal) throw refusal;
  if (stat.modified === undefined) throw unsupported(fs, 'modification times here');
  return stat.modified;
}
