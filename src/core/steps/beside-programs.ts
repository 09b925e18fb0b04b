import type { Workspace } from '../workspace/workspace';

/** It holds because something is not there. `should not be empty` and `should not be the same` do not. */
export function isNegative(stepText: string): boolean {
  const words = stepText.replace(/"(?:\\"|[^"])*"|`[^`]*`/g, '""');
  return /\b(?:no|nothing|not(?! be empty| be the same)|0 files?|should be empty)\b/.test(words);
}

/** Runs a check of files, in a scenario that may have started programs. `negative` names the check if it is one. */
export function checkingFiles(
  { programs }: Workspace,
  check: () => Promise<void> | void,
  negative: () => string | undefined,
): Promise<void> | void {
  if (!programs) return check();
  return (async () => {
    const name = negative();
    await programs.beforeCheck(name !== undefined);
    await check();
    if (name !== undefined) programs.afterNegative(name);
  })();
}
