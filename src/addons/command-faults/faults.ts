import { quote } from '../../core/util/words';
import { toNative } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import type { Action } from '../node-fs/conditions';
import { checkedFault } from '../node-fs/faults';
import { isAboutSpace } from './plan';
import { logOf, Preloads } from './preloads';

/** Why the faults did not do what their steps say. */
function shortfalls({ faults, plans }: Preloads): string[] {
  const fired = plans.flatMap(logOf).filter((entry) => entry.type === 'fault');
  return faults.flatMap(({ description, code }, index) => {
    const own = fired.filter((entry) => entry.index === index);
    const spared = own.find((entry) => entry.spared)?.spared;
    if (spared)
      return (
        `A full disk would have emptied ${quote(toNative(spared))}, which is not in a temporary directory. Opening it failed instead, ` +
        'so this scenario did not see that harm. Work on a copy:\n  Given the working directory is a copy of "D"'
      );
    if (own.length > 0) return [];
    const why = plans.some((plan) => plan.faults.length > index)
      ? `Only Node programs are reached. Check that the program is one, and that the rule names the path that it uses${isAboutSpace(code) ? ' for new content' : ''}.`
      : 'No command was started after that step. It reaches only Node programs that start later.';
    return `This fault never fired: ${description} for commands\n${why}`;
  });
}

export function injectForCommands(
  workspace: Workspace,
  action: Action,
  rule: string,
  code: string,
  times?: number,
): void {
  const fault = checkedFault(workspace, action, rule, code, { times });
  const preloads = workspace.state(Preloads);
  if (preloads.faults.push(fault) === 1) workspace.warnings.failAtEnd(() => shortfalls(preloads));
}
