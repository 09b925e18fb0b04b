// Changes a typed tree as little as it takes to match what is there.
import { FsUsageError, LibraryError } from '../../../../core/util/errors';
import { limits } from '../../../../core/util/limits';
import { count } from '../../../../core/util/words';
import { expandParts, Pattern } from '../../../../core/match/text/pattern';
import { joinPlaceholders, splitNames, type Part } from '../../../../core/match/text/placeholders';
import type { DirectoryEntry } from '../../../../core/filesystem/filesystem';
import { join } from '../../../../core/filesystem/paths';
import { listBelow } from '../../../../core/filesystem/traversal/walk';
import { matchTree, type DirectoryMismatches, type MatchOptions } from '../../../../core/match/tree/match';
import type { Tree, TreeEntry } from '../../../../core/match/tree/model';
import { parseTree, type TypedTree } from '../../../../core/match/tree/parse';
import { USE_A_SNAPSHOT } from '../doc-string';
import { similarityTo } from '../line';
import { cannotHold, compact } from '../escaping';
import { reviseText } from '../text';
import { newRow, editableTreeOf, printEditableTree, type EditableTree, type TreeRow } from './editable-tree';
import { Label, relabel, reviseRow, rowFor, takeOverContent, type RowContext } from './revise-row';

type TreeContext = RowContext & MatchOptions;

/** Where a directory's new entries go: below its row, or beside the row whose path leads through it. */
interface InsertionPoint {
  rows: TreeRow[];
  indent: string;
  owners: TreeRow[];
  beside?: { row: TreeRow; prefix: Part[] };
}

// A tree that is not exact is only printed as a hint, so it may be cut short.
const MOST_ADDED_TO_CONTAINED = 1000;

const MOST_FOLLOWED = 100;

const isEllipsis = (row: TreeRow): boolean => row.typed.name === '...';
const namesOf = (label: Label): Part[][] =>
  splitNames(label.partsOf(label.name)).filter((name) => !['', '.'].includes(joinPlaceholders(name).trim()));
const pathOf = (names: Part[][]): Part[] => compact(names.flatMap((name) => [...name, '/']));
const sortKey = ({ name }: TreeRow): string => joinPlaceholders(name);

function goneWithContent(rows: TreeRow[] = [], isBelowGone = false): TreeRow[] {
  return rows.flatMap((row) => {
    const isGone = isBelowGone || row.isGone === true;
    return isGone && row.content ? [row] : goneWithContent(row.children, isGone);
  });
}

/** Rows that are in order stay so. Otherwise the new ones come last, before any `...`. */
function insert({ rows, beside }: InsertionPoint, added: TreeRow[]): void {
  const named = rows.filter((row) => !isEllipsis(row));
  const isSorted = named.every((row, i) => i === 0 || sortKey(named[i - 1]!) <= sortKey(row));
  const last = beside?.row ?? named.at(-1);
  const old = rows.splice(0);
  let next = 0;
  for (const row of old) {
    while (isSorted && !isEllipsis(row) && next < added.length && sortKey(added[next]!) < sortKey(row))
      rows.push(added[next++]!);
    if (!last) while (next < added.length) rows.push(added[next++]!);
    rows.push(row);
    if (row === last) while (next < added.length) rows.push(added[next++]!);
  }
  while (next < added.length) rows.push(added[next++]!);
}

class TreeReviser {
  private readonly insertionPoints = new Map<Tree, InsertionPoint>();
  private readonly listed = new Set<TreeEntry>();
  private readonly renamed = new Set<DirectoryEntry>();
  private added = 0;
  /** Rows with content whose file is not there. It may have moved. */
  private lost: TreeRow[] = [];

  constructor(
    private readonly editable: EditableTree,
    private readonly mismatches: DirectoryMismatches,
    private readonly context: TreeContext,
  ) {}

  async revise(root: Tree): Promise<string> {
    const { rows } = this.editable;
    await this.reviseRows(root, { rows, indent: rows[0]?.indent ?? '', owners: [] });
    this.lost = goneWithContent(rows).slice(0, MOST_FOLLOWED);
    for (const [tree, point] of this.insertionPoints) await this.addTo(tree, point);
    // A tree of nothing but "..." would check nothing.
    if (rows.every((row) => row.isGone || isEllipsis(row))) for (const row of rows) row.isGone = true;
    return printEditableTree(this.editable);
  }

