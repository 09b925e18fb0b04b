// Compares a directory with an expected tree.
import type { Ignores } from '../../util/ignore-rules';
import { remembered } from '../../util/lazy';
import { yieldToEventLoop, isTimeToYield } from '../../util/pacing';
import { Pairing } from '../../util/pairing';
import { nearest } from '../../util/words';
import type { Hit } from '../text/captures';
import type { Pattern } from '../text/pattern';
import type { DirectoryEntry, Place } from '../../filesystem/filesystem';
import { join } from '../../filesystem/paths';
import { mayBeSpelledOtherwise } from '../../filesystem/paths/spelling';
import { listBelow } from '../../filesystem/traversal/walk';
import type { Comparison, Difference } from './differences';
import { distanceOf, factsAtHand, gatherFacts, hitsOf, problemsOf } from './match-entry';
import { countEntries, type Tree, type TreeEntry } from './model';

export interface MatchOptions {
  /** Nothing else may be there, except where a directory has `...`. */
  exact: boolean;
  ignores?: Ignores;
  foldLineEndings: boolean;
  /** Only then is it noted what they match. */
  hasCaptures?: boolean;
}

/** `distance` is 0 for a match. Differences are filled in only when asked to explain. */
interface MatchResult extends Comparison {
  distance: number;
  hits: Hit[];
}

/** The actual entries that an expected one's name fits, by position in the listing, and how far each is. */
interface Candidates {
  positions: number[];
  distances: number[];
  hits: Hit[][];
  /** Kept where there is only one, so that it is not worked out twice. */
  only?: MatchResult;
}

/** How the entries of a directory that does not match were paired with the actual ones. An update revises the tree from it. */
interface DirectoryMismatch {
  directory: string;
  /** The expected entries that do not match, each with the actual entry that it was paired with. */
  found: Map<TreeEntry, DirectoryEntry | undefined>;
  /** The names of the actual entries that have an expected one. `spare` has the others. */
  paired: Set<string>;
  spare: DirectoryEntry[];
}

export type DirectoryMismatches = Map<Tree, DirectoryMismatch>;

const MOST_NAMES_LOOKED_UP = 32;
const MOST_HINTS = 50;

class TreeMatcher {
  readonly mismatches: DirectoryMismatches = new Map();
  /** The links that a bare name stands for, which may lead to no file. */
  readonly bareLinks = new Set<string>();
  private hints = 0;

  constructor(
    private readonly root: Place,
    private readonly options: MatchOptions,
  ) {}

  /** Patterned parents may put several expected trees against one directory; it is read once for all. */
  async matchDirectory(directory: string, trees: Tree[], explain: boolean): Promise<MatchResult[]> {
    const listing = await this.entriesOf(directory, trees);
    const candidates = await this.weighCandidates(directory, listing, trees, explain);
    const results: MatchResult[] = [];
    for (const tree of trees) {
      const pairing = pair(tree, candidates);
      const result = this.measure(tree, listing, candidates, pairing);
      if (explain && result.distance > 0) await this.explain(result, directory, tree, listing, candidates, pairing);
      results.push(result);
    }
    return results;
  }

  /** A contained tree looks its few names up, so the size of the directory does not matter. */
  private entriesOf(directory: string, trees: Tree[]): Promise<DirectoryEntry[]> {
    const { exact, ignores } = this.options;
    const list = (): Promise<DirectoryEntry[]> => listBelow(this.root, directory, ignores);
    if (trees.length > 1 || (exact && !trees[0]!.open)) return list();
    const names = trees[0]!.entries.map(({ name }) => name.literal);
    if (names.length > MOST_NAMES_LOOKED_UP || !names.every((name) => name !== undefined)) return list();
    return this.lookUp(directory, names);
  }

  private async lookUp(directory: string, names: string[]): Promise<DirectoryEntry[]> {
    const { ignores } = this.options;
    const found: DirectoryEntry[] = [];
    for (const name of names) {
      const path = join(this.root.path, join(directory, name));
      const stat = await this.root.fs.stat(path);
      if (!stat || (await mayBeSpelledOtherwise(this.root.fs, path, stat)))
        return listBelow(this.root, directory, ignores);
      if (!ignores?.(join(directory, name), stat.kind === 'directory')) found.push({ name, kind: stat.kind });
    }
    return found;
  }

