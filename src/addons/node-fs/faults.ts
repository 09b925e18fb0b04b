// Faults and limits for calls through `workspace.nodeFs(name)`. They never apply to steps or to clean-up.
import { FsUsageError } from '../../core/util/errors';
import { ignore } from '../../core/util/libraries';
import { quote, suggest } from '../../core/util/words';
import { extrasOf } from '../../core/filesystem/extras';
import { systemErrorCodes } from '../../core/filesystem/refusals/errors';
import { label } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { conditionsOn, type Action, type Conditions } from './conditions';
import { pathTestOf, type FaultRule } from './fault-rule';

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
      'Name another filesystem, as with in "mem" fs, and hand the code workspace.nodeFs("mem"). ' +
      'For a Node program that a step runs, write: writing "GLOB" fails with CODE for commands',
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
  options: FaultOptions = {},
): void {
  const conditions = conditionsOf(workspace, options.fs);
  const fault = checkedFault(workspace, action, rule, code, options);
  conditions.addFault({ ...fault, matches: pathTestOf(fault, ignore()) });
}

/** @internal */
export function requireErrorCode(code: string): void {
  const codes = [...systemErrorCodes(), ...MORE_CODES];
  if (!codes.includes(code))
    throw new FsUsageError(`${quote(code)} is not a system error code, such as EACCES or EIO. ${suggest(code, codes)}`);
}

/** @internal */
export function checkedFault(
  workspace: Workspace,
  action: Action,
  rule: string,
  code: string,
  { fs, times = Infinity }: FaultOptions,
): FaultRule {
  requireErrorCode(code);
  if (times < 1 || rule.trim() === '')
    throw new FsUsageError(`This fault would never fire: ${times < 1 ? 'it has no times' : 'its glob is empty'}.`);
  const description = `${action === 'read' ? 'reading' : 'writing'} ${label({ typed: rule, fsName: fs })} fails with ${code}`;
  return { action, rule, cwd: workspace.filesystems.get(fs).cwd, code, times, description };
}
