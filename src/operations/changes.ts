import { FsUsageError } from '../base/errors';
import { count, quote, suggest, visible } from '../base/words';
import { fromNative, lineage } from '../filesystems/paths';
import { AS_CHANGE, countDifferences, describeDifferences, pathOf } from '../report/differences';
import { failure, indented } from '../report/failure';
import { BACKSLASH_NOTE } from '../report/missing';
import type { Comparison, Difference } from '../tree/differences';
import { MemoryOfFiles } from '../tree/memory-of-files';
import { label, type Location } from '../workspace/location';
import type { Workspace } from '../workspace/workspace';
import { ignoredIn } from './ignoring';
import { existingDirectory, rootAt } from './inspect';

const CHANGE_KINDS = ['added', 'modified', 'removed'] as const;

export type FileChange = readonly [change: (typeof CHANGE_KINDS)[number], path: string];

class Remembered {
  last?: { at: Location; memory: MemoryOfFiles };
}

/** Notes what the directory holds now. It replaces what was remembered before. */
export async function rememberFiles(at: Location): Promise<void> {
  await existingDirectory(at);
  at.workspace.state(Remembered).last = {
    at,
    memory: await MemoryOfFiles.take(await rootAt(at), ignoredIn(at.workspace).ignores),
  };
}

async function changesSince(workspace: Workspace): Promise<Comparison & { at: Location }> {
  const { last } = workspace.state(Remembered);
  if (!last)
    throw new FsUsageError(
      'Nothing is remembered in this scenario. Put "Given I remember the files" before the change.',
    );
  const { ignores, foldLineEndings } = ignoredIn(workspace);
  return { at: last.at, ...(await last.memory.compareWith(await rootAt(last.at), { ignores, foldLineEndings })) };
}

/** Nothing was added, removed or changed in content, kind or permission since `rememberFiles`. */
export async function assertUnchanged(workspace: Workspace): Promise<void> {
  const { at, differences: all, matched } = await changesSince(workspace);
  // A directory that came or went with its content is no change of its own.
  const parents = new Set(all.flatMap(({ directory }) => lineage(directory)));
  const differences = all.filter((one) => !(['missing', 'unexpected'].includes(one.type) && parents.has(pathOf(one))));
  if (differences.length === 0) return;
  const comparison = { differences, matched };
  throw failure(
    `Files in ${label(at)} have changed (${countDifferences(comparison)})`,
    await describeDifferences(comparison, AS_CHANGE),
  );
}

/** Undefined for a directory's own change. */
function changeOf(difference: Difference): FileChange[0] | undefined {
  if (difference.type === 'kind')
    return difference.expected === 'directory' ? 'added' : difference.actual === 'directory' ? 'removed' : 'modified';
  if (difference.isDirectory) return undefined;
  return difference.type === 'missing' ? 'removed' : difference.type === 'unexpected' ? 'added' : 'modified';
}

function readRows(rows: readonly (readonly string[])[]): Map<string, string> {
  const expected = new Map<string, string>();
  rows.forEach((row, i) => {
    const refuse = (problem: string): never => {
      throw new FsUsageError(`Row ${i + 1} of the table: ${problem}`);
    };
    if (row.length !== 2) refuse(`it has ${count(row.length, 'cell')}. Write two: | added | path/to/file |`);
    const [change, typed] = row as [string, string];
    const path = fromNative(typed).replace(/^(\.\/)+/, '');
    if (!(CHANGE_KINDS as readonly string[]).includes(change))
      refuse(`${quote(change)} is not a change, and the table has no header. ${suggest(change, CHANGE_KINDS)}`);
    if (path === '') refuse('its path is empty.');
    if (expected.has(path)) refuse(`${quote(path)} is listed twice.`);
    expected.set(path, change);
  });
  return expected;
}

/** Exactly these files and links changed since `rememberFiles`. Paths are relative to the remembered directory. */
export async function assertChanges(workspace: Workspace, changes: readonly FileChange[]): Promise<void> {
  const expected = readRows(changes);
  const { at, differences } = await changesSince(workspace);
  const actual = new Map(differences.flatMap((one) => (changeOf(one) ? [[pathOf(one), changeOf(one)!] as const] : [])));
  const unforeseen = differences.filter((one) => changeOf(one) && changeOf(one) !== expected.get(pathOf(one)));
  const unmet = [...expected].filter(([path, change]) => actual.get(path) !== change);
  if (unforeseen.length === 0 && unmet.length === 0) return;

  const cell = (path: string): string => visible(workspace.variables.escape(path).replace(/[\\|]/g, '\\$&'));
  const rows = [...actual]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, change]) => `| ${change.padEnd(8)} | ${cell(path)} |`);
  throw failure(
    `The changes in ${label(at)} are not the expected ones`,
    unmet.map(
      ([path, change]) =>
        `${quote(path)} was ${actual.get(path) ?? 'not changed'}, expected ${change}${path.includes('\\') ? ` (${BACKSLASH_NOTE})` : ''}`,
    ),
    unforeseen.length > 0
      ? ['Not in the table:', ...(await describeDifferences({ differences: unforeseen, matched: 0 }, AS_CHANGE))]
      : undefined,
    rows.length > 0
      ? { lines: ['To accept what happened, use:', ...indented(rows)], attachAs: 'actual changes', verbatim: true }
      : undefined,
  );
}