  private async weighCandidates(
    directory: string,
    listing: DirectoryEntry[],
    trees: Tree[],
    explain: boolean,
  ): Promise<Map<TreeEntry, Candidates>> {
    const names = listing.map(({ name }) => name);
    const positionOf = new Map(names.map((name, position) => [name, [position]]));
    const fitting = new Map<Pattern, number[]>();
    const candidates = new Map<TreeEntry, Candidates>();
    const wanted = listing.map((): TreeEntry[] => []);
    for (const entry of trees.length === 1 ? trees[0]!.entries : trees.flatMap(({ entries }) => entries)) {
      const { name } = entry;
      const positions =
        name.literal === undefined
          ? remembered(fitting, name, () => name.indexesMatching(names))
          : (positionOf.get(name.literal) ?? []);
      candidates.set(entry, { positions, distances: [], hits: [] });
      for (const position of positions) wanted[position]!.push(entry);
      if (name.literal === undefined && isTimeToYield()) await yieldToEventLoop();
    }
    for (const [position, entries] of wanted.entries()) {
      if (entries.length === 0) continue;
      const isSole = entries.length === 1 && candidates.get(entries[0]!)!.positions.length === 1;
      const results = await this.matchEntry(directory, listing[position]!, entries, explain && isSole);
      entries.forEach((entry, i) => {
        candidates.get(entry)!.distances.push(results[i]!.distance);
        if (this.options.hasCaptures) candidates.get(entry)!.hits.push(results[i]!.hits);
      });
      if (isSole) candidates.get(entries[0]!)!.only = results[0];
      if (isSole && listing[position]!.kind === 'symlink' && Object.keys(entries[0]!.tags).length === 0)
        this.bareLinks.add(join(directory, listing[position]!.name));
    }
    return candidates;
  }

  private async matchEntry(
    directory: string,
    { name, kind }: DirectoryEntry,
    entries: TreeEntry[],
    explain: boolean,
  ): Promise<MatchResult[]> {
    if (isTimeToYield()) await yieldToEventLoop();
    const relative = join(directory, name);
    const place = { fs: this.root.fs, path: join(this.root.path, relative) };
    const { foldLineEndings, hasCaptures } = this.options;
    const facts =
      factsAtHand(place, kind, relative, entries, foldLineEndings) ??
      (await gatherFacts(place, kind, relative, entries, foldLineEndings, true));
    const trees = kind === 'directory' ? entries.flatMap(({ children }) => children ?? []) : [];
    const below = trees.length > 0 ? await this.matchDirectory(relative, trees, explain) : [];
    let next = 0;
    return entries.map((entry) => {
      const problems = problemsOf(facts, entry);
      const children = entry.children && below[next++];
      const own = explain
        ? problems.map((problem) => ({ ...problem, directory, name, isDirectory: kind === 'directory' }))
        : [];
      return {
        distance: distanceOf(facts, entry, problems) + (children?.distance ?? 0),
        differences: children ? [...own, ...children.differences] : own,
        matched: (problems.length === 0 ? 1 : 0) + (children?.matched ?? 0),
        hits: hasCaptures && problems.length === 0 ? hitsOf(facts, entry, relative).concat(children?.hits ?? []) : [],
      };
    });
  }

  private measure(
    tree: Tree,
    listing: DirectoryEntry[],
    candidates: Map<TreeEntry, Candidates>,
    pairing: Pairing<TreeEntry>,
  ): MatchResult {
    const result: MatchResult = { distance: 0, differences: [], matched: 0, hits: [] };
    let paired = 0;
    for (const entry of tree.entries) {
      const distance = distanceTo(entry, candidates, pairing);
      if (distance !== undefined) paired++;
      if (distance === 0) result.matched += 1 + countEntries(entry.children);
      result.distance += distance ?? 2;
      if (distance === 0 && this.options.hasCaptures)
        for (const hit of pairedHits(entry, tree, listing, candidates, pairing)) result.hits.push(hit);
    }
    if (this.options.exact && !tree.open) result.distance += listing.length - paired;
    return result;
  }

