// Changes a typed tree as little as it takes to match what is there.
import { FsUsageError, LibraryError } from '../../../../core/util/errors';
import { limits } from '../../../../core/util/limits';
import { count } from '../../../../core/util/words';
import { expandParts, Pattern } from '../../../../core/match/text/pattern';
import { joinPlaceholders, splitNames, type Part } from '../../../../core/match/text/placeholders';
import type { DirectoryEntry } from '../../../../core/filesystem/filesystem';
import { join } from '../../../../core/filesystem/paths';
import { listBelow } from '../../../../core/filesystem/traversal/walk';
import { matchTree, type Departures, type MatchOptions } from '../../../../core/match/tree/match';
import type { Tree, TreeEntry } from '../../../../core/match/tree/model';
import { parseTree, type TypedTree } from '../../../../core/match/tree/parse';
import { USE_A_SNAPSHOT } from '../doc-string';
import { likenessTo } from '../line';
import { cannotHold, compact } from '../spelling';
import { reviseText } from '../text';
import { newRow, outlineOf, printOutline, type Outline, type Row } from './outline';
import { Label, relabel, reviseRow, rowFor, takeOverContent, type Setting } from './row';

export type TreeSetting = Setting & MatchOptions;

/** Where a directory's new entries go: below its row, or beside the row whose path leads through it. */
interface Home {
  rows: Row[];
  indent: string;
  owners: Row[];
  beside?: { row: Row; prefix: Part[] };
}

// A tree that allows more is only printed, as a hint.
const MOST_ADDED_TO_CONTAINED = 1000;

const MOST_FOLLOWED = 100;

const isEllipsis = (row: Row): boolean => row.typed.name === '...';
const namesOf = (label: Label): Part[][] =>
  splitNames(label.partsOf(label.name)).filter((name) => !['', '.'].includes(joinPlaceholders(name).trim()));
const pathOf = (names: Part[][]): Part[] => compact(names.flatMap((name) => [...name, '/']));
const sortKey = ({ name }: Row): string => joinPlaceholders(name);

function goneWithContent(rows: Row[] = [], isBelowGone = false): Row[] {
  return rows.flatMap((row) => {
    const isGone = isBelowGone || row.isGone === true;
    return isGone && row.content ? [row] : goneWithContent(row.children, isGone);
  });
}

