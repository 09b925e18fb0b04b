// `<capture:NAME/>`: what a step's captures have matched becomes variables, once the step has passed.
import { FsUsageError } from '../../util/errors';
import { loadOnUse } from '../../util/load-on-use';
import { quote } from '../../util/words';
import type { Pattern } from '../../match/text/pattern';
import { captureNamesIn } from '../../match/text/placeholders';
import type { Workspace } from '../../workspace/workspace';

/** Only a check must capture all that it names: what an action writes may hold any text. */
export type Role = 'action' | 'check' | 'negative';

export const { capture, captureIn, runCapturing } = loadOnUse(() => require('./store') as typeof import('./store'));

/** The texts in an operation's argument: a string, a location, rows, or a tree as an object. */
export function textsIn(argument: unknown): string[] {
  const texts: string[] = [];
  const values = new Set([argument]);
  for (const value of values) {
    if (typeof value === 'string') texts.push(value);
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || 'locateLiterally' in value) continue;
    for (const inner of 'workspace' in value && 'typed' in value ? [value.typed] : Object.entries(value).flat())
      values.add(inner);
  }
  return texts;
}

/** Runs a step or an operation, which was given these texts. */
export function capturing<T>(workspace: Workspace, texts: string[], role: () => Role, run: () => T): T | Promise<T> {
  const hasCaptures = texts.some((text) => captureNamesIn(text).length > 0);
  // A check with a variable may misspell a captured one.
  const mayUseOne =
    workspace.madeVariables.size > 0 &&
    texts.some((text) => text.includes('$')) &&
    workspace.variablesOfKind('captured').length > 0 &&
    role() !== 'action';
  return hasCaptures || mayUseOne ? (runCapturing(workspace, texts, role(), run) as Promise<T>) : run();
}

export function refuseCaptures({ hasCaptures, source }: Pattern, what: string): void {
  if (hasCaptures) throw new FsUsageError(`${what} cannot capture. In ${quote(source)}, write <regexp:…/> instead.`);
}
