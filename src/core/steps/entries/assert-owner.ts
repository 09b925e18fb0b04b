import { FsUsageError } from '../../util/errors';
import { quote } from '../../util/words';
import { able, ownerOf } from '../../filesystem/refusals/capabilities';
import { failure } from '../../match/report/failure';
import { label, type Location } from '../../workspace/location';
import { theOne } from '../finding/one';
import { existing } from '../finding/inspect';

function parseOwner(text: string): string {
  const ids = /^(\d+):(\d+)$/.exec(text);
  if (ids) return `${BigInt(ids[1]!)}:${BigInt(ids[2]!)}`;
  throw new FsUsageError(`${quote(text)} is not an owner. Write "UID:GID" in numbers, as in "0:0" or "1000:1000".`);
}

/** The subject of a failure. An archive's listing shows a link's own owner, which is not the one compared. */
async function subjectOf(at: Location): Promise<string> {
  if ((await at.fs.stat(at.path))?.kind !== 'symlink') return label(at);
  const target = await able(at.fs, 'readLink').readLink(at.path);
  return `${label(at)} is a link to ${quote(target)}, and is followed: what it leads to`;
}

/** @internal Of what the path leads to. */
export async function assertOwner(given: Location, kind: 'file' | 'directory', owner: string): Promise<void> {
  const expected = parseOwner(owner);
  const at = await theOne(given);
  const stat = await existing(at);
  if ((stat.kind === 'directory') !== (kind === 'directory'))
    throw failure(`${await subjectOf(at)} is a ${stat.kind}, not a ${kind}`);
  const { uid, gid } = ownerOf(at.fs, stat);
  if (`${uid}:${gid}` !== expected)
    throw failure(`${await subjectOf(at)} is owned by ${uid}:${gid}, expected ${expected}`);
}
