import { FsUsageError } from '../base/errors';
import type { Workspace } from '../workspace/workspace';

/** Leaves paths out of this scenario's trees, comparisons, snapshots and changes. Rules are in `.gitignore` syntax. */
export function ignoreFiles(workspace: Workspace, rules: readonly string[]): void {
  if (rules.every((rule) => rule.trim() === ''))
    throw new FsUsageError('There is no rule here, so nothing would be ignored.');
  workspace.addIgnoreRules(rules);
}

/** Makes CRLF equal LF in this scenario's text comparisons. */
export function ignoreLineEndings(workspace: Workspace): void {
  workspace.foldLineEndings = true;
}
