import { isDoubtful, type Ambiguity } from '../match/readings';
import type { Workspace } from '../workspace/workspace';

/** `failure` is how the check would fail in that other reading. */
export function warnOfDoubt(workspace: Workspace, failure: Error): void {
  workspace.warn(`this passes as it is written, but may be meant to fail:\n\n${failure.message}`);
}

/** For what a negative has found, in the reading that has these ambiguities. */
export function failOrWarn(workspace: Workspace, found: { ambiguities: Ambiguity[] }, failure: Error): void {
  if (!isDoubtful(found)) throw failure;
  warnOfDoubt(workspace, failure);
}
