import { messageOf } from '../../../core/util/errors';
import { quote } from '../../../core/util/words';
import type { Stat } from '../../../core/filesystem/filesystem';
import { refusalOf } from './errors';
import type { Requests } from './requests';
import { discard, unusedNameBeside } from './scratch';

/** What is at `to` goes only once `from` has its place. */
export async function renameOver(requests: Requests, from: string, to: string, replaced: Stat): Promise<void> {
  // A server may offer the extension and still refuse it.
  if (!(await refusalOf(requests.posixRename(from, to)))) return;
  const aside = unusedNameBeside(to, 'replaced');
  try {
    await requests.rename(to, aside);
    await requests.rename(from, to);
  } catch (error) {
    await moveBack(requests, aside, to).catch((cause) => {
      const where = `What was at ${quote(to)} may now be at ${quote(aside)}: ${messageOf(cause)}`;
      throw new Error(`${messageOf(error)}\n${where}`, { cause });
    });
    // Only the answer may have been lost, and the rename done.
    if (!(await requests.lstat(aside)) || (await requests.lstat(from))) throw error;
  }
  const action = replaced.kind === 'directory' ? 'rmdir' : 'unlink';
  await discard(aside, async () => (await requests.lstat(aside)) && requests.remove(action, aside));
}

async function moveBack(requests: Requests, aside: string, to: string): Promise<void> {
  if (!(await requests.lstat(to))) await requests.rename(aside, to);
}
