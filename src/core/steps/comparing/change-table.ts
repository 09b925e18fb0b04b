// Reads the rows of a change table, and pairs them with what changed.
import { FsUsageError } from '../../util/errors';
import { Pairing } from '../../util/pairing';
import type { Text } from '../../util/variables';
import { count, quote, suggest } from '../../util/words';
import type { Hit } from '../../match/text/captures';
import { Pattern } from '../../match/text/pattern';
import { splitNames } from '../../match/text/placeholders';
import { BACKSLASH_NOTE, listNames } from '../../match/report/missing';

export const CHANGE_KINDS = ['added', 'modified', 'removed'] as const;

export interface Row {
  change: string;
  /** As messages show it. */
  path: string;
  /** Where it has placeholders. */
  names?: Pattern[];
}

export function readRows(rows: readonly (readonly Text[])[]): Row[] {
  const plainPaths = new Set<string>();
  return rows.map((row, i) => {
    const refuse = (problem: string): never => {
      throw new FsUsageError(`Row ${i + 1} of the table: ${problem}`);
    };
    if (row.length !== 2) refuse(`it has ${count(row.length, 'cell')}. Write two: | added | path/to/file |`);
    const [{ source: change }, { parts }] = row.map(Pattern.parse) as [Pattern, Pattern];
    const names = splitNames(parts).map((name) => new Pattern(name));
    while (names.length > 1 && names[0]!.literal === '.') names.shift();
    const path = names.map(({ source }) => source).join('/');
    if (!(CHANGE_KINDS as readonly string[]).includes(change))
      refuse(`${quote(change)} is not a change, and the table has no header. ${suggest(change, CHANGE_KINDS)}`);
    if (path === '') refuse('its path is empty.');
    if (names.some(({ literal }) => literal === undefined)) return { change, path, names };
    if (plainPaths.size === plainPaths.add(path).size) refuse(`${quote(path)} is listed twice.`);
    return { change, path };
  });
}

export function fits({ path: own, names }: Row, path: string): boolean {
  const given = names && path.split('/');
  return given ? given.length === names.length && names.every((name, i) => name.matchesWhole(given[i]!)) : own === path;
}

/** Each row stands for one changed file. Gives the paths that have a row, and the rows that have no path. */
export function pairRows(
  rows: Row[],
  actual: Map<string, string>,
): { foreseen: Set<string>; unmet: Row[]; pathOf(row: Row): string | undefined } {
  const paths = [...actual.keys()];
  const positionOf = new Map(paths.map((path, position) => [path, position]));
  const pairing = new Pairing<Row>();
  const isPaired = (row: Row): boolean => {
    const positions = row.names ? [...paths.keys()] : [positionOf.get(row.path) ?? -1];
    return pairing.add(
      row,
      positions.filter((at) => actual.get(paths[at]!) === row.change && fits(row, paths[at]!)),
    );
  };
  const unmet = [...rows.filter(({ names }) => !names), ...rows.filter(({ names }) => names)].filter(
    (row) => !isPaired(row),
  );
  return {
    foreseen: new Set(paths.filter((_, position) => pairing.isTaken(position))),
    unmet,
    pathOf: (row) => paths[pairing.itemOf(row) ?? -1],
  };
}

/** What the captures have matched, where each row has its path. */
export function hitsOfRows(rows: Row[], actual: Map<string, string>, pathOf: (row: Row) => string | undefined): Hit[] {
  const plain = new Set(rows.flatMap(({ path, names }) => (names ? [] : path)));
  return rows.flatMap((row) => {
    if (!row.names?.some(({ hasCaptures }) => hasCaptures)) return [];
    const [path, isCandidate] = [
      pathOf(row)!,
      (other: string) => actual.get(other) === row.change && !plain.has(other),
    ];
    const fitting = [...actual.keys()].filter((other) => isCandidate(other) && fits(row, other));
    const hits = row.names.map((pattern, i) => ({
      pattern,
      text: path.split('/')[i]!,
      where: `the name of ${quote(path)}`,
      fitting,
    }));
    return hits.filter(({ pattern }) => pattern.hasCaptures);
  });
}

export function describeUnmet(row: Row, actual: Map<string, string>): string {
  const { change, path, names } = row;
  if (!names)
    return `${quote(path)} was ${actual.get(path) ?? 'not changed'}, expected ${change}${path.includes('\\') ? ` (${BACKSLASH_NOTE})` : ''}`;
  const others = [...actual].filter(([other]) => fits(row, other));
  const why = others.map(([other, how]) => `${other} ${how === change ? 'has another row' : `was ${how}`}`);
  return `No ${change} file fits ${quote(path)}${why.length > 0 ? ` (${listNames(why)})` : ''}`;
}
