import { hasCode } from '../../../core/util/errors';
import { crypto } from '../../../core/util/libraries';
import { byCodeUnit } from '../../../core/util/words';
import { DIRECTORY_MODE, type Filesystem } from '../../../core/filesystem/filesystem';
import { isWithin, lineage } from '../../../core/filesystem/paths';
import { statFollowing } from '../../../core/filesystem/paths/links';
import { requireCapability } from '../../../core/filesystem/refusals/capabilities';
import { fsError, unlessDeclined } from '../../../core/filesystem/refusals/errors';
import { encoded, mkdirOptionsOf, optionsOf, pathOf } from '../arguments';
import { isNotFound, needsOwnCallError, nodeError, systemError } from '../errors';
import type { Descriptors } from './descriptors';
import type { Entries, Fail, Found } from './entries';
import { Dirent } from './stats';

export const failing =
  (syscall: string, path: string): Fail =>
  (code) =>
    fsError(code, syscall, path);

/** The calls that list, make, move and remove entries. */
export function entryCalls(fs: Filesystem, entries: Entries, descriptors: Descriptors) {
  const remove = (entry: Found): Promise<void> => descriptors.removeKeepingOpen(entry, () => fs.remove(entry.path));
  const isFull = async ({ path }: Found): Promise<boolean> => (await fs.list(path)).length > 0;

  async function makeDirectory(typed: string, mode: number, fail: Fail): Promise<void> {
    const path = await entries.requireAbsent(typed, fail);
    await fs.makeDirectory(path, { mode });
    if (mode !== DIRECTORY_MODE) await fs.setMode?.(path, mode).catch(unlessDeclined);
  }

  /** Returns the first directory that it made. */
  async function makeDirectories(path: string, mode: number, fail: Fail): Promise<string | undefined> {
    const absent: string[] = [];
    for (const at of lineage(path)) {
      const stat = await fs.stat(at);
      if (!stat) absent.unshift(at);
      else if (stat.kind === 'directory' || (await statFollowing(fs, at))?.kind === 'directory') break;
      else if (at !== path) throw fail('ENOTDIR');
      else throw await entries.find(at, true, fail).then(() => fail('EEXIST'));
    }
    for (const at of absent) {
      // On a store that takes several calls at once, another may have made it.
      await makeDirectory(at, mode, fail).catch((error: unknown) => {
        if (!hasCode(error, 'EEXIST')) throw error;
      });
    }
    return absent[0];
  }

  return {
    async readdir(typed: string, given: unknown) {
      const fail = failing('scandir', typed);
      const { path, stat } = await entries.find(typed, true, fail);
      if (stat.kind !== 'directory') throw fail('ENOTDIR');
      const listed = (await fs.list(path)).toSorted((a, b) => byCodeUnit(a.name, b.name));
      return listed.map(({ name, kind }) =>
        optionsOf(given).withFileTypes ? new Dirent(encoded(name, given), kind, typed) : encoded(name, given),
      );
    },
    async realpath(typed: string, given: unknown) {
      return encoded((await entries.find(typed, true, failing('realpath', typed))).path, given);
    },
    async readlink(typed: string, given: unknown) {
      const fail = failing('readlink', typed);
      const { path, stat } = await entries.find(typed, false, fail);
      if (stat.kind !== 'symlink') throw fail('EINVAL');
      return encoded(await requireCapability(fs, 'readLink').readLink(path), given);
    },
    async mkdir(path: string, given: unknown) {
      const { recursive, mode } = mkdirOptionsOf(given);
      return (recursive ? makeDirectories : makeDirectory)(path, mode, failing('mkdir', path));
    },
    async mkdtemp(prefix: string, given: unknown) {
      const path = prefix + crypto().randomBytes(3).toString('hex');
      await makeDirectory(path, 0o700, failing('mkdtemp', `${prefix}XXXXXX`));
      return encoded(path, given);
    },
    async symlink(given: unknown, typed: string) {
      const target = pathOf(given);
      const path = await entries.requireAbsent(typed, (code) => systemError(code, 'symlink', target, typed));
      await requireCapability(fs, 'makeLink').makeLink(path, target);
    },
    link: () => Promise.reject(needsOwnCallError('hard links')),
    async unlink(typed: string) {
      const fail = failing('unlink', typed);
      const entry = await entries.find(typed, false, fail);
      if (entry.stat.kind === 'directory') throw fail('EISDIR');
      await remove(entry);
    },
    async rmdir(typed: string) {
      const fail = failing('rmdir', typed);
      const entry = await entries.find(typed, false, fail);
      if (entry.stat.kind !== 'directory') throw fail('ENOTDIR');
      if (await isFull(entry)) throw fail('ENOTEMPTY');
      await remove(entry);
    },
    /** `removeRecursively` has already emptied a directory. */
    async rm(path: string, given: unknown) {
      const { recursive, force } = optionsOf(given);
      try {
        const entry = await entries.find(path, false, failing('lstat', path));
        if (entry.stat.kind === 'directory' && !recursive)
          throw nodeError('ERR_FS_EISDIR', `Path is a directory: rm returned EISDIR ${path}`, { syscall: 'rm', path });
        await remove(entry);
      } catch (error) {
        if (!force || !isNotFound(error)) throw error;
      }
    },
    async rename(from: string, to: string) {
      const fail = (code: string): Error => systemError(code, 'rename', from, to);
      const { path, stat } = await entries.place(from, false, fail);
      const target = await entries.place(to, false, fail);
      if (!stat) throw fail('ENOENT');
      if (path === target.path) return;
      if (isWithin(path, target.path)) throw fail('EINVAL');
      if (isWithin(target.path, path)) throw fail('ENOTEMPTY');
      const move = (): Promise<void> => fs.rename(path, target.path);
      if (target.stat) {
        const replaced = { path: target.path, stat: target.stat };
        const isDirectory = stat.kind === 'directory';
        if (isDirectory !== (target.stat.kind === 'directory')) throw fail(isDirectory ? 'ENOTDIR' : 'EISDIR');
        if (isDirectory && (await isFull(replaced))) throw fail('ENOTEMPTY');
        await descriptors.removeKeepingOpen(replaced, move);
      } else await move();
      entries.moved({ path, stat }, target.path);
      descriptors.moved(path, target.path);
    },
  };
}
