// Faults and limits for calls through `workspace.nodeFs(name)`. They never apply to steps or to clean-up.
import { FsUsageError } from '../../core/util/errors';
import { compileIgnoreRules } from '../../core/util/ignore-rules';
import { unexpanded } from '../../core/util/variables';
import { quote, suggest } from '../../core/util/words';
import { extrasOf } from '../../core/filesystem/extras';
import { conditionsOn, type Action, type Conditions } from './conditions';
import { isWithin, relativeTo, rootOf } from '../../core/filesystem/paths';
import { realPath, statFollowing } from '../../core/filesystem/paths/links';
import { systemErrorCodes } from '../../core/filesystem/refusals/errors';
import type { Ambiguity } from '../../core/match/readings';
import { pathReadings } from '../../core/match/glob/path';
import { leadsTo } from '../../core/match/glob/routes';
import { failure } from '../../core/match/report/failure';
import { listNames } from '../../core/match/report/missing';
import { readAs, waysToWrite } from '../../core/match/report/readings';
import { below, label, type Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { howAccessed, wasAccessed } from './access-record';
import type { Found } from '../../core/steps/finding/finder';
import { entriesForbiddenBy } from '../../core/steps/finding/forbidden';
import { resolveOne } from '../../core/steps/finding/one';
import { missingError } from '../../core/steps/finding/inspect';

export interface FaultOptions {
  /** The filesystem's name. */
  fs?: string;
  /** Default: every time. */
  times?: number;
}

// Real codes that Node has no description for.
const MORE_CODES = ['EDQUOT', 'ESTALE'];

function conditionsOf(workspace: Workspace, name: string | undefined): Conditions {
  const open = workspace.filesystems.get(name);
  if (!extrasOf(open.fs).native) return conditionsOn(open);
  throw new FsUsageError(
    'This step does not work on the plain disk, where the code under test calls node:fs directly. ' +
      'Name another filesystem, as with in "mem" fs, and hand the code workspace.nodeFs("mem").',
  );
}

/**
 * Later writes by the code under test fail with EROFS.
 *
 * @example
 * makeReadOnly(workspace, 'mem');
 */
export function makeReadOnly(workspace: Workspace, fsName?: string): void {
  conditionsOf(workspace, fsName).readOnly = true;
}

/**
 * Writes by the code under test beyond this many more bytes fail with ENOSPC.
 *
 * @example
 * limitFreeSpace(workspace, 10_000, 'mem');
 */
export function limitFreeSpace(workspace: Workspace, bytes: number, fsName?: string): void {
  conditionsOf(workspace, fsName).freeSpace = bytes;
}

/**
 * Reads or writes of the paths that the rule, in `.gitignore` syntax, matches fail with the code.
 *
 * @example
 * injectFault(workspace, 'write', '*.json', 'EIO', { fs: 'mem', times: 2 });
 */
export function injectFault(
  workspace: Workspace,
  action: Action,
  rule: string,
  code: string,
  { fs, times = Infinity }: FaultOptions = {},
): void {
  const conditions = conditionsOf(workspace, fs);
  const codes = [...systemErrorCodes(), ...MORE_CODES];
  if (!codes.includes(code))
    throw new FsUsageError(`${quote(code)} is not a system error code, such as EACCES or EIO. ${suggest(code, codes)}`);
  if (times < 1 || rule.trim() === '')
    throw new FsUsageError(`This fault would never fire: ${times < 1 ? 'it has no times' : 'its glob is empty'}.`);
  const { cwd } = workspace.filesystems.get(fs);
  const matches = compileIgnoreRules([rule.replace(/^\.\//, '/')])!;
  conditions.addFault({
    action,
    code,
    times,
    // From the working directory, and from the root for a rule that spells out an absolute path.
    matches: (path, isDirectory) =>
      [cwd, rootOf(path)].some((base) => isWithin(base, path) && matches(relativeTo(base, path), isDirectory)),
    description: `${action === 'read' ? 'reading' : 'writing'} ${label({ typed: rule, fsName: fs })} fails with ${code}`,
  });
}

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

function describeUnrecorded(conditions: Conditions): string[] {
  return conditions.unrecordedAccesses().map(({ call, reason }) => `The code under test called ${call}. ${reason}`);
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

async function assertNotAccessed(at: Location, action: Action, verb: string): Promise<void> {
  const conditions = conditionsOf(at.workspace, at.fsName);
  const accessed = [...conditions.realNames(action), ...conditions.linkPaths[action]].sort();
  const candidates = await candidatesOf(at, accessed);
  for (const { at: one, ambiguities } of candidates) {
    const how = await howAccessed(one, action);
    if (how !== undefined)
      throw failure(
        `${label(one)} was ${verb} by the code under test${how}, and should not have been${readAs(ambiguities)}`,
        waysToWriteHere(ambiguities),
      );
  }
  const named = candidates.filter(({ ambiguities }) => ambiguities.length === 0);
  if (named[0] && (!at.patterned || named.every(({ kind }) => kind === 'directory')))
    await refuseDirectory(named[0].at, accessed, verb);
  const unrecorded = describeUnrecorded(conditions);
  if (unrecorded.length > 0) throw failure(`${label(at)} cannot be shown not to have been ${verb}`, unrecorded);
  if (action === 'write') return;
  // A file that is not there is never read, so a misspelt name would pass.
  if (candidates.some(({ kind, ambiguities }) => kind === 'file' && ambiguities[0]?.readAs === 'as a glob')) return;
  const one = await resolveOne(at);
  if (!(await statFollowing(one.fs, one.path))) throw await missingError(one);
}

/**
 * The code under test did, or with `not` did not, read or write the file's content.
 *
 * @example
 * workspace.nodeFs('mem').readFileSync('run.sh');
 * await assertAccessed(workspace.locate('run.sh', 'mem'), 'read');
 */
export async function assertAccessed(given: Location, action: Action, { not = false } = {}): Promise<void> {
  const conditions = conditionsOf(given.workspace, given.fsName);
  const verb = action === 'read' ? 'read' : 'written';
  if (not) return assertNotAccessed(given, action, verb);
  const at = await resolveOne(given);
  if (await wasAccessed(at, action)) return;
  const others = conditions.paths(action);
  throw failure(`${label(at)} was not ${verb} by the code under test`, [
    others.length > 0
      ? `These were ${verb}: ${listNames(others)}`
      : `Nothing was ${verb} through workspace.nodeFs(${at.fsName ? quote(at.fsName) : ''}).`,
    ...describeUnrecorded(conditions),
  ]);
}
