// A source may have both "a" and "A", which a target that ignores letter case or normal form would make one.
import { FsUsageError, hasCode } from '../util/errors';
import { remembered } from '../util/lazy';
import { quote } from '../util/words';
import { isRoot, join, lineage, nameOf, parentOf } from '../filesystem/paths';
import { foldName } from '../filesystem/paths/spelling';
import { label, type Location } from './location';

/** As in "Cannot copy to …: the source has …". */
export interface Writing {
  verb: 'copy' | 'move' | 'sync' | 'write';
  source?: string;
}

function groupsOf(entries: { relative: string }[]): string[][] {
  if (new Set(entries.map(({ relative }) => foldName(relative))).size === entries.length) return [];
  const groups = new Map<string, Set<string>>();
  for (const { relative } of entries)
    remembered(groups, join(parentOf(relative), foldName(nameOf(relative))), () => new Set()).add(relative);
  return [...groups.values()].filter(({ size }) => size > 1).map((group) => [...group]);
}

/** The nearest one that is there and takes new entries. No link below `to` is entered. */
async function directoryForTrial(to: Location, relative: string): Promise<string> {
  let path = parentOf(to.path);
  for (const next of lineage(relative).reverse()) {
    if ((await to.fs.stat(join(to.path, next)))?.kind !== 'directory') break;
    path = join(to.path, next);
  }
  for (; !isRoot(path); path = parentOf(path)) {
    const stat = await to.fs.stat(path);
    if (stat?.kind === 'directory' && (stat.mode ?? 0o200) & 0o200) break;
  }
  return path;
}

/** Creates the names in a scratch directory, since nothing else tells which ones a store takes for the same. */
async function firstMadeOne(to: Location, directory: string, groups: string[][]): Promise<string[] | undefined> {
  const { fs, workspace } = to;
  const trial = { fs, path: join(directory, `.cucumber-fs-trial-${Math.random().toString(36).slice(2)}`) };
  try {
    await workspace.writer.makeDirectory(trial);
    for (const [i, group] of groups.entries()) {
      for (const relative of group) {
        const sample = { fs, path: join(trial.path, `${i}/${nameOf(relative)}`) };
        if (await fs.stat(sample.path)) return group;
        await workspace.writer.makeDirectory(sample);
      }
    }
    return undefined;
  } catch (error) {
    // The real write will fail in the same way, and name the path that the user meant.
    if (hasCode(error, 'EROFS')) return undefined;
    throw error;
  } finally {
    await workspace.writer.remove(trial, { verb: 'remove', label: quote(trial.path) });
  }
}

/** `to` is a real path. Where all the alike names exist there already, the store clearly keeps them apart. */
export async function refuseAlikeNames(
  entries: { relative: string }[],
  to: Location,
  { verb, source = 'the source' }: Writing,
  isNew: (relative: string) => boolean = () => true,
): Promise<void> {
  const byDirectory = new Map<string, string[][]>();
  for (const group of groupsOf(entries).filter((group) => group.some(isNew)))
    remembered(byDirectory, await directoryForTrial(to, parentOf(group[0]!)), () => []).push(group);
  for (const [directory, groups] of byDirectory) {
    const group = await firstMadeOne(to, directory, groups);
    if (!group) continue;
    const forms =
      new Set(group.map((name) => name.normalize())).size < group.length ? ', in different normal forms' : '';
    throw new FsUsageError(
      `Cannot ${verb} to ${label(to)}: ${source} has ${group.map(quote).join(' and ')}${forms}, and the ${to.fs.name} filesystem ` +
        `does not tell ${group.length > 2 ? 'them all' : 'the two'} apart there. Nothing was changed.`,
    );
  }
}
