// The directories that a scenario has remembered.
import { FsUsageError } from '../../util/errors';
import type { Text } from '../../util/variables';
import { listNames } from '../../match/report/missing';
import { RememberedFiles } from '../../match/tree/remembered-files';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { existingDirectory, rootAt } from '../finding/inspect';
import { resolveOne } from '../finding/one';
import { linksAmong, warnOfSkippedLinks } from '../finding/skipped-links';
import { ignoredIn } from './ignoring';

export interface Memory {
  at: Location;
  files: RememberedFiles;
  isChecked?: boolean;
}

/** Without either, the last memory is meant. */
export interface WhichMemory {
  directory?: Text;
  fs?: string;
}

const OF_ONE_DIRECTORY = / files in ".* should have (?:changed|been rewritten)/;
const isSame = (a: Location, b: Location): boolean => a.fs === b.fs && a.path === b.path;

const unchecked = ({ at }: Memory, last: Location): string =>
  `remembering ${label(last)} ${isSame(at, last) ? 'replaces' : 'hides'} the memory of ${label(at)}, which no step has checked. ` +
  (isSame(at, last)
    ? 'Check that first, or leave it out.'
    : `Leave it out, or check it:\n  Then no files in ${label(at)} should have changed`);

class Memories {
  all: Memory[] = [];
}

/**
 * Notes what the directory holds now. It replaces an earlier memory of the same directory.
 *
 * @example
 * await rememberFiles(workspace.locate('dist'));
 */
export async function rememberFiles(given: Location): Promise<void> {
  const at = await resolveOne(given);
  const { workspace } = at;
  await existingDirectory(at);
  const files = await RememberedFiles.take(await rootAt(at), ignoredIn(workspace).ignores);
  if (workspace.mayStillRun(/ rewritten/)) await files.untilClockHasTicked();
  const memories = workspace.state(Memories);
  const earlier = memories.all;
  memories.all = [...earlier.filter((one) => !isSame(one.at, at)), { at, files }];
  for (const one of earlier.filter(({ isChecked }) => !isChecked)) {
    if (isSame(one.at, at) || !workspace.mayStillRun(OF_ONE_DIRECTORY)) workspace.warn(unchecked(one, at));
    else if (one === earlier.at(-1))
      workspace.warnings.atEnd((hasFailed) => (hasFailed || one.isChecked ? [] : [unchecked(one, at)]));
  }
}

export async function recall(workspace: Workspace, { directory, fs }: WhichMemory): Promise<Memory> {
  const { all } = workspace.state(Memories);
  const at = directory === undefined ? undefined : await resolveOne(workspace.locate(directory, fs));
  const memory = all.findLast((one) => (at ? isSame(one.at, at) : fs === undefined || one.at.fs === workspace.fs(fs)));
  if (memory) return Object.assign(memory, { isChecked: true });
  const step = `"Given I remember the files"`;
  if (all.length === 0)
    throw new FsUsageError(`Nothing is remembered in this scenario. Put ${step} before the change.`);
  const wanted = label(at ?? { typed: '.', fsName: fs });
  throw new FsUsageError(
    `${wanted} is not remembered, only ${listNames(all.map((one) => label(one.at)))}. Before the change, write:\n  Given I remember the files in ${wanted}`,
  );
}

/** For a check that has passed. */
export function warnOfUnwatchedLinks({ at, files }: Memory): Promise<void> {
  const { ignores } = ignoredIn(at.workspace);
  const watched = files.entries.filter(({ relative }) => !ignores?.(relative, false));
  const way = 'To leave one out, write: I ignore files matching "…"';
  return warnOfSkippedLinks(`the check for changes in ${label(at)}`, linksAmong(at, watched), way);
}
