import { constants } from 'node:fs';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { requireCapability } from '../../../core/filesystem/refusals/capabilities';
import { millisecondsOf, modeOf, optionsOf } from '../arguments';
import { needsOwnCallError } from '../errors';
import type { Descriptors } from './descriptors';
import type { Entries, Found } from './entries';
import { failing } from './entry-calls';
import { ownerOf, permissionOf } from './stats';

type Change = (entry: Found, ...args: unknown[]) => Promise<void>;

/** The calls that get or set modes, times and owners. */
export function attributeCalls(fs: Filesystem, entries: Entries, descriptors: Descriptors) {
  const stat = (syscall: string) => async (path: string, given: unknown) =>
    entries.statsOf(await entries.find(path, syscall === 'stat', failing(syscall, path)), optionsOf(given).bigint);

  /** By path, on a link itself, and by descriptor. */
  function inThreeForms(name: string, syscall: string, change: Change) {
    return {
      [name]: async (path: string, ...args: unknown[]) =>
        change(await entries.find(path, true, failing(syscall, path)), ...args),
      [`l${name}`]: async (path: string, ...args: unknown[]) =>
        change(await entries.find(path, false, failing(`l${syscall}`, path)), ...args),
      [`f${name}`]: async (descriptor: number, ...args: unknown[]) => {
        const entry = await descriptors.entryOf(descriptor, `f${syscall}`);
        if (entry) await change(entry, ...args);
      },
    };
  }

  return {
    stat: stat('stat'),
    lstat: stat('lstat'),
    fstat: (descriptor: number, given: unknown) => descriptors.stats(descriptor, optionsOf(given).bigint),
    statfs: () => Promise.reject(needsOwnCallError('statfs')),
    async access(path: string, wanted = 0) {
      const fail = failing('access', path);
      const { stat } = await entries.find(path, true, fail);
      if (wanted & constants.W_OK && fs.readOnly) throw fail('EROFS');
      if (wanted & ~(permissionOf(stat) >> 6)) throw fail('EACCES');
    },
    ...inThreeForms('chmod', 'chmod', async ({ path, stat }, mode) => {
      if (stat.kind === 'symlink') throw needsOwnCallError('the mode of a link');
      if (modeOf(mode) !== permissionOf(stat) || fs.setMode)
        await requireCapability(fs, 'setMode').setMode(path, modeOf(mode));
    }),
    ...inThreeForms('utimes', 'utime', async ({ path, stat }, _accessed, modified) => {
      if (stat.kind === 'symlink') throw needsOwnCallError('the time of a link');
      await requireCapability(fs, 'setModified').setModified(path, millisecondsOf(modified));
    }),
    ...inThreeForms('chown', 'chown', async ({ stat }, uid, gid) => {
      const owner = ownerOf(stat);
      if ((uid !== -1 && uid !== owner.uid) || (gid !== -1 && gid !== owner.gid))
        throw needsOwnCallError('changing owners');
    }),
  };
}
