// A filter in the target refuses what it hides, which a sync must know before its first change.
import { FsUsageError } from '../../../util/errors';
import { join, lineage, relativeTo } from '../../../filesystem/paths';
import type { ResolvedTarget } from '../../../undo/targets';
import { label, type Location } from '../../../workspace/location';
import { entryIn, type Changes } from './changes';

/** `resolvedTargets` has each highest entry that is to be written. What is below one goes the same way through the layers. */
export async function refuseHidden(
  to: Location,
  { written }: Changes,
  resolvedTargets: Map<string, ResolvedTarget>,
): Promise<void> {
  if (![...resolvedTargets.values()].some(({ trail }) => trail.some(({ fs }) => fs.hides))) return;
  for (const { relative, kind } of written.values()) {
    const top = lineage(relative).find((at) => resolvedTargets.has(at))!;
    const { trail, underlying } = resolvedTargets.get(top)!;
    const rest = top === '' ? relative : relativeTo(top, relative);
    const present = rest === '' ? (await underlying.fs.stat(underlying.path))?.kind : undefined;
    const hidden = [kind, present].find(
      (one) => one && trail.some(({ fs, path }) => fs.hides?.(join(path, rest), one)),
    );
    if (!hidden) continue;
    throw new FsUsageError(
      `Cannot sync to ${label(to)}: the filter hides ${hidden === kind ? '' : `the ${hidden} `}${label(entryIn(to, relative))}, where a ${kind} is to be. ` +
        'Nothing was changed. To leave it out of the sync, use: I ignore files matching "…"',
    );
  }
}
