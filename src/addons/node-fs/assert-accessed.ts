// `should have been read` and `written`, over the record of `nodeFs` or that of traced commands.
import { FsUsageError } from '../../core/util/errors';
import { unexpanded } from '../../core/util/variables';
import { extrasOf } from '../../core/filesystem/extras';
import { isWithin, relativeTo } from '../../core/filesystem/paths';
import { realPath, statFollowing } from '../../core/filesystem/paths/links';
import type { Ambiguity } from '../../core/match/readings';
import { pathReadings } from '../../core/match/glob/path';
import { leadsTo } from '../../core/match/glob/routes';
import { failure } from '../../core/match/report/failure';
import { readAs, waysToWrite } from '../../core/match/report/readings';
import { below, label, type Location } from '../../core/workspace/location';
import type { Found } from '../../core/steps/finding/finder';
import { entriesForbiddenBy } from '../../core/steps/finding/forbidden';
import { resolveOne } from '../../core/steps/finding/one';
import { missingError } from '../../core/steps/finding/inspect';
import { nodeFsRecord } from './access-record';
import type { Action } from './conditions';
import { DiskRecord, VERBS, type AccessRecord } from './disk-record';

type Candidate = Pick<Found, 'at' | 'ambiguities'> & Partial<Found>;

/** Every entry that the path could mean, literally or as a glob, among those that exist or were accessed. */
async function candidatesOf(at: Location, accessed: string[]): Promise<Candidate[]> {
  const candidates: Candidate[] = await entriesForbiddenBy(at);
  for (const { value: routes, ambiguities } of at.written === undefined ? [] : pathReadings(unexpanded(at.written))) {
    for (const route of routes) {
      const base = at.workspace.locateLiterally(route.base, at.fsName);
      const real = await realPath(base.fs, base.path);
      const inside = accessed
        .filter((path) => path !== real && isWithin(real, path))
        .map((path) => relativeTo(real, path));
      for (const relative of inside)
        if (leadsTo(route, relative)) candidates.push({ at: below(base, relative), ambiguities });
    }
  }
  return at.patterned ? candidates : [{ at, ambiguities: [] }, ...candidates];
}

/** Leaves out the usual hint for a glob of files, whose step asserts that no such files exist. */
function waysToWriteHere(ambiguities: Ambiguity[]): string[] {
  return waysToWrite(
    ambiguities.map((ambiguity) => ({
      ...ambiguity,
      ways: ambiguity.ways.filter(([meaning]) => meaning !== 'a glob, of files only'),
    })),
  );
}

/** A directory has no content of its own, so it would always pass. It may be gone by now. */
async function refuseDirectory(at: Location, accessed: string[], verb: string): Promise<void> {
  const real = await realPath(at.fs, at.path);
  const kind = (await at.fs.stat(real))?.kind;
  if (kind ? kind !== 'directory' : !accessed.some((path) => isWithin(real, path))) return;
  const files = label({ typed: `${at.typed.replace(/\/+$/, '')}/**`, fsName: at.fsName });
  throw new FsUsageError(
    `${label(at)} ${kind ? 'is' : 'was'} a directory, and only files are ${verb}, so this would check nothing. ` +
      `For the files in it, write: file ${files} should not have been ${verb}`,
  );
}

async function assertNotAccessed(at: Location, record: AccessRecord, verb: string): Promise<void> {
  const accessed = record.names().sort();
  const candidates = await candidatesOf(at, accessed);
  for (const { at: one, ambiguities } of candidates) {
    const how = await record.how(one);
    if (how !== undefined)
      throw failure(
        `${label(one)} ${how}, and should not have been${readAs(ambiguities)}`,
        waysToWriteHere(ambiguities),
      );
  }
  const named = candidates.filter(({ ambiguities }) => ambiguities.length === 0);
  if (named[0] && (!at.patterned || named.every(({ kind }) => kind === 'directory')))
    await refuseDirectory(named[0].at, accessed, verb);
  if (record.gaps.length > 0) throw failure(`${label(at)} cannot be shown not to have been ${verb}`, record.gaps);
  if (verb === VERBS.write) return;
  // A file that is not there is never read, so a misspelt name would pass.
  if (candidates.some(({ kind, ambiguities }) => kind === 'file' && ambiguities[0]?.readAs === 'as a glob')) return;
  const one = await resolveOne(at);
  if (!(await statFollowing(one.fs, one.path))) throw await missingError(one);
}

async function recordOf({ workspace, fs, fsName }: Location, action: Action): Promise<AccessRecord> {
  if (!extrasOf(fs).native) return nodeFsRecord(workspace.filesystems.get(fsName), fsName, action);
  const { read } = workspace.state(DiskRecord);
  if (read) return read(action);
  throw new FsUsageError(
    'This step does not work on the plain disk, unless commands are traced. Before they run, write:\n  Given commands are traced\n' +
      'For code in this process, name another filesystem, as with in "mem" fs, and hand the code workspace.nodeFs("mem").',
  );
}

/**
 * The code under test, or a traced command, did, or with `not` did not, read or write the file's content.
 *
 * @example
 * workspace.nodeFs('mem').readFileSync('run.sh');
 * await assertAccessed(workspace.locate('run.sh', 'mem'), 'read');
 */
export async function assertAccessed(given: Location, action: Action, { not = false } = {}): Promise<void> {
  const record = await recordOf(given, action);
  if (not) return assertNotAccessed(given, record, VERBS[action]);
  const at = await resolveOne(given);
  if (await record.has(at)) return;
  throw failure(`${label(at)} was not ${VERBS[action]} by ${record.actor}`, [
    ...(await record.instead(at)),
    ...record.gaps,
  ]);
}
