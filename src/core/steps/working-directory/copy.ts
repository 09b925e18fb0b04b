// A temporary working directory that starts as a copy of a fixture.
import { posix } from 'node:path';
import { hasCode } from '../../util/errors';
import { quote } from '../../util/words';
import { fromNative, isWithin, join, nameOf, parentOf, relativeTo, resolve, rootOf } from '../../filesystem/paths';
import { followLinks, linkReaderOf, realPath, statFollowing } from '../../filesystem/paths/links';
import { collect } from '../../filesystem/traversal/chunks';
import { failure } from '../../match/report/failure';
import type { Root } from '../../match/tree/compare';
import { label, type Location } from '../../workspace/location';
import { populate, type NewEntry } from '../../workspace/populate';
import { plan } from '../creating/copy';
import { enterTemporaryDirectory } from './directories';
import { resolveDirectory } from '../finding/one';
import { rootAt } from '../finding/inspect';
import { enterWithPackages } from './packages';

/** Whether the target means the same wherever the fixture is put. */
function isPortable(link: string, target: string): boolean {
  const names = target.split('/').filter((name) => name !== '' && name !== '.');
  const steps = names.lastIndexOf('..') + 1;
  return !rootOf(target) && steps < link.split('/').length && names.slice(0, steps).every((name) => name === '..');
}

/** A link into the fixture leads into the copy, and any other to where it led before. */
async function targetInCopy({ fs, path: root }: Root, link: string, target: string): Promise<string> {
  if (isPortable(link, fromNative(target))) return target;
  try {
    const end = await realPath(fs, await followLinks(join(root, link), linkReaderOf(fs)));
    return isWithin(root, end) ? posix.relative(`/${parentOf(link)}`, `/${relativeTo(root, end)}`) || '.' : end;
  } catch (error) {
    if (hasCode(error, 'ELOOP')) return target;
    throw error;
  }
}

/** The `.git` file of a worktree or a submodule, through which git would change the real repository. */
async function leadsGitOutside({ fs, path: root }: Root, { relative, kind }: NewEntry): Promise<boolean> {
  if (kind !== 'file' || nameOf(relative) !== '.git') return false;
  const target = /^gitdir: (.*)/.exec((await collect(fs.read(join(root, relative)))).toString())?.[1];
  return target !== undefined && !isPortable(relative, fromNative(target));
}

async function entriesToCopy(at: Location): Promise<NewEntry[]> {
  const source = await rootAt(at);
  const entries: NewEntry[] = [];
  for (const entry of await plan(source, at, false)) {
    const { relative, kind, mode, target } = entry;
    if (kind === 'symlink') entries.push({ ...entry, target: await targetInCopy(source, relative, target!) });
    else if (!(await leadsGitOutside(source, entry))) {
      // A fixture is often read-only to protect it, and its copy is there to be changed.
      entries.push({ ...entry, mode: mode === undefined ? undefined : mode | (kind === 'file' ? 0o600 : 0o700) });
    }
  }
  return entries;
}

/** A scenario that is in a temporary directory already may still mean the project's. */
async function hintAtProject(at: Location): Promise<void> {
  const { start } = at.workspace.filesystems.get(at.fsName);
  if (at.patterned || (await at.fs.stat(at.path))) return;
  if ((await statFollowing(at.fs, resolve(start, at.typed)))?.kind !== 'directory') return;
  throw failure(`${label(at)} does not exist in the working directory, ${quote(at.workspace.cwd)}`, [
    `For the project's, write ${quote(`$TEST_DIR/${at.typed}`)}.`,
  ]);
}

/** Enters a temporary directory that holds a copy of the directory. */
export async function enterCopy(given: Location, { withPackages }: { withPackages: boolean }): Promise<void> {
  const { workspace } = given;
  await hintAtProject(given);
  const at = await resolveDirectory(given);
  // Listed first, since the new directory may lie in the one that is copied.
  const entries = await entriesToCopy(at);
  await (withPackages ? enterWithPackages : enterTemporaryDirectory)(workspace);
  await populate(workspace.locate('.'), entries);
}
