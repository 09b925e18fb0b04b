import type { Ignores } from '../../util/ignore-rules';
import { yieldToEventLoop, isTimeToYield } from '../../util/pacing';
import { byCodeUnit } from '../../util/words';
import type { DirectoryEntry, Kind, Place } from '../filesystem';
import { join } from '../paths';

export interface WalkEntry {
  /** From the root of the walk. */
  relative: string;
  kind: Kind;
}

/** One directory below the root, in name order, without what is ignored. */
export async function listBelow(root: Place, relative: string, ignores?: Ignores): Promise<DirectoryEntry[]> {
  if (isTimeToYield()) await yieldToEventLoop();
  const entries = await root.fs.list(join(root.path, relative));
  const kept = ignores
    ? entries.filter(({ name, kind }) => !ignores(join(relative, name), kind === 'directory'))
    : [...entries];
  return kept.sort((a, b) => byCodeUnit(a.name, b.name));
}

/** Everything below the root, each directory before its content. Links are not entered. */
export async function walk(root: Place, ignores?: Ignores): Promise<WalkEntry[]> {
  const found: WalkEntry[] = [];
  const visit = async (directory: string): Promise<void> => {
    for (const { name, kind } of await listBelow(root, directory, ignores)) {
      const relative = join(directory, name);
      found.push({ relative, kind });
      if (kind === 'directory') await visit(relative);
    }
  };
  await visit('');
  return found;
}
