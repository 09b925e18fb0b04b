// Answers `should have been read` and `written` from traces.
import { isWithin, relativeTo, resolve } from '../../core/filesystem/paths';
import { realEntryPath, realPath } from '../../core/filesystem/paths/links';
import { listNames } from '../../core/match/report/missing';
import { label, type Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import type { Action } from '../node-fs/conditions';
import { VERBS, type AccessRecord } from '../node-fs/disk-record';
import { ReadNames } from '../node-fs/read-names';
import type { TracedEvent, TraceRecord } from './trace';

/** After these the path has other content. A rename of a directory gives that to all that is in it. */
const writes = ({ deed }: TracedEvent): boolean => deed === 'written' || deed === 'renamed' || deed === 'linked';

/** The other names that the files which were read have had. */
function namesOfRead(events: TracedEvent[]): Set<string> {
  const names = new ReadNames();
  for (const { deed, path, from } of events) {
    if (deed === 'read') names.read(path);
    else if (deed === 'removed') names.removed(path);
    else if (deed === 'linked') names.linked(from!, path);
    else if (deed === 'renamed') {
      names.removed(path);
      for (const mayHoldFiles of [false, true]) names.renamed(from!, path, mayHoldFiles);
    }
  }
  return names.all;
}

/** Gives each write again for every hard link that the commands had made to its file. */
export function throughHardLinks(events: TracedEvent[]): TracedEvent[] {
  const linked = new Map<string, Set<string>>();
  const name = (path: string, names: Set<string>): unknown => linked.set(path, names.add(path));
  const unname = (path: string): unknown => linked.get(path)?.delete(path) && linked.delete(path);
  return events.flatMap((event) => {
    const { deed, path, from } = event;
    if (deed === 'removed' || deed === 'renamed') unname(path);
    if (deed === 'linked' && !linked.has(from!)) name(from!, new Set());
    if (from !== undefined && linked.has(from)) name(path, linked.get(from)!);
    if (deed === 'renamed') unname(from!);
    if (!/^(opened|written|attributes)$/.test(deed)) return event;
    return [...(linked.get(path) ?? [path])].map((one) => ({ ...event, path: one }));
  });
}

/** Among the events, one on another name of a file that has several. */
async function onHardLink({ fs }: Location, real: string, events: TracedEvent[]): Promise<TracedEvent | undefined> {
  const { kind, id, hardLinks = 1 } = (await fs.stat(real)) ?? {};
  if (kind !== 'file' || hardLinks < 2) return undefined;
  for (const event of events)
    if (event.path !== real && !event.from && (await fs.stat(event.path).catch(() => undefined))?.id === id)
      return event;
  return undefined;
}

export async function recordOfAccesses(
  workspace: Workspace,
  record: TraceRecord,
  action: Action,
): Promise<AccessRecord> {
  const verb = VERBS[action];
  const cwd = await realPath(workspace.fs(), workspace.cwd);
  const mayWrite = (event: TracedEvent): boolean => writes(event) || event.deed === 'opened' || event.deed === 'made';
  const events =
    action === 'read'
      ? record.events.filter(({ deed }) => deed === 'read')
      : throughHardLinks(record.events).filter(mayWrite);
  const sure = events.filter((event) => !event.isUnsure && (action === 'read' || writes(event)));
  const otherNames = action === 'read' ? namesOfRead(record.events) : new Set<string>();

  async function among(some: TracedEvent[], { fs }: Location, real: string): Promise<TracedEvent | undefined> {
    const moved = some.find(({ deed, path }) => deed === 'renamed' && isWithin(path, real));
    return some.find(({ path }) => path === real) ?? (moved && (await fs.stat(real)) ? moved : undefined);
  }

  return {
    actor: 'a traced command',
    gaps: record.gaps,
    names: () => [...new Set([...events.filter(({ deed }) => deed !== 'made').map(({ path }) => path), ...otherNames])],
    has: async (at) => (await among(sure, at, await realPath(at.fs, at.path))) !== undefined,
    async how(at) {
      const [real, entry] = [await realPath(at.fs, at.path), await realEntryPath(at.fs, at.path)];
      // A directory that was made has no content of its own.
      if ((await at.fs.stat(real))?.kind === 'directory') return undefined;
      const event =
        (await among(sure, at, real)) ??
        (await among(events, at, real)) ??
        events.find(
          ({ path, spelled }) => path === entry || (spelled && [entry, at.path].includes(resolve('/', spelled))),
        );
      if (event) return `was ${event.deed === 'opened' ? 'opened for writing' : verb} by ${event.by}`;
      const linked = await onHardLink(at, real, events);
      if (linked) return `was ${verb} through a hard link by ${linked.by}`;
      return otherNames.has(real) ? 'was read under an earlier or later name' : undefined;
    },
    async instead(at) {
      const opener = await among(events, at, await realPath(at.fs, at.path));
      const names = new Set(
        sure.filter(({ path }) => isWithin(cwd, path)).map(({ path }) => relativeTo(cwd, path) || '.'),
      );
      return [
        ...(opener?.deed === 'opened'
          ? [
              `${label(at)} was opened for writing by ${opener.by}, but no write was seen. One through mmap does not show.`,
            ]
          : []),
        names.size > 0
          ? `In the working directory, these were ${verb}: ${listNames([...names].sort())}`
          : `Nothing in the working directory was ${verb}.`,
      ];
    },
  };
}
