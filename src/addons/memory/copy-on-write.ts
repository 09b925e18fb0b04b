import { memoryFs } from './filesystem';
import { withExtras } from '../../core/filesystem/extras';
import type { Filesystem, LinkRules, Stat } from '../../core/filesystem/filesystem';
import { selfContained } from '../../core/filesystem/backup/self-contained';
import { isRoot, join, lineage, parentOf } from '../../core/filesystem/paths';
import { linkRulesOf } from '../../core/filesystem/paths/links';
import { requireCapability, requireFilesystem } from '../../core/filesystem/refusals/capabilities';
import { fsError } from '../../core/filesystem/refusals/errors';
import {
  requireDirectory,
  requireReadable,
  requireRemovable,
  requireVacant,
  requireWritable,
} from '../../core/filesystem/refusals/preconditions';
import { applyAttributes, renameByCopying } from '../../core/filesystem/traversal/recursive';
import { overlayBackupDriver, placeInLayer, type Overlay } from './copy-on-write-backup';
import { resolvingLinks } from '../../core/filesystem/layers/resolving-links';

/**
 * Reads `base`, and keeps every change in `layer` (default: memory). The base is never written.
 *
 * @example
 * const filesystems = { sandbox: () => copyOnWrite(osFs()) };
 */
export function copyOnWrite(base: Filesystem, layer: Filesystem = memoryFs()): Filesystem {
  requireFilesystem(base, 'copyOnWrite');
  requireFilesystem(layer, 'The layer of copyOnWrite');
  const overlay: Overlay = { layer, removed: new Set(), holders: new Set(['/']), owners: new Map() };
  const { removed, holders, owners } = overlay;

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

  async function passOwner(from: string, to: string): Promise<void> {
    owners.set(to, (await merged.stat(from))?.owner);
  }

  async function passOwners(from: string, to: string): Promise<void> {
    await passOwner(from, to);
    if ((await merged.stat(from))?.kind !== 'directory') return;
    for (const { name } of await merged.list(from)) await passOwners(join(from, name), join(to, name));
  }

  const merged: Filesystem = {
    name: `copy-on-write ${base.name}`,
    startDirectory: base.startDirectory,
    async stat(path) {
      const upper = await layer.stat(path);
      if (!upper || holders.has(path)) return (await statBase(path)) ?? upper;
      return owners.has(path) ? { ...upper, owner: owners.get(path) } : upper;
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
      owners.delete(path);
      removed.add(path);
    },
    rename: (from, to) => renameByCopying(merged, from, to, () => passOwners(from, to)),
    setMode: layer.setMode && ((path, mode) => copyUp(path).then(() => layer.setMode!(path, mode))),
    setModified: layer.setModified && ((path, time) => copyUp(path).then(() => layer.setModified!(path, time))),
    readLink: async (path) => requireCapability(await holderOf(path), 'readLink').readLink(path),
    makeLink: layer.makeLink && ((path, target) => create(path, 'symlink', () => layer.makeLink!(path, target))),
    forget: () => [base, layer].forEach((fs) => fs.forget?.()),
    async close() {
      await Promise.all([base.close?.(), layer.close?.()]);
    },
  };
  // The base's rules apply to links in the layer too, since one may have been moved there from the base.
  const rules: LinkRules = {
    ...linkRulesOf(base),
    absolute: (link, target, isAdded) =>
      linkRulesOf(base).absolute(link, target, async (path) => !!((await layer.stat(path)) ?? (await isAdded?.(path)))),
  };
  const extras = {
    backupDriver: () => overlayBackupDriver(overlay),
    storedAt: (path: string) => placeInLayer(overlay, path),
    passOwner,
  };
  return selfContained(withExtras({ ...resolvingLinks(merged, { rules }) }, extras), layer);
}
