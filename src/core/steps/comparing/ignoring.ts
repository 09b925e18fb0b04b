import { FsUsageError } from '../../util/errors';
import { compileIgnoreRules, type Ignores } from '../../util/ignore-rules';
import { lazy } from '../../util/lazy';
import { quote } from '../../util/words';
import type { Place } from '../../filesystem/filesystem';
import { join } from '../../filesystem/paths';
import { listBelow } from '../../filesystem/traversal/walk';
import { listNames } from '../../match/report/missing';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

// Not one that starts a name, as in \#a, or one before a space or a bracket: those are escapes.
const AS_SEPARATOR = /(?<=[^\\/!])\\(?=[\p{L}\p{N}_.*@]|$)/gu;

function warnOfBackslashes(workspace: Workspace, rules: readonly string[]): void {
  for (const rule of rules.flatMap((text) => text.split(/\r?\n/))) {
    const meant = rule.replace(AS_SEPARATOR, '/');
    if (meant === rule || rule.startsWith('#')) continue;
    workspace.warn(
      `in the ignore rule ${quote(rule)}, a backslash escapes the next character, on Windows too. ` +
        `Between names, write ${quote(meant)}${rule.includes('\\*') ? '; for a star in a name, [*]' : ''}.`,
    );
  }
}

/** What a scenario's comparisons leave out. */
class Ignored {
  foldLineEndings = false;
  looksInWrappings = true;
  rules: readonly string[];
  private compiled = lazy(() => compileIgnoreRules(this.rules));

  constructor(workspace: Workspace) {
    this.rules = workspace.settings.ignore;
    warnOfBackslashes(workspace, this.rules);
  }

  get ignores(): Ignores | undefined {
    return this.compiled();
  }

  addRules(rules: readonly string[]): void {
    this.rules = [...this.rules, ...rules];
    this.compiled = lazy(() => compileIgnoreRules(this.rules));
  }
}

/** @internal */
export function ignoredIn(
  workspace: Workspace,
): Readonly<Pick<Ignored, 'ignores' | 'foldLineEndings' | 'looksInWrappings'>> {
  return workspace.state(Ignored);
}

/** Whether anything but directories is below the root. It stops at the first. */
async function holdsAFile(root: Place, ignores?: Ignores, directory = ''): Promise<boolean> {
  const entries = await listBelow(root, directory, ignores);
  if (entries.some(({ kind }) => kind !== 'directory')) return true;
  for (const { name } of entries) if (await holdsAFile(root, ignores, join(directory, name))) return true;
  return false;
}

function allIgnoredError(at: Location): Error {
  const rules = at.workspace.state(Ignored).rules.filter((rule) => rule.trim() !== '');
  return new FsUsageError(
    `Every file in ${label(at)} is ignored, so this would check nothing. The ignore rules are: ${listNames(rules)}`,
  );
}

/** @internal Fails a comparison that holds only because the ignore rules leave out every file. */
export async function refuseIfAllIgnored(at: Location, sides: Place[]): Promise<void> {
  const { ignores } = ignoredIn(at.workspace);
  const [first] = sides as [Place];
  if (!ignores || (await first.fs.stat(first.path))?.kind !== 'directory' || (await holdsAFile(first, ignores))) return;
  for (const side of sides) if (await holdsAFile(side)) throw allIgnoredError(at);
}

/** @internal Fails a check for no files, or no changes, where the ignore rules would hide any file at all. */
export function refuseIfNothingCanShow(at: Location): void {
  const { ignores, rules } = at.workspace.state(Ignored);
  const hidesAnyName = ['\x01', '\x01/\x01'].every((path) => ignores?.(path, false));
  if (hidesAnyName && !rules.some((rule) => rule.startsWith('!'))) throw allIgnoredError(at);
}

/**
 * Leaves paths out of this scenario's trees, comparisons, snapshots and changes. Rules are in `.gitignore` syntax.
 *
 * @example
 * ignoreFiles(workspace, ['*.map', 'node_modules/']);
 */
export function ignoreFiles(workspace: Workspace, rules: readonly string[]): void {
  if (rules.every((rule) => rule.trim() === ''))
    throw new FsUsageError('There is no rule here, so nothing would be ignored.');
  warnOfBackslashes(workspace, rules);
  workspace.state(Ignored).addRules(rules);
}

/**
 * Makes CRLF equal LF in this scenario's text comparisons.
 *
 * @example
 * ignoreLineEndings(workspace);
 */
export function ignoreLineEndings(workspace: Workspace): void {
  workspace.state(Ignored).foldLineEndings = true;
}

/** @internal For the rest of the scenario. */
export function ignoreWrappedContent(workspace: Workspace): void {
  workspace.state(Ignored).looksInWrappings = false;
}
