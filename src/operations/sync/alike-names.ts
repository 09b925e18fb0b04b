// A source may have both "a" and "A", which a target that ignores letter case or normal form would make one.
import { FsUsageError } from '../../base/errors';
import { remembered } from '../../base/lazy';
import { quote } from '../../base/words';
import { isRoot, join, lineage, nameOf, parentOf } from '../../filesystems/paths';
import { foldName } from '../../filesystems/spelling';
import { label, type Location } from '../../workspace/location';
import type { NewEntry } from '../../workspace/populate';
import type { Changes } from './changes';

function groupsOf(entries: NewEntry[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const { relative } of entries.slice(1))
    remembered(groups, join(parentOf(relative), foldName(nameOf(relative))), () => []).push(relative);
  return [...groups.values()].filter((group) => group.length > 1);
}

/** The nearest one that is there and takes new entries. */
async function directoryForTrial(to: Location, { directories }: Changes, relative: string): Promise<string> {
  const nearest = lineage(relative).find((at) => directories.has(at));
  let path = nearest === undefined ? parentOf(to.path) : join(to.path, nearest);
  for (; !isRoot(path); path = parentOf(path)) {
    const stat = await to.fs.stat(path);
    if (stat?.kind === 'directory' && (stat.mode ?? 0o200) & 0o200) break;
  }
  return path;
}

/** Only a trial tells which names a store takes for one. */
async function keepsApart(to: Location, directory: string, group: string[]): Promise<boolean> {
  const { fs, workspace } = to;
  const trial = { fs, path: join(directory, `.cucumber-fs-trial-${Math.random().toString(36).slice(2)}`) };
  try {
    for (const relative of group) {
      const sample = { fs, path: join(trial.path, nameOf(relative)) };
      if (await fs.stat(sample.path)) return false;
      await workspace.writer.makeDirectory(sample);
    }
    return true;
  } finally {
    await workspace.writer.remove(trial, { verb: 'remove', label: quote(trial.path) });
  }
}

export async function refuseAlikeNames(entries: NewEntry[], to: Location, changes: Changes): Promise<void> {
  const isNew = (relative: string): boolean => changes.written.has(relative);
  for (const group of groupsOf(entries).filter((group) => group.some(isNew))) {
    if (await keepsApart(to, await directoryForTrial(to, changes, parentOf(group[0]!)), group)) continue;
    throw new FsUsageError(
      `Cannot sync to ${label(to)}: the source has ${group.map(quote).join(' and ')}, and the ${to.fs.name} filesystem ` +
        `does not tell ${group.length > 2 ? 'them all' : 'the two'} apart there. Nothing was changed.`,
    );
  }
}