  private async explain(
    result: MatchResult,
    directory: string,
    tree: Tree,
    listing: DirectoryEntry[],
    candidates: Map<TreeEntry, Candidates>,
    pairing: Pairing<TreeEntry>,
  ): Promise<void> {
    const spare = listing.filter((_, position) => !pairing.isTaken(position));
    const paired = new Set(listing.flatMap(({ name }, position) => (pairing.isTaken(position) ? [name] : [])));
    const found: DirectoryMismatch['found'] = new Map();
    this.mismatches.set(tree, { directory, found, paired, spare });
    for (const entry of tree.entries) {
      const distance = distanceTo(entry, candidates, pairing);
      const { only, positions } = candidates.get(entry)!;
      if (distance !== 0) found.set(entry, listing[pairing.itemOf(entry) ?? -1]);
      if (distance === undefined)
        result.differences.push(this.missing(directory, entry, spare, listing[positions[0] ?? -1]));
      if (!distance) continue;
      const own = only ?? (await this.matchEntry(directory, listing[pairing.itemOf(entry)!]!, [entry], true))[0]!;
      for (const difference of own.differences) result.differences.push(difference);
      result.matched += own.matched;
    }
    if (!this.options.exact || tree.open) return;
    for (const { name, kind } of spare)
      result.differences.push({ type: 'unexpected', kind, directory, name, isDirectory: kind === 'directory' });
  }

  private missing(
    directory: string,
    { name, children }: TreeEntry,
    spare: DirectoryEntry[],
    taken?: DirectoryEntry,
  ): Difference {
    const isDirectory = children !== undefined;
    const hints = name.literal !== undefined && {
      ignored: this.options.ignores?.(join(directory, name.literal), isDirectory),
      similar:
        this.hints++ < MOST_HINTS
          ? nearest(
              name.literal,
              spare.map((entry) => entry.name),
            )
          : undefined,
    };
    return { type: 'missing', directory, name: name.source, isDirectory, takenBy: taken?.name, ...hints };
  }
}

function distanceTo(
  entry: TreeEntry,
  candidates: Map<TreeEntry, Candidates>,
  pairing: Pairing<TreeEntry>,
): number | undefined {
  const { positions, distances } = candidates.get(entry)!;
  return distances[positions.indexOf(pairing.itemOf(entry) ?? -1)];
}

/** The first is that of the name, if that captures. Entries that the tree names plainly are no rivals for it. */
function pairedHits(
  entry: TreeEntry,
  tree: Tree,
  listing: DirectoryEntry[],
  candidates: Map<TreeEntry, Candidates>,
  pairing: Pairing<TreeEntry>,
): Hit[] {
  const { positions, hits } = candidates.get(entry)!;
  const own = hits[positions.indexOf(pairing.itemOf(entry)!)]!;
  if (!entry.name.hasCaptures) return own;
  const named = new Set(tree.entries.map(({ name }) => name.literal));
  const fitting = positions.map((at) => listing[at]!.name).filter((name) => !named.has(name));
  return own.with(0, { ...own[0]!, fitting });
}

/** Literal names take their own entry. Patterns pair with full matches where they can, then with the closest that is left. */
function pair(tree: Tree, candidates: Map<TreeEntry, Candidates>): Pairing<TreeEntry> {
  const pairing = new Pairing<TreeEntry>();
  for (const entry of tree.entries)
    if (entry.name.literal !== undefined) pairing.add(entry, candidates.get(entry)!.positions);
  const unpaired = tree.entries.filter((entry) => {
    const { positions, distances } = candidates.get(entry)!;
    return (
      entry.name.literal === undefined &&
      !pairing.add(
        entry,
        positions.filter((_, i) => distances[i] === 0),
      )
    );
  });
  for (const entry of unpaired) {
    const { positions, distances } = candidates.get(entry)!;
    pairing.add(
      entry,
      [...positions.keys()].sort((a, b) => distances[a]! - distances[b]!).map((i) => positions[i]!),
    );
  }
  return pairing;
}

/** Every difference between the directory and the tree. */
export async function matchTree(
  root: Place,
  tree: Tree,
  options: MatchOptions,
): Promise<MatchResult & Pick<TreeMatcher, 'mismatches' | 'bareLinks'>> {
  const matcher = new TreeMatcher(root, options);
  const [result] = await matcher.matchDirectory('', [tree], true);
  return Object.assign(result!, { mismatches: matcher.mismatches, bareLinks: matcher.bareLinks });
}
