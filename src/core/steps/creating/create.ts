import { FsUsageError } from '../../util/errors';
import { encodeRaw } from '../../util/raw-text';
import { isRestricted, requireMode } from '../../match/values';
import { requireCapability } from '../../filesystem/refusals/capabilities';
import { label, refuseClosingSlash, type Location } from '../../workspace/location';
import { resolveOne } from '../finding/one';
import { existing } from '../finding/inspect';
import { extrasOf } from '../../filesystem/extras';
import type { Kind } from '../../filesystem/filesystem';
import { Environment } from '../../workspace/environment';

export function bytesOf(content: string | Uint8Array): Uint8Array {
  return typeof content === 'string' ? encodeRaw(content) : content;
}

/** @internal As `createFile`, with no promise where it was done at once. */
export function writeFile(at: Location, content: string | Uint8Array = ''): Promise<void> | void {
  refuseClosingSlash(at);
  const [{ writer }, bytes] = [at.workspace, bytesOf(content)];
  if (!writer.createdAtOnce(at, bytes)) return writer.writeFile(at, bytes);
}

/**
 * Creates or replaces a file, and its parents.
 *
 * @example
 * await createFile(workspace.locate('src/main.js'), 'start()');
 */
export async function createFile(at: Location, content: string | Uint8Array = ''): Promise<void> {
  await writeFile(at, content);
}

/**
 * Creates the file where there is none.
 *
 * @example
 * await appendToFile(workspace.locate('notes.txt'), ' again');
 */
export async function appendToFile(at: Location, content: string | Uint8Array): Promise<void> {
  refuseClosingSlash(at);
  await at.workspace.writer.writeFile(at, bytesOf(content), true);
}

/**
 * Creates a directory and its parents.
 *
 * @example
 * await createDirectory(workspace.locate('out/assets'));
 */
export async function createDirectory(at: Location): Promise<void> {
  await at.workspace.writer.makeDirectory(at);
}

/**
 * The target is stored as it is given. A file or link in the way is replaced.
 *
 * @example
 * await createSymlink(workspace.locate('current', 'mem'), 'run.sh');
 */
export async function createSymlink(at: Location, target: string): Promise<void> {
  if (target === '') throw new FsUsageError('A link needs a target.');
  const { writer } = at.workspace;
  await writer.withLock(at, 'entry', async () => {
    const kind = (await at.fs.stat(at.path))?.kind;
    if (kind === 'directory')
      throw new FsUsageError(`${label(at)} is a directory, so it cannot become a link. Remove it first.`);
    if (kind) requireCapability(at.fs, 'makeLink');
    await remove(at);
    await writer.makeLink(at, target);
  });
}

/**
 * Removes the path and all below it. Absent is fine. A link is removed, never its target.
 *
 * @example
 * await remove(workspace.locate('dist'));
 */
export async function remove(at: Location): Promise<void> {
  await at.workspace.writer.remove(at, { verb: 'remove', label: label(at) });
}

/**
 * Sets the permission, as chmod does.
 *
 * @example
 * await setPermission(workspace.locate('run.sh', 'mem'), 0o700);
 */
export async function setPermission(at: Location, mode: number): Promise<void> {
  requireMode(mode);
  await setAttribute(at, 'mode', mode);
}

/**
 * Sets the modification time.
 *
 * @example
 * await setModifiedTime(workspace.locate('notes.txt'), new Date('2020-01-01'));
 */
export async function setModifiedTime(at: Location, time: Date): Promise<void> {
  await setAttribute(at, 'modified', time.getTime());
}

/** @internal For a mode that a step has set, since root would not be stopped by it. */
export function noteRestricted({ fs, path, workspace }: Location, kind: Kind, mode: number): void {
  if (extrasOf(fs).native && isRestricted(kind, mode)) workspace.state(Environment).restricted.add(path);
}

async function setAttribute(given: Location, attribute: 'mode' | 'modified', value: number): Promise<void> {
  const at = await resolveOne(given);
  const { writer } = at.workspace;
  return writer.withLock(at, 'content', async () => {
    const { kind } = await existing(at);
    await writer.set(at, attribute, value);
    if (attribute === 'mode') noteRestricted(at, kind, value);
  });
}