  private async reviseRows(tree: Tree, point: InsertionPoint): Promise<void> {
    this.insertionPoints.set(tree, point);
    for (const row of point.rows) if (!isEllipsis(row)) await this.reviseOne(tree, row, point);
  }

  private async reviseOne(from: Tree, row: TreeRow, point: InsertionPoint): Promise<void> {
    this.nestBelowPattern(row);
    const trees = [from, ...row.entries.map(({ children }) => children!)];
    const depth = row.entries.findIndex((entry, i) => {
      const mismatched = this.mismatches.get(trees[i]!)?.found;
      return !mismatched?.has(entry) || mismatched.get(entry)?.kind !== 'directory' || i === row.entries.length - 1;
    });
    const [entry, mismatch] = [row.entries[depth]!, this.mismatches.get(trees[depth]!)];
    if (mismatch?.found.has(entry)) {
      const isLast = depth === row.entries.length - 1;
      const found = mismatch.found.get(entry) ?? (isLast ? this.rename(row, entry, mismatch.spare) : undefined);
      for (const owner of point.owners) owner.typed.whole = undefined;
      row.isGone = !found || !isLast || (found.kind !== 'directory' && this.listed.has(entry));
      if (row.isGone) return;
      await this.reviseFound(row, entry, join(mismatch.directory, found!.name), found!, point);
    }
    const names = namesOf(new Label(row.name));
    row.entries.forEach((one, i) => {
      this.listed.add(one);
      if (i === 0 || !this.mismatches.has(trees[i]!)) return;
      const known = this.insertionPoints.get(trees[i]!);
      // A variable may stand for several names.
      const after = row.entries.length - i;
      const prefix = after < names.length ? pathOf(names.slice(0, -after)) : undefined;
      const literal = pathOf(
        row.entries.slice(0, i).map(({ name }) => [this.context.escaping.variables.escape(name.source)]),
      );
      const isRight = prefix && names.slice(-after).every((name) => !joinPlaceholders(name).includes('$'));
      if (!known || known.beside)
        this.insertionPoints.set(trees[i]!, { ...point, beside: { row, prefix: isRight ? prefix : literal } });
    });
  }

  private async reviseFound(
    row: TreeRow,
    entry: TreeEntry,
    relative: string,
    found: DirectoryEntry,
    point: InsertionPoint,
  ): Promise<void> {
    await reviseRow(this.context, row, entry, relative, found);
    if (found.kind !== 'directory') return;
    const indent = row.children?.[0]?.indent ?? row.indent + this.editable.step;
    if (!entry.children) row.children = await this.rowsFor(relative, await this.list(relative), indent);
    else await this.reviseRows(entry.children, { rows: row.children ?? [], indent, owners: [...point.owners, row] });
  }

  /** Each path with a placeholder stands for a directory of its own, so what else is in that must be listed below it. */
  private nestBelowPattern(row: TreeRow): void {
    const at = row.entries
      .slice(0, -1)
      .findIndex(({ name, children }) => name.literal === undefined && this.mismatches.has(children!));
    const label = new Label(row.name);
    const names = at < 0 ? [] : namesOf(label);
    if (names.length !== row.entries.length) return;
    const step = this.editable.step;
    const shift = (one: TreeRow): TreeRow => ({
      ...one,
      indent: one.indent + step,
      children: one.children?.map(shift),
      typed: isEllipsis(one) ? { name: '...' } : {},
    });
    const tail = pathOf(names.slice(at + 1));
    label.rename(label.name.endsWith('/') ? tail : tail.with(-1, (tail.at(-1) as string).slice(0, -1)));
    const child = { ...shift(row), lead: [], name: label.parts, entries: row.entries.slice(at + 1) };
    const parent = { ...newRow(row.indent, pathOf(names.slice(0, at + 1))), lead: row.lead, content: undefined };
    Object.assign(row, parent, { children: [child], entries: row.entries.slice(0, at + 1) });
  }

