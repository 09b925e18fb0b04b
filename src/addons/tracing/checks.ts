import { remembered } from '../../core/util/lazy';
import { count, quote, visible } from '../../core/util/words';
import { isWithin } from '../../core/filesystem/paths';
import { realEntryPath, realPath } from '../../core/filesystem/paths/links';
import { failure } from '../../core/match/report/failure';
import { resolveOne } from '../../core/steps/finding/one';
import { label, type Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { recordOfAccesses, throughHardLinks } from './accesses';
import type { Deed } from './system-calls';
import type { TracedEvent } from './trace';
import { readTraces } from './traces';

const WORDS: Record<Deed, string> = {
  read: 'read',
  opened: 'opened for writing',
  written: 'written',
  made: 'made',
  removed: 'removed',
  renamed: 'put there by a rename',
  linked: 'made as a hard link',
  attributes: 'given another mode, owner or time',
};

interface Change {
  path: string;
  what: string;
  event: TracedEvent;
}

/** A rename changes two entries. */
function changesAmong(events: TracedEvent[]): Change[] {
  return throughHardLinks(events).flatMap((event) => {
    const { deed, path, from } = event;
    if (deed === 'read') return [];
    return [
      ...(deed === 'renamed' ? [{ path: from!, what: 'renamed away', event }] : []),
      { path, what: WORDS[deed], event },
    ];
  });
}

/** One line for each path and program. */
function describe(changes: Change[], show: (path: string) => string): string[] {
  const lines = new Map<string, { path: string; by: string; deeds: Set<string> }>();
  for (const { path, what, event } of changes)
    remembered(lines, `${path}\0${event.by}`, () => ({ path, by: event.by, deeds: new Set<string>() })).deeds.add(what);
  return [...lines.values()].map(({ path, by, deeds }) => {
    if (deeds.has(WORDS.written)) deeds.delete(WORDS.opened);
    return `  ${show(path)}: ${[...deeds].join(', ')} by ${by}`;
  });
}

export async function assertNothingOutside(workspace: Workspace, places: Location[]): Promise<void> {
  const { events, gaps } = await readTraces(workspace);
  const allowed: string[] = [];
  for (const place of places) allowed.push(await realPath(place.fs, (await resolveOne(place)).path));
  const shown = places.map((place) => (place.typed === '.' ? 'the working directory' : label(place))).join(' and ');
  const outside = changesAmong(events).filter(({ path }) => !allowed.some((directory) => isWithin(directory, path)));
  const paths = new Set(outside.map(({ path }) => path));
  if (paths.size > 0)
    throw failure(
      `${count(paths.size, 'entry was', 'entries were')} changed outside ${shown}`,
      describe(outside, visible),
      [`Allowed: ${allowed.map(visible).join(', ')}`],
    );
  if (gaps.length > 0) throw failure(`It cannot be shown that nothing was written outside ${shown}`, gaps);
}

export async function assertReplacedAtomically(given: Location): Promise<void> {
  const record = await readTraces(given.workspace);
  const at = await resolveOne(given);
  // Through a link, a program may replace either the link or its file.
  const names = [await realPath(at.fs, at.path), await realEntryPath(at.fs, at.path)] as const;
  const changes = changesAmong(record.events).filter(({ path, event }) =>
    event.deed === 'renamed'
      ? names.some((name) => isWithin(path, name))
      : event.deed !== 'attributes' && names.includes(path),
  );
  const isRenameOnto = ({ what }: Change): boolean => what === WORDS.renamed;
  const others = changes.filter((change) => !isRenameOnto(change));
  const show = (path: string): string => (names.includes(path) ? label(at) : quote(path));
  if (others.length > 0)
    throw failure(`${label(at)} was not replaced atomically`, describe(others, show), [
      'For a moment it was missing, or not whole. Write a file beside it, and rename that onto it.',
    ]);
  if (!changes.some(({ event }) => !event.isUnsure) || (await at.fs.stat(names[0]))?.kind !== 'file') {
    const written = await recordOfAccesses(at.workspace, record, 'write');
    throw failure(`No traced command replaced a file ${label(at)}`, [...(await written.instead(at)), ...record.gaps]);
  }
  if (record.gaps.length > 0)
    throw failure(`${label(at)} cannot be shown to have been written only by a rename`, record.gaps);
}
