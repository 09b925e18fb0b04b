// rclone spells a control character as its picture, such as U+240A, and escapes with U+201B.
// How often a name was escaped on its way depends on the store and the server, so it cannot be undone.
import { quote } from '../../../core/util/words';
import type { DirectoryEntry } from '../../../core/filesystem/filesystem';
import { fsError } from '../../../core/filesystem/refusals/errors';

/** rclone would look for another name, or store one. */
export function requirePlainName(path: string): void {
  if (/[\0-\x1f\x7f\u201b\u2400-\u241f\u2421]/.test(path) || !path.isWellFormed())
    throw fsError('EINVAL', 'open', path, `rclone cannot take the name ${quote(path)}`);
}

export function refuseEscaped(directory: string, entries: DirectoryEntry[]): void {
  const escaped = entries.find(({ name }) => name.includes('\u201b'));
  if (!escaped) return;
  const reason = `rclone lists ${quote(escaped.name)}, which has its escape character, U+201B, so the true name is unknown`;
  throw fsError('EINVAL', 'scandir', directory, reason);
}
