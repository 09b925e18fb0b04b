import { memoryFs } from '../backends/memory';
import { able } from '../capabilities';
import { fsError } from '../errors';
import { withExtras } from '../extras';
import type { Filesystem, LinkRules, Stat } from '../filesystem';
import { selfContained } from '../lifetime';
import { linkRulesOf } from '../links';
import { isRoot, join, lineage, parentOf } from '../paths';
import { requireDirectory, requireReadable, requireRemovable, requireVacant, requireWritable } from '../preconditions';
import { applyAttributes, renameByCopying } from '../recursive';
import { overlayKeeper, placeInLayer, type Overlay } from './copy-on-write-keeper';
import { resolvingLinks } from './resolving-links';
import { requireFilesystem } from './routed';

/** Reads `base`, and keeps every change in `layer` (default: memory). The base is never written. */
export function copyOnWrite(base: Filesystem, layer: Filesystem = memoryFs()): Filesystem {
  requireFilesystem(base, 'copyOnWrite');
  requireFilesystem(layer, 'The layer of copyOnWrite');
  const overlay: Overlay = { layer, removed: new Set(), holders: new Set(['/']) };
  const { removed, holders } = overlay;
  /** Of the entries that were copied up: a change gives them no other owner, though the layer's copy has one. */
  const owners = new Map<string, Stat['owner']>();

  const baseShows = (path: string): boolean => !lineage(path).some((at) => removed.has(at));
  const statBase = async (path: string): Promise<Stat | undefined> => (baseShows(path) ? base.stat(path) : undefined);
  const holderOf = async (path: string): Promise<Filesystem> => ((await layer.stat(path)) ? layer : base);

  async function holdDirectory(path: string): Promise<void> {
    if (isRoot(path) || (await layer.stat(path))) return;
    await holdDirectory(parentOf(path));
    await layer.makeDirectory(path);
    holders.add(path);
  }

  async function copyUp(path: string, withContent = true): Promise<void> {
    const stat = await merged.stat(path);
    if (!stat) throw fsError('ENOENT', 'open', path);
    if (stat.kind === 'directory') {
      await holdDirectory(path);
      if (!holders.delete(path)) return;
    } else {
      if (await layer.stat(path)) return;
      await holdDirectory(parentOf(path));
      await layer.write(path, withContent ? base.read(path) : new Uint8Array());
    }
    owners.set(path, stat.owner);
    await applyAttributes({ fs: layer, path }, stat);
  }

  async function create(path: string, syscall: string, make: () => Promise<void>): Promise<void> {
    await requireVacant(merged, path, syscall);
    await holdDirectory(parentOf(path));
    await make();
  }

  const merged: Filesystem = {
    name: `copy-on-write ${base.name}`,
    startDirectory: base.startDirectory,
    async stat(path) {
      const upper = await layer.stat(path);
      if (!upper || holders.has(path)) return (await statBase(path)) ?? upper;
      return owners.has(path) && baseShows(path) ? { ...upper, owner: owners.get(path) } : upper;
    },
    async list(path) {
      await requireDirectory(merged, path, 'scandir');
      const lower = (await statBase(path))?.kind === 'directory' ? await base.list(path) : [];
      const upper = (await layer.stat(path)) ? await layer.list(path) : [];
      const shown = [...lower.filter(({ name }) => !removed.has(join(path, name))), ...upper];
      return [...new Map(shown.map((entry) => [entry.name, entry])).values()];
    },
    async *read(path) {
      await requireReadable(merged, path);
      yield* (await holderOf(path)).read(path);
    },
    async write(path, content, options) {
      if (await requireWritable(merged, path)) await copyUp(path, options?.append === true);
      else await holdDirectory(parentOf(path));
      await layer.write(path, content, options);
    },
    makeDirectory: (path) => create(path, 'mkdir', () => layer.makeDirectory(path)),
    async remove(path) {
      await requireRemovable(merged, path);
      if (await layer.stat(path)) await layer.remove(path);
      holders.delete(path);
      removed.add(path);
    },
    rename: (from, to) => renameByCopying(merged, from, to),
    setMode: layer.setMode && ((path, mode) => copyUp(path).then(() => layer.setMode!(path, mode))),
    setModified: layer.setModified && ((path, time) => copyUp(path).then(() => layer.setModified!(path, time))),
    readLink: async (path) => able(await holderOf(path), 'readLink').readLink(path),
    makeLink: layer.makeLink && ((path, target) => create(path, 'symlink', () => layer.makeLink!(path, target))),
    forget: () => base.forget?.(),
    async close() {
      await Promise.all([base.close?.(), layer.close?.()]);
    },
  };
  // For the layer's links too, since one of the base's may have been moved there.
  const rules: LinkRules = {
    ...linkRulesOf(base),
    absolute: (link, target, isAdded) =>
      linkRulesOf(base).absolute(link, target, async (path) => !!((await layer.stat(path)) ?? (await isAdded?.(path)))),
  };
  const extras = { keeper: () => overlayKeeper(overlay), storedAt: (path: string) => placeInLayer(overlay, path) };
  return selfContained(withExtras({ ...resolvingLinks(merged, { rules }) }, extras), layer);
}
