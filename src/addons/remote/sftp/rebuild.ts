// Restores a path from its backup. What is right already is left alone: a removal may have stopped half way,
// at something that the server will not remove now either.
import { crypto } from '../../../core/util/libraries';
import { forEachPaced } from '../../../core/util/pacing';
import { quote } from '../../../core/util/words';
import { join, nameOf } from '../../../core/filesystem/paths';
import type { Chunks } from '../../../core/filesystem/traversal/chunks';
import { removeTree } from '../../../core/filesystem/traversal/recursive';
import { modificationTime, ownership, permission, applyAttributes } from './attributes';
import { isRefusal } from './errors';
import { childrenIn, type OwnedEntry, type Server } from './inventory';
import type { OwnedStat } from './requests';

interface Original {
  entries: OwnedEntry[];
  contentOf(file: OwnedEntry): Chunks;
}

async function digestOf(content: Chunks): Promise<string> {
  const hash = crypto().createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}

/** False also where the file may not be read. */
export async function hasContent({ fs }: Server, path: string, content: Chunks): Promise<boolean> {
  const found = await digestOf(fs.read(path)).catch((error) => (isRefusal(error) ? undefined : Promise.reject(error)));
  return found === (await digestOf(content));
}

/** Throws where the owner or the mode stays wrong. A time that the server will not set is not promised. */
export async function restoreAttributes(
  { requests }: Server,
  path: string,
  saved: Omit<OwnedEntry, 'relative' | 'kind'>,
): Promise<void> {
  const { mode, modified } = saved;
  // The order matters: chown clears setuid, and a mode may forbid opening the handle that sets a time.
  const attributes = [ownership(saved)];
  if (modified !== undefined) attributes.push(modificationTime(modified));
  if (mode !== undefined) attributes.push(permission(mode));
  const unmet = (await applyAttributes(requests, path, attributes)).find(({ action }) => action !== 'utime');
  if (unmet) throw new Error(`the SFTP server will not give ${quote(path)} ${unmet.name}`);
}

export function rebuild(store: Server, root: string, { entries, contentOf }: Original): Promise<void> {
  const { fs, requests } = store;
  const children = childrenIn(entries);

  async function canStay(entry: OwnedEntry, path: string, found: OwnedStat): Promise<boolean> {
    if (found.kind !== entry.kind || !ownership(entry).holds(found)) return false;
    if (entry.kind === 'symlink') return (await requests.readlink(path)) === entry.target;
    // A failed removal may have added the owner's permissions to a directory.
    if (entry.kind === 'directory') return found.mode === entry.mode || found.mode === (entry.mode! | 0o700);
    return found.mode === entry.mode && found.modified === entry.modified && hasContent(store, path, contentOf(entry));
  }

  async function create(entry: OwnedEntry, path: string): Promise<void> {
    const { relative, kind, mode, target } = entry;
    if (kind === 'file') return fs.write(path, contentOf(entry), { mode });
    if (kind === 'directory') return fs.makeDirectory(path, { mode: children.has(relative) ? mode! | 0o700 : mode });
    await fs.makeLink!(path, target!);
    const stored = await requests.readlink(path);
    if (stored !== target) throw new Error(`the SFTP server turns the target of ${quote(path)} into ${quote(stored)}`);
  }

  async function removeOthers(path: string, wanted: OwnedEntry[]): Promise<void> {
    const names = new Set(wanted.map(({ relative }) => nameOf(relative)));
    for (const { name } of await fs.list(path)) if (!names.has(name)) await removeTree(fs, join(path, name));
  }

  async function visit(entry: OwnedEntry, isVacant: boolean): Promise<void> {
    const path = join(root, entry.relative);
    const inside = children.get(entry.relative) ?? [];
    const found = isVacant ? undefined : await requests.lstat(path);
    const stays = found !== undefined && (await canStay(entry, path, found));
    if (found && !stays) await removeTree(fs, path);
    if (!stays) await create(entry, path);
    else if (entry.kind === 'directory') {
      await applyAttributes(requests, path, [permission(found.mode! | 0o700)]);
      await removeOthers(path, inside);
    }
    const files = inside.filter(({ kind }) => kind === 'file');
    await forEachPaced(files, fs.concurrency!, (file) => visit(file, !stays));
    for (const other of inside) if (other.kind !== 'file') await visit(other, !stays);
    await restoreAttributes(store, path, entry);
  }

  return visit(entries[0]!, false);
}
