// Whether a path that must exist is empty or executable, and who owns it.
import { FsUsageError } from '../../util/errors';
import { count, octal, quote, shorten } from '../../util/words';
import { modeOf, requireCapability, ownerOf } from '../../filesystem/refusals/capabilities';
import { collect } from '../../filesystem/traversal/chunks';
import { listBelow } from '../../filesystem/traversal/walk';
import { isBinary, textOf } from '../../match/report/bytes';
import { failure } from '../../match/report/failure';
import { listNames } from '../../match/report/missing';
import { isExecutable } from '../../match/tree/compare';
import { label, type Location } from '../../workspace/location';
import { resolveOne, resolveDirectory } from '../finding/one';
import { everyCopyOf, existing } from '../finding/inspect';

const SHOWN = 200;

/** @internal */
export async function assertEmptyFile(given: Location, { not }: { not: boolean }): Promise<void> {
  const at = await resolveOne(given);
  for (const { source, note } of await everyCopyOf(at)) {
    // It is read, since some files with content, such as those of /proc, report no size.
    const start = await collect(source.read(), 4 * SHOWN);
    if (not && start.length === 0) throw failure(`${label(at)} should not be empty, but it is${note}`);
    if (!not && start.length > 0) {
      throw failure(
        `${label(at)} should be empty, but has ${count(Math.max(source.size, start.length), 'byte')}${note}`,
        isBinary(start) ? [] : [`  ${quote(shorten(textOf(start), SHOWN))}`],
      );
    }
  }
}

/** @internal Any entry counts, whatever the ignore rules say. */
export async function assertEmptyDirectory(given: Location, { not }: { not: boolean }): Promise<void> {
  const at = await resolveDirectory(given);
  const names = (await listBelow(at, '')).map(({ name, kind }) => name + (kind === 'directory' ? '/' : ''));
  if (not && names.length === 0) throw failure(`${label(at)} should not be empty, but it is`);
  if (!not && names.length > 0) throw failure(`${label(at)} should be empty, but holds: ${listNames(names)}`);
}

/** @internal Its owner may run it. With `not`, nobody may. */
export async function assertExecutable(given: Location, { not }: { not: boolean }): Promise<void> {
  const at = await resolveOne(given);
  const stat = await existing(at);
  if (stat.kind !== 'file') throw failure(`${label(at)} is a ${stat.kind}, not a regular file`);
  const mode = modeOf(at.fs, stat);
  if (not ? (mode & 0o111) === 0 : isExecutable(mode)) return;
  throw failure(
    `${label(at)} should ${not ? 'not be executable' : 'be executable by its owner'}, but its permission is ${octal(mode)}`,
  );
}

function parseOwner(text: string): string {
  const ids = /^(\d+):(\d+)$/.exec(text);
  if (ids) return `${BigInt(ids[1]!)}:${BigInt(ids[2]!)}`;
  throw new FsUsageError(`${quote(text)} is not an owner. Write "UID:GID" in numbers, as in "0:0" or "1000:1000".`);
}

/** The subject of a failure. An archive's listing shows a link's own owner, which is not the one compared. */
async function subjectOf(at: Location): Promise<string> {
  if ((await at.fs.stat(at.path))?.kind !== 'symlink') return label(at);
  const target = await requireCapability(at.fs, 'readLink').readLink(at.path);
  return `${label(at)} is a link to ${quote(target)}, and is followed: what it leads to`;
}

/** @internal Of what the path leads to. */
export async function assertOwner(given: Location, kind: 'file' | 'directory', owner: string): Promise<void> {
  const expected = parseOwner(owner);
  const at = await resolveOne(given);
  const stat = await existing(at);
  if ((stat.kind === 'directory') !== (kind === 'directory'))
    throw failure(`${await subjectOf(at)} is a ${stat.kind}, not a ${kind}`);
  const { uid, gid } = ownerOf(at.fs, stat);
  if (`${uid}:${gid}` !== expected)
    throw failure(`${await subjectOf(at)} is owned by ${uid}:${gid}, expected ${expected}`);
}
