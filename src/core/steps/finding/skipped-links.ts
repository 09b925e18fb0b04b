import type { WalkEntry } from '../../filesystem/traversal/walk';
import { listNames } from '../../match/report/missing';
import { below, type Location } from '../../workspace/location';
import { leadsToDirectory } from './finder';

export function linksAmong(root: Location, entries: WalkEntry[]): Location[] {
  return entries.filter(({ kind }) => kind === 'symlink').map(({ relative }) => below(root, relative));
}

const LEAVE_OUT = 'Check each directory beside it by itself, or delete the link first.';

/** Warns that a check which passed by finding nothing did not enter these links. `check` names it. */
export async function warnOfSkippedLinks(check: string, links: Iterable<Location>, way = LEAVE_OUT): Promise<void> {
  const skipped: Location[] = [];
  for (const link of links) if (await leadsToDirectory(link).catch(() => false)) skipped.push(link);
  skipped[0]?.workspace.warn(
    `${check} does not look inside ${skipped.length === 1 ? 'this link to a directory' : 'these links to directories'}: ` +
      `${listNames(skipped.map(({ typed }) => typed))}. A path that starts with a link is followed. ${way}`,
  );
}
