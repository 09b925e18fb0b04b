import { archiveAt } from './filesystem';
import type { Location } from '../../core/workspace/location';
import { theOne } from '../../core/steps/finding/one';
import { contentOf } from '../../core/steps/finding/inspect';

/**
 * Makes an archive a read-only filesystem of this scenario. A damaged one fails here.
 *
 * @example
 * await openArchive(workspace.locate('notes.txt.gz'), 'packed');
 * await assertContent(workspace.locate('notes.txt', 'packed'), 'hello');
 */
export async function openArchive(given: Location, name: string): Promise<void> {
  const at = await theOne(given);
  await contentOf(at);
  const fs = archiveAt(at, at.typed);
  try {
    await fs.stat('/');
    at.workspace.filesystems.add(name, fs);
  } catch (error) {
    await fs.close?.();
    throw error;
  }
}
