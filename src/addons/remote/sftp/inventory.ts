// Lists what a backup must record about an entry and its content.
import { remembered } from '../../../core/util/lazy';
import { forEachPaced } from '../../../core/util/pacing';
import { quote } from '../../../core/util/words';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { CannotBackUp, type SavedEntry } from '../../../core/filesystem/backup/driver';
import { isLossy } from '../../../core/filesystem/machine/node-stats';
import { join, parentOf } from '../../../core/filesystem/paths';
import { fsError } from '../../../core/filesystem/refusals/errors';
import { isRefusal } from './errors';
import type { Owner, Requests } from './requests';

export type OwnedEntry = SavedEntry & Owner;

export interface Server {
  fs: Filesystem;
  requests: Requests;
}

function cannotMake(path: string, what: string): Error {
  return new CannotBackUp(`${quote(path)} ${what}, which the SFTP filesystem cannot make again`);
}

async function describe({ requests }: Server, root: string, relative: string): Promise<OwnedEntry> {
  const path = join(root, relative);
  // Not from the listing, where some servers describe what a link leads to.
  const stat = await requests.lstat(path);
  if (!stat) throw fsError('ENOENT', 'lstat', path);
  const { kind, mode, modified, uid, gid } = stat;
  if (kind === 'file' || kind === 'directory') return { relative, kind, mode, modified, uid, gid };
  if (kind !== 'symlink') throw cannotMake(path, `is a ${kind}`);
  const target = await requests.readlink(path);
  if (isLossy(target)) throw cannotMake(path, 'is a link whose target is not UTF-8');
  return { relative, kind, target, uid, gid };
}

/** Each directory comes before its content. */
export async function inventoryOf(store: Server, root: string): Promise<OwnedEntry[]> {
  const entries = [await describe(store, root, '')];
  for (const { relative, kind } of entries) {
    if (kind !== 'directory') continue;
    await forEachPaced(await store.fs.list(join(root, relative)), store.fs.concurrency!, async ({ name }) => {
      entries.push(await describe(store, root, join(relative, name)));
    });
  }
  return entries;
}

/** SFTP gives a file's link count only in a listing's `longname`, which looks like a line of `ls -l`. */
export async function refuseHardLinks({ requests }: Server, root: string, entries: OwnedEntry[]): Promise<void> {
  const files = new Set(entries.filter(({ kind }) => kind === 'file').map(({ relative }) => join(root, relative)));
  for (const directory of new Set([...files].map(parentOf))) {
    const listing = await requests.readdir(directory).catch((error) => (isRefusal(error) ? [] : Promise.reject(error)));
    for (const { filename, longname } of listing) {
      const path = join(directory, filename);
      if (files.has(path) && Number(/^-\S{9,10}\s+(\d+)\s/.exec(longname)?.[1]) > 1)
        throw cannotMake(path, 'has hard links');
    }
  }
}

/** By the relative path of their directory. */
export function childrenIn(entries: OwnedEntry[]): Map<string, OwnedEntry[]> {
  const children = new Map<string, OwnedEntry[]>();
  for (const entry of entries.slice(1)) remembered(children, parentOf(entry.relative), () => []).push(entry);
  return children;
}
