// Works out what a sync has to do, without changing anything.
import { FsUsageError } from '../../../util/errors';
import type { Ignores } from '../../../util/ignore-rules';
import { remembered } from '../../../util/lazy';
import { forEachPaced } from '../../../util/pacing';
import { firstDifference } from '../../../match/text/equality';
import type { Kind, Place, Stat } from '../../../filesystem/filesystem';
import { join, nameOf, parentOf } from '../../../filesystem/paths';
import { foldName } from '../../../filesystem/paths/spelling';
import { chunksOf, type Chunks } from '../../../filesystem/traversal/chunks';
import { listBelow } from '../../../filesystem/traversal/walk';
import { statBelow, targetBelow, type Root } from '../../../match/tree/compare';
import { below, label, type Location } from '../../../workspace/location';
import type { NewEntry } from '../../../workspace/populate';
import { contentAt } from '../../../filesystem/extras';

/** Paths are relative to the target, which itself is ''. */
export interface Changes {
  /** Each goes with all that is below it. */
  removed: Set<string>;
  written: Map<string, NewEntry>;
  /** Files that differ in nothing else. */
  modes: Map<string, number>;
  /** Those that both sides have, as they are in the target, and each before its content. */
  directories: Map<string, Stat>;
}

export const entryIn = (root: Location, relative: string): Location => (relative ? below(root, relative) : root);

export function modeDiffers({ mode }: NewEntry, found: Stat): boolean {
  return mode !== undefined && found.mode !== undefined && mode !== found.mode;
}

/** `to` is a real path. */
export async function findChanges(
  source: Root,
  entries: NewEntry[],
  to: Location,
  ignores?: Ignores,
): Promise<Changes> {
  const changes: Changes = { removed: new Set(), written: new Map(), modes: new Map(), directories: new Map() };
  const unpaired = new Map<string, Kind>();
  const ignored = new Map<string, string[]>();
  const pairs: NewEntry[] = [];

  async function enter(directory: string): Promise<void> {
    changes.directories.set(directory, await statBelow(to, directory));
    for (const { name, kind } of await listBelow(to, directory)) {
      const relative = join(directory, name);
      if (!ignores?.(relative, kind === 'directory')) unpaired.set(relative, kind);
      else remembered(ignored, join(directory, foldName(name)), () => []).push(relative);
    }
  }

  async function requireNothingIgnoredAt({ relative, kind }: NewEntry): Promise<void> {
    const [alike] = ignored.get(join(parentOf(relative), foldName(nameOf(relative)))) ?? [];
    if (alike === undefined || !(await to.fs.stat(join(to.path, relative)))) return;
    throw new FsUsageError(
      `${label(below(to, alike))} is ignored, so a sync leaves it alone, but a ${kind} is to be there. Nothing was changed.`,
    );
  }

  function replace(entry: NewEntry): void {
    changes.removed.add(entry.relative);
    changes.written.set(entry.relative, entry);
  }

  async function compareFiles(entry: NewEntry): Promise<void> {
    const { relative, mode } = entry;
    const [wanted, found] = [await statBelow(source, relative), await statBelow(to, relative)];
    const hasOtherMode = modeDiffers(entry, found);
    // A change in place would reach its other names too, which may be in the source.
    const isShared = found.hardLinks! > 1;
    if (hasOtherMode && (isShared || !(found.mode! & 0o400))) return replace(entry);
    const read = ({ fs, path }: Place): Chunks => chunksOf(contentAt({ fs, path: join(path, relative) }));
    if (wanted.size === found.size && (await firstDifference(read(source), read(to))) === undefined) {
      if (hasOtherMode) changes.modes.set(relative, mode!);
      return;
    }
    // Windows has a read-only flag that `stat` does not show.
    const mayBeReadOnly = found.mode === undefined ? to.fs.setMode !== undefined : !(found.mode & 0o200);
    if (isShared || mayBeReadOnly) return replace({ ...entry, mode: mode ?? (to.fs.setMode && found.mode) });
    // A write clears setuid and setgid. Other modes stay, and another user's could not be set.
    changes.written.set(relative, hasOtherMode || mode! > 0o777 ? entry : { ...entry, mode: undefined });
  }

  const root = await to.fs.stat(to.path);
  if (root) unpaired.set('', root.kind);
  for (const entry of entries) {
    const { relative, kind } = entry;
    const found = unpaired.get(relative);
    unpaired.delete(relative);
    if (!found) {
      if (ignored.size > 0) await requireNothingIgnoredAt(entry);
      changes.written.set(relative, entry);
    } else if (found !== kind) replace(entry);
    else if (kind === 'directory') await enter(relative);
    else pairs.push(entry);
  }
  for (const relative of unpaired.keys()) changes.removed.add(relative);

  await forEachPaced(pairs, Math.max(source.fs.concurrency ?? 1, to.fs.concurrency ?? 1), async (entry) => {
    if (entry.kind === 'file') await compareFiles(entry);
    else if (entry.target !== (await targetBelow(to, entry.relative))) replace(entry);
  });
  return changes;
}