/** Rows that are in order stay so. Otherwise the new ones come last, before any `...`. */
function insert({ rows, beside }: Home, added: Row[]): void {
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
  private readonly homes = new Map<Tree, Home>();
  private readonly listed = new Set<TreeEntry>();
  private readonly renamed = new Set<DirectoryEntry>();
  private added = 0;
  /** Rows with content whose file is not there. It may have moved. */
  private lost: Row[] = [];

  constructor(
    private readonly outline: Outline,
    private readonly departures: Departures,
    private readonly setting: TreeSetting,
  ) {}

  async revise(root: Tree): Promise<string> {
    const { rows } = this.outline;
    await this.reviseRows(root, { rows, indent: rows[0]?.indent ?? '', owners: [] });
    this.lost = goneWithContent(rows).slice(0, MOST_FOLLOWED);
    for (const [tree, home] of this.homes) await this.addTo(tree, home);
    // A tree of nothing but "..." would check nothing.
    if (rows.every((row) => row.isGone || isEllipsis(row))) for (const row of rows) row.isGone = true;
    return printOutline(this.outline);
  }

  private async reviseRows(tree: Tree, home: Home): Promise<void> {
    this.homes.set(tree, home);
    for (const row of home.rows) if (!isEllipsis(row)) await this.reviseOne(tree, row, home);
  }

  private async reviseOne(from: Tree, row: Row, home: Home): Promise<void> {
    this.nestBelowPattern(row);
    const trees = [from, ...row.entries.map(({ children }) => children!)];
    const depth = row.entries.findIndex((entry, i) => {
      const departed = this.departures.get(trees[i]!)?.found;
      return !departed?.has(entry) || departed.get(entry)?.kind !== 'directory' || i === row.entries.length - 1;
    });
    const [entry, departure] = [row.entries[depth]!, this.departures.get(trees[depth]!)];
    if (departure?.found.has(entry)) {
      const isLast = depth === row.entries.length - 1;
      const found = departure.found.get(entry) ?? (isLast ? this.rename(row, entry, departure.spare) : undefined);
      for (const owner of home.owners) owner.typed.whole = undefined;
      row.isGone = !found || !isLast || (found.kind !== 'directory' && this.listed.has(entry));
      if (row.isGone) return;
      await this.reviseFound(row, entry, join(departure.directory, found!.name), found!, home);
    }
    const names = namesOf(new Label(row.name));
    row.entries.forEach((one, i) => {
      this.listed.add(one);
      if (i === 0 || !this.departures.has(trees[i]!)) return;
      const known = this.homes.get(trees[i]!);
      // A variable may stand for several names.
      const after = row.entries.length - i;
      const prefix = after < names.length ? pathOf(names.slice(0, -after)) : undefined;
      const literal = pathOf(
        row.entries.slice(0, i).map(({ name }) => [this.setting.spelling.variables.escape(name.source)]),
      );
      const isRight = prefix && names.slice(-after).every((name) => !joinPlaceholders(name).includes('$'));
      if (!known || known.beside)
        this.homes.set(trees[i]!, { ...home, beside: { row, prefix: isRight ? prefix : literal } });
    });
  }

  private async reviseFound(
    row: Row,
    entry: TreeEntry,
    relative: string,
    found: DirectoryEntry,
    home: Home,
  ): Promise<void> {
    await reviseRow(this.setting, row, entry, relative, found);
    if (found.kind !== 'directory') return;
    const indent = row.children?.[0]?.indent ?? row.indent + this.outline.step;
    if (!entry.children) row.children = await this.rowsFor(relative, await this.list(relative), indent);
    else await this.reviseRows(entry.children, { rows: row.children ?? [], indent, owners: [...home.owners, row] });
  }

  /** Each path with a placeholder stands for a directory of its own, so what else is in that must be listed below it. */
  private nestBelowPattern(row: Row): void {
    const at = row.entries
      .slice(0, -1)
      .findIndex(({ name, children }) => name.literal === undefined && this.departures.has(children!));
    const label = new Label(row.name);
    const names = at < 0 ? [] : namesOf(label);
    if (names.length !== row.entries.length) return;
    const step = this.outline.step;
    const shift = (one: Row): Row => ({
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
  private rename(row: Row, entry: TreeEntry, spare: DirectoryEntry[]): DirectoryEntry | undefined {
    if (entry.name.literal !== undefined || entry.children) return undefined;
    const { spelling } = this.setting;
    const label = new Label(row.name);
    const names = namesOf(label);
    const likeness = likenessTo(names.at(-1)!);
    const likely = spare.filter((one) => one.kind === 'file' && !this.renamed.has(one) && likeness(one.name) > 0);
    for (const found of likely.sort((a, b) => likeness(b.name) - likeness(a.name)).slice(0, 20)) {
      const name = reviseText(names.at(-1)!, found.name, spelling);
      if (new Pattern(expandParts(name, spelling.variables)).literal !== undefined) continue;
      label.rename([...pathOf(names.slice(0, -1)), ...name]);
      relabel(row, label);
      this.renamed.add(found);
      return found;
    }
    return undefined;
  }

  private async addTo(tree: Tree, home: Home): Promise<void> {
    const departure = this.departures.get(tree);
    if (!departure) return;
    const { directory, found, paired, spare } = departure;
    const unlisted = [...found].flatMap(([entry, one]) => (one && !this.listed.has(entry) ? [one] : []));
    const isBare = !tree.entries.some((entry) => this.listed.has(entry)) && unlisted.length === 0;
    const showsOthers = this.setting.exact ? isBare : [...found.values()].includes(undefined);
    const others =
      this.setting.exact && !tree.open
        ? spare
        : showsOthers
          ? (await this.list(directory)).filter(({ name }) => !paired.has(name))
          : [];
    const taken = new Set([...this.renamed].filter((one) => spare.includes(one)).map(({ name }) => name));
    const entries = [...unlisted, ...others.filter(({ name }) => !taken.has(name))].sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    if (entries.length === 0) return;
    insert(home, await this.rowsFor(directory, entries, home.indent, home.beside?.prefix));
    for (const owner of home.owners) owner.typed.whole = undefined;
    const owner = home.owners.at(-1);
    if (!owner || owner.children) return;
    owner.children = home.rows;
    owner.typed.rest = undefined;
  }

  private list(directory: string): Promise<DirectoryEntry[]> {
    return listBelow(this.setting.root, directory, this.setting.ignores);
  }

  private async rowsFor(directory: string, entries: DirectoryEntry[], indent: string, prefix?: Part[]): Promise<Row[]> {
    const rows: Row[] = [];
    for (const entry of entries) {
      if (++this.added > MOST_ADDED_TO_CONTAINED && !this.setting.exact)
        return [...rows, { ...newRow(indent, ['...']), typed: { name: '...' } }];
      if (this.added > limits.treeEntries)
        throw cannotHold(
          'The tree',
          `it has more than ${count(limits.treeEntries, 'entry', 'entries')}`,
          USE_A_SNAPSHOT,
        );
      const relative = join(directory, entry.name);
      const row = await rowFor(this.setting, relative, entry, indent, prefix);
      if (entry.kind === 'file') await takeOverContent(this.setting, row, relative, this.lost);
      if (entry.kind === 'directory')
        row.children = await this.rowsFor(relative, await this.list(relative), indent + this.outline.step);
      rows.push(row);
    }
    return rows;
  }
}

async function holds(typed: string, setting: TreeSetting): Promise<boolean> {
  try {
    const tree = parseTree({ typed, variables: setting.spelling.variables }, 'assert');
    return (await matchTree(setting.root, tree, setting)).distance === 0;
  } catch (error) {
    if (!(error instanceof FsUsageError) || error instanceof LibraryError) throw error;
    return false;
  }
}

export async function acceptTree(typed: TypedTree, departures: Departures, setting: TreeSetting): Promise<string> {
  const revise = (expandAliases: boolean): Promise<string> =>
    new TreeReviser(outlineOf(typed, expandAliases), departures, setting).revise(typed.tree);
  const revised = await revise(false);
  // What an anchor marks may have changed in one place and not in the other.
  return !/[-:[,] +\*/.test(typed.lifted.text) || (await holds(revised, setting)) ? revised : revise(true);
}
