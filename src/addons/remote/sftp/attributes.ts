// A server may refuse to set an attribute, or answer OK and do nothing, so each is read back afterwards.
import type { InputAttributes } from 'ssh2';
import { octal } from '../../../core/util/words';
import { declinedError, fsError } from '../../../core/filesystem/refusals/errors';
import { refusalOf } from './errors';
import type { OwnedStat, Owner, Requests } from './requests';

export interface Attribute {
  action: 'chmod' | 'chown' | 'utime';
  /** For messages. */
  name: string;
  sent: InputAttributes;
  holds(stat: OwnedStat): boolean;
}

const secondsOf = (milliseconds: number): number => Math.floor(milliseconds / 1000);

export function permission(mode: number): Attribute {
  const holds = (stat: OwnedStat): boolean => stat.mode === (mode & 0o7777);
  return { action: 'chmod', name: `the permission ${octal(mode)}`, sent: { mode }, holds };
}

export function modificationTime(milliseconds: number): Attribute {
  const sent = { atime: secondsOf(Date.now()), mtime: secondsOf(milliseconds) };
  return { action: 'utime', name: 'the modification time', sent, holds: (stat) => stat.modified === sent.mtime * 1000 };
}

export function ownership({ uid, gid }: Owner): Attribute {
  const holds = (stat: OwnedStat): boolean => uid === undefined || (stat.uid === uid && stat.gid === gid);
  return { action: 'chown', name: `the owner ${uid} and group ${gid}`, sent: { uid, gid }, holds };
}

async function statOf(requests: Requests, path: string, action: string): Promise<OwnedStat> {
  const stat = await requests.lstat(path);
  if (!stat) throw fsError('ENOENT', action, path);
  return stat;
}

/** Takes a resolved path. It avoids FSETSTAT: the new mode could forbid opening the handle that is needed to undo it. */
export async function setOrThrow(requests: Requests, path: string, attribute: Attribute): Promise<void> {
  const { action, name, sent, holds } = attribute;
  const refusal = await refusalOf(requests.setstat(action, path, sent));
  if (refusal) throw declinedError(refusal.code!, action, path, `the SFTP server refuses to set ${name}`);
  if (!holds(await statOf(requests, path, action)))
    throw declinedError('ENOTSUP', action, path, `the SFTP server answers OK, but does not set ${name}`);
}

/** Tries each kind of request on the attributes that differ. Returns those that the server would not set. */
export async function applyAttributes(requests: Requests, path: string, attributes: Attribute[]): Promise<Attribute[]> {
  let stat = await statOf(requests, path, 'lstat');
  for (const { action, sent, holds } of attributes) {
    for (const way of waysFor(stat)) {
      if (holds(stat)) break;
      if (!(await refusalOf(requests[way](action, path, sent)))) stat = await statOf(requests, path, action);
    }
  }
  return attributes.filter(({ holds }) => !holds(stat));
}

function waysFor({ kind }: OwnedStat): ('setstat' | 'fsetstat' | 'lsetstat')[] {
  if (kind === 'symlink') return ['lsetstat'];
  // To open a pipe would block the server.
  return kind === 'file' || kind === 'directory' ? ['setstat', 'fsetstat'] : ['setstat'];
}
