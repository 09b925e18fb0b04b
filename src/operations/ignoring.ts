import { FsUsageError } from '../base/errors';
import { compileIgnoreRules, type Ignores } from '../base/ignore-rules';
import { lazy } from '../base/lazy';
import type { Workspace } from '../workspace/workspace';

/** What a scenario's comparisons leave out. */
class Ignored {
  foldLineEndings = false;
  private rules: readonly string[];
  private compiled = lazy(() => compileIgnoreRules(this.rules));

  constructor({ settings }: Workspace) {
    this.rules = settings.ignore;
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
export function ignoredIn(workspace: Workspace): { readonly ignores?: Ignores; readonly foldLineEndings: boolean } {
  return workspace.state(Ignored);
}

/** Leaves paths out of this scenario's trees, comparisons, snapshots and changes. Rules are in `.gitignore` syntax. */
export function ignoreFiles(workspace: Workspace, rules: readonly string[]): void {
  if (rules.every((rule) => rule.trim() === ''))
    throw new FsUsageError('There is no rule here, so nothing would be ignored.');
  workspace.state(Ignored).addRules(rules);
}

/** Makes CRLF equal LF in this scenario's text comparisons. */
export function ignoreLineEndings(workspace: Workspace): void {
  workspace.state(Ignored).foldLineEndings = true;
}
