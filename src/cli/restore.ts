import { filesWithin } from '../core/filesystem/machine/trees';
import { FsUsageError } from '../core/util/errors';
import { count, quote, visible } from '../core/util/words';
import { runStart } from '../core/filesystem/machine/run-start';
import { fromNative, join, lineage, resolve, toNative } from '../core/filesystem/paths';
import { DISPLACED, runFoldersIn, RUNS_KEPT } from '../core/undo/displaced-folders';
import { findBackups, readLeftover, type Findings, type Leftover } from '../core/undo/leftovers';
import { isOwnerRunning, ownerOf } from '../core/undo/owners';
import { exists, listEntries } from '../core/undo/private-directory';
import { restoreBackups, type PlacedBackup } from '../core/undo/restore';

const OTHERS_SHOWN = 10;

const commandFor = ({ folder }: Leftover): string => `npx cucumber-fs restore ${quote(toNative(folder))}`;
const isOurs = (leftover: Leftover): leftover is PlacedBackup => leftover.projectNow !== undefined;

async function restoreAll(backups: PlacedBackup[]): Promise<string[]> {
  const { restored, problems, displacedTo } = await restoreBackups(backups);
  if (problems.length > 0) process.exitCode = 1;
  return [
    ...[...new Set(restored)].map((path) => `Put back ${visible(path)}`),
    ...problems,
    ...[...displacedTo].map((folder) => `What stood in the way is kept in ${folder}`),
  ];
}

function describeInUse(leftover: Leftover): string {
  const { folder, changes } = leftover;
  const held = `Process ${ownerOf(folder)} has ${count(changes.length, 'change')} to undo in this project`;
  return isOwnerRunning(folder) === 'yes'
    ? `${held}, and is still running.`
    : `${held}, and seems to be running. If that process is no test run, use: ${commandFor(leftover)}`;
}

function describeOther(leftover: Leftover): string {
  const { project, changes } = leftover;
  const what = `${count(changes.length, 'change')} in ${quote(toNative(project))}`;
  return exists(project)
    ? `  ${what}. Run restore there.`
    : `  ${what}, which is gone. If this is that project, use: ${commandFor(leftover)}`;
}

function describeSearch({ roots, abandoned }: Findings): string[] {
  // The likeliest to be this project under an earlier name come first.
  const others = abandoned.toSorted((a, b) => Number(exists(a.project)) - Number(exists(b.project)));
  return [
    `Nothing to restore for this project, ${quote(runStart())}. Looked in:`,
    ...roots.map((root) => `  ${visible(toNative(root))}`),
    'For backups elsewhere, set TMPDIR or CUCUMBER_FS_BACKUPS as that run had it, or name their folder.',
    ...(others.length > 0 ? ['Other projects have backups:', ...others.slice(0, OTHERS_SHOWN).map(describeOther)] : []),
    ...(others.length > OTHERS_SHOWN ? [`  and ${others.length - OTHERS_SHOWN} more`] : []),
  ];
}

/** With its newest files. */
function describeRun(folder: string): string[] {
  const files = filesWithin(folder).sort((a, b) => b.modified! - a.modified!);
  const shown = files
    .slice(0, OTHERS_SHOWN)
    .map(({ path }) => `    ${visible(toNative(path).slice(toNative(folder).length + 1))}`);
  const more = files.length > OTHERS_SHOWN ? [`    and ${files.length - OTHERS_SHOWN} more`] : [];
  return [`  ${visible(toNative(folder))}`, ...shown, ...more];
}

function describeDisplaced({ roots }: Findings): string[] {
  const all = roots.map((root) => join(root, DISPLACED)).filter((folder) => listEntries(folder).length > 0);
  const ours = all.flatMap((folder) => lineage(fromNative(runStart())).flatMap((at) => runFoldersIn(folder, at)));
  if (all.length === 0) return [];
  return [
    ours.length > 0
      ? `Files that clean-up or an update displaced, from the last ${RUNS_KEPT} runs that had any, newest first:`
      : 'Files that clean-up or an update displaced in other projects:',
    ...(ours.length > 0 ? ours.flatMap(describeRun) : all.map((folder) => `  ${visible(toNative(folder))}`)),
  ];
}

async function restoreProject(): Promise<string[]> {
  const findings = findBackups();
  const ours = findings.abandoned.filter(isOurs);
  return [
    ...(ours.length === 0 ? describeSearch(findings) : await restoreAll(ours)),
    // A run that was waited for has ended meanwhile.
    ...findings.inUse.filter((leftover) => isOurs(leftover) && exists(leftover.folder)).map(describeInUse),
    ...findings.damaged.map(({ folder, reason }) => `The index in ${toNative(folder)} cannot be read: ${reason}`),
    ...describeDisplaced(findings),
  ];
}

function restoreFolder(typed: string): Promise<string[]> {
  const here = fromNative(runStart());
  const leftover = exists(resolve(here, `${typed}/index.jsonl`)) && readLeftover(resolve(here, typed));
  if (!leftover) throw new FsUsageError(`${quote(typed)} is not a backup folder: it has no index.jsonl.`);
  const { folder, failed, project, projectNow } = leftover;
  if (!failed && isOwnerRunning(folder) === 'yes')
    throw new FsUsageError(`Process ${ownerOf(folder)} is still running, and will undo these changes itself.`);
  return restoreAll([{ ...leftover, projectNow: projectNow ?? (exists(project) ? project : here) }]);
}

export function restore(folder?: string): Promise<string[]> {
  return folder === undefined ? restoreProject() : restoreFolder(folder);
}