  /** A file whose name has changed around its placeholder keeps that. */
  private rename(row: TreeRow, entry: TreeEntry, spare: DirectoryEntry[]): DirectoryEntry | undefined {
    if (entry.name.literal !== undefined || entry.children) return undefined;
    const { escaping } = this.context;
    const label = new Label(row.name);
    const names = namesOf(label);
    const similarity = similarityTo(names.at(-1)!);
    const likely = spare.filter((one) => one.kind === 'file' && !this.renamed.has(one) && similarity(one.name) > 0);
    for (const found of likely.sort((a, b) => similarity(b.name) - similarity(a.name)).slice(0, 20)) {
      const name = reviseText(names.at(-1)!, found.name, escaping);
      if (new Pattern(expandParts(name, escaping.variables)).literal !== undefined) continue;
      label.rename([...pathOf(names.slice(0, -1)), ...name]);
      relabel(row, label);
      this.renamed.add(found);
      return found;
    }
    return undefined;
  }

  private async addTo(tree: Tree, point: InsertionPoint): Promise<void> {
    const mismatch = this.mismatches.get(tree);
    if (!mismatch) return;
    const { directory, found, paired, spare } = mismatch;
    const unlisted = [...found].flatMap(([entry, one]) => (one && !this.listed.has(entry) ? [one] : []));
    const isBare = !tree.entries.some((entry) => this.listed.has(entry)) && unlisted.length === 0;
    const showsOthers = this.context.exact ? isBare : [...found.values()].includes(undefined);
    const others =
      this.context.exact && !tree.open
        ? spare
        : showsOthers
          ? (await this.list(directory)).filter(({ name }) => !paired.has(name))
          : [];
    const taken = new Set([...this.renamed].filter((one) => spare.includes(one)).map(({ name }) => name));
    const entries = [...unlisted, ...others.filter(({ name }) => !taken.has(name))].sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    if (entries.length === 0) return;
    insert(point, await this.rowsFor(directory, entries, point.indent, point.beside?.prefix));
    for (const owner of point.owners) owner.typed.whole = undefined;
    const owner = point.owners.at(-1);
    if (!owner || owner.children) return;
    owner.children = point.rows;
    owner.typed.rest = undefined;
  }

  private list(directory: string): Promise<DirectoryEntry[]> {
    return listBelow(this.context.root, directory, this.context.ignores);
  }

  private async rowsFor(
    directory: string,
    entries: DirectoryEntry[],
    indent: string,
    prefix?: Part[],
  ): Promise<TreeRow[]> {
    const rows: TreeRow[] = [];
    for (const entry of entries) {
      if (++this.added > MOST_ADDED_TO_CONTAINED && !this.context.exact)
        return [...rows, { ...newRow(indent, ['...']), typed: { name: '...' } }];
      if (this.added > limits.treeEntries)
        throw cannotHold(
          'The tree',
          `it has more than ${count(limits.treeEntries, 'entry', 'entries')}`,
          USE_A_SNAPSHOT,
        );
      const relative = join(directory, entry.name);
      const row = await rowFor(this.context, relative, entry, indent, prefix);
      if (entry.kind === 'file') await takeOverContent(this.context, row, relative, this.lost);
      if (entry.kind === 'directory')
        row.children = await this.rowsFor(relative, await this.list(relative), indent + this.editable.step);
      rows.push(row);
    }
    return rows;
  }
}

async function holds(typed: string, context: TreeContext): Promise<boolean> {
  try {
    const tree = parseTree({ typed, variables: context.escaping.variables }, 'assert');
    return (await matchTree(context.root, tree, context)).distance === 0;
  } catch (error) {
    if (!(error instanceof FsUsageError) || error instanceof LibraryError) throw error;
    return false;
  }
}

export async function acceptTree(
  typed: TypedTree,
  mismatches: DirectoryMismatches,
  context: TreeContext,
): Promise<string> {
  const revise = (expandAliases: boolean): Promise<string> =>
    new TreeReviser(editableTreeOf(typed, expandAliases), mismatches, context).revise(typed.tree);
  const revised = await revise(false);
  // What an anchor marks may have changed in one place and not in the other.
  return !/[-:[,] +\*/.test(typed.lifted.text) || (await holds(revised, context)) ? revised : revise(true);
}
