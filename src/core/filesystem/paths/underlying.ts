import type { Filesystem, Place } from '../filesystem';

/** A real path as each layer knows it, from the top down to the filesystem that holds it. */
export async function trailThroughLayers(top: Filesystem, realPath: string): Promise<Place[]> {
  const trail: Place[] = [{ fs: top, path: realPath }];
  for (;;) {
    const { fs, path } = trail.at(-1)!;
    const below = await fs.underlying?.(path);
    if (!below || below.fs === fs) return trail;
    trail.push(below);
  }
}

/** Where a write to a real path lands. */
export async function underlyingPlace(top: Filesystem, realPath: string): Promise<Place> {
  return (await trailThroughLayers(top, realPath)).at(-1)!;
}
