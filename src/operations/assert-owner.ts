import { FsUsageError } from '../base/errors';
import { quote } from '../base/words';
import { ownerOf } from '../filesystems/capabilities';
import { failure } from '../report/failure';
import { label, type Location } from '../workspace/location';
import { theOne } from './finding/one';
import { existing } from './inspect';

function parseOwner(text: string): string {
  const ids = /^(\d+):(\d+)$/.exec(text);
  if (ids) return `${BigInt(ids[1]!)}:${BigInt(ids[2]!)}`;
  throw new FsUsageError(`${quote(text)} is not an owner. Write "UID:GID" in numbers, as in "0:0" or "1000:1000".`);
}

/** @internal Of what the path leads to. */
export async function assertOwner(given: Location, kind: 'file' | 'directory', owner: string): Promise<void> {
  const expected = parseOwner(owner);
  const at = await theOne(given);
  const stat = await existing(at);
  if ((stat.kind === 'directory') !== (kind === 'directory'))
    throw failure(`${label(at)} is a ${stat.kind}, not a ${kind}`);
  const { uid, gid } = ownerOf(at.fs, stat);
  if (`${uid}:${gid}` !== expected) throw failure(`${label(at)} is owned by ${uid}:${gid}, expected ${expected}`);
}
