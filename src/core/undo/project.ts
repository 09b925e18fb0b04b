// Tells whether a backup is of the project at hand, however that is spelled or named today.
import * as calls from '../filesystem/machine/calls';
import { isWindows, lineage, overlap } from '../filesystem/paths';

function orUndefined<T>(get: () => T): T | undefined {
  try {
    return get();
  } catch {
    return undefined;
  }
}

export function projectIdOf(directory: string): string | undefined {
  return orUndefined(() => calls.lastingId(directory));
}

const realOf = (path: string): string | undefined => orUndefined(() => calls.realPath(path));
const idOf = (path: string): string | undefined => orUndefined(() => calls.stat(path)?.id);

/** Whether one of the two directories is, or holds, the other. */
function areRelated(a: string, b: string): boolean {
  const [realA, realB] = [realOf(a) ?? a, realOf(b) ?? b];
  const holds = (outer: string, inner: string): boolean =>
    idOf(outer) !== undefined && lineage(inner).map(idOf).includes(idOf(outer));
  const fold = (path: string): string => (isWindows ? path.toLowerCase() : path);
  return overlap(fold(realA), fold(realB)) || holds(realA, realB) || holds(realB, realA);
}

/** Where the backup's project is now, if `here` is in it or above it. */
export function projectFrom(
  here: string,
  { project, projectId }: { project: string; projectId?: string },
): string | undefined {
  if (projectId !== undefined && projectIdOf(project) !== projectId) {
    const renamed = lineage(realOf(here) ?? here).find((directory) => projectIdOf(directory) === projectId);
    if (renamed !== undefined) return renamed;
    // From above, putting back into a project that is not there would make a second one.
    if (realOf(project) === undefined) return undefined;
  }
  return areRelated(project, here) ? project : undefined;
}
