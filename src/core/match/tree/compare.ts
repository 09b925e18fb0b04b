// Compares two actual trees: directories with each other, with a snapshot, or with what was remembered.
import type { Ignores } from '../../util/ignore-rules';
import { forEachPaced } from '../../util/pacing';
import { compareContent } from '../text/equality';
import { sourceOfFile, type Source } from '../text/source';
import { extrasOf } from '../../filesystem/extras';
import type { Kind, Place, Stat } from '../../filesystem/filesystem';
import { join, lineage, nameOf, parentOf } from '../../filesystem/paths';
import { requireCapability } from '../../filesystem/refusals/capabilities';
import { fsError } from '../../filesystem/refusals/errors';
import { walk, type WalkEntry } from '../../filesystem/traversal/walk';
import type { Comparison, Difference, Problem } from './differences';

export interface CompareOptions {
  ignores?: Ignores;
  foldLineEndings: boolean;
  /** Compare what git keeps: the executable bit, and no empty directories. */
  asGit?: boolean;
}

/** A real path, and the kind of what is there. */
export interface Root extends Place {
  kind: Kind;
}

function differenceAt(relative: string, kind: Kind, problem: Problem): Difference {
  return { ...problem, directory: parentOf(relative), name: nameOf(relative), isDirectory: kind === 'directory' };
}

/** The root as '', then all below it. */
export async function entriesOf(
  root: Root,
  { ignores, asGit }: Omit<CompareOptions, 'foldLineEndings'>,
): Promise<WalkEntry[]> {
  const below = root.kind === 'directory' ? await walk(root, ignores) : [];
  const filled =
    asGit && new Set(below.flatMap(({ relative, kind }) => (kind === 'directory' ? [] : lineage(relative))));
  return [
    { relative: '', kind: root.kind },
    ...(filled ? below.filter(({ relative }) => filled.has(relative)) : below),
  ];
}

/** Pairs entries by path. `inspect` is asked about each pair of the same kind. */
export async function compareEntries(
  expected: WalkEntry[],
  actual: WalkEntry[],
  width: number,
  inspect: (entry: WalkEntry) => Problem[] | Promise<Problem[]>,
): Promise<Comparison> {
  const unpaired = new Map(expected.map(({ relative, kind }) => [relative, kind]));
  const differences: Difference[] = [];
  const pairs = actual.filter(({ relative, kind }) => {
    const wanted = unpaired.get(relative);
    unpaired.delete(relative);
    if (wanted !== kind)
      differences.push(
        differenceAt(
          relative,
          kind,
          wanted ? { type: 'kind', actual: kind, expected: wanted } : { type: 'unexpected', kind },
        ),
      );
    return wanted === kind;
  });
  for (const [relative, kind] of unpaired) differences.push(differenceAt(relative, kind, { type: 'missing' }));

  let matched = 0;
  await forEachPaced(pairs, width, (entry) => {
    const record = (problems: Problem[]): void => {
      if (problems.length === 0 && entry.relative !== '') matched++;
      for (const problem of problems) differences.push(differenceAt(entry.relative, entry.kind, problem));
    };
    const problems = inspect(entry);
    return Array.isArray(problems) ? record(problems) : problems.then(record);
  });
  return { differences, matched };
}

export async function statBelow({ fs, path }: Place, relative: string): Promise<Stat> {
  const stat = await fs.stat(join(path, relative));
  if (!stat) throw fsError('ENOENT', 'stat', join(path, relative));
  return stat;
}

export function sourceBelow({ fs, path }: Place, relative: string, { size }: Stat): Source {
  return sourceOfFile({ fs, path: join(path, relative) }, size, relative);
}

export function targetBelow({ fs, path }: Place, relative: string): Promise<string> {
  return requireCapability(fs, 'readLink').readLink(join(path, relative));
}

export const isExecutable = (mode: number | undefined): boolean => ((mode ?? 0) & 0o100) !== 0;

export async function compareDirectories(expected: Root, actual: Root, options: CompareOptions): Promise<Comparison> {
  async function compareFiles(relative: string): Promise<Problem[]> {
    const [wanted, found] = [await statBelow(expected, relative), await statBelow(actual, relative)];
    const mismatch = await compareContent(
      sourceBelow(expected, relative, wanted),
      sourceBelow(actual, relative, found),
      options.foldLineEndings,
    );
    const problems: Problem[] = mismatch ? [{ type: 'content', mismatch }] : [];
    if (!options.asGit || wanted.mode === undefined) return problems;
    // Without modes nothing is executable, which is an answer only where nothing should be.
    if (found.mode === undefined && isExecutable(wanted.mode)) return [...problems, { type: 'unknown mode' }];
    const executable = isExecutable(found.mode);
    return executable === isExecutable(wanted.mode)
      ? problems
      : [...problems, { type: 'executable', actual: executable }];
  }

  async function compareLinks(relative: string): Promise<Problem[]> {
    const targets = { expected: await targetBelow(expected, relative), actual: await targetBelow(actual, relative) };
    return targets.expected === targets.actual ? [] : [{ type: 'link', ...targets }];
  }

  const [wanted, found] = [await entriesOf(expected, options), await entriesOf(actual, options)];
  const shortcuts = expected.fs === actual.fs && !options.asGit ? extrasOf(actual.fs).shortcuts : undefined;
  const comparer = shortcuts?.fileChecker({ sameBelow: [expected.path, actual.path] }, filesInBoth(wanted, found));
  const width = Math.max(expected.fs.concurrency ?? 1, actual.fs.concurrency ?? 1);
  return compareEntries(wanted, found, width, ({ relative, kind }) => {
    if (kind !== 'file') return kind === 'symlink' ? compareLinks(relative) : [];
    return comparer?.passes(relative) ? [] : compareFiles(relative);
  }).finally(() => comparer?.stop());
}

function filesInBoth(expected: WalkEntry[], actual: WalkEntry[]): string[] {
  const filesOf = (entries: WalkEntry[]): string[] =>
    entries.filter(({ kind }) => kind === 'file').map(({ relative }) => relative);
  const wanted = new Set(filesOf(expected));
  return filesOf(actual).filter((relative) => wanted.has(relative));
}
