import type { WalkEntry } from '../../filesystem/traversal/walk';
import { listNames } from '../../match/report/missing';
import { below, type Location } from '../../workspace/location';
import { leadsToDirectory } from './finder';

export function linksAmong(root: Location, entries: WalkEntry[]): Location[] {
  return entries.filter(({ kind }) => kind === 'symlink').map(({ relative }) => below(root, relative));
}

/** Warns that a check which passed by finding nothing did not enter these links. `check` names it. */
export async function warnOfSkippedLinks(check: string, links: Iterable<Location>): Promise<void> {
  const skipped: Location[] = [];
  for (const link of links) if (await leadsToDirectory(link).catch(() => false)) skipped.push(link);
  skipped[0]?.workspace.settings.warnOnce(
    `Warning: ${check} does not look inside ${skipped.length === 1 ? 'this link to a directory' : 'these links to directories'}: ` +
      `${listNames(skipped.map(({ typed }) => typed))}. A path that starts with a link is followed.`,
  );
}
