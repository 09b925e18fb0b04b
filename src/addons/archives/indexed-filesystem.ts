import { remembered } from '../../core/util/lazy';
import { withRealTicks } from '../../core/util/real-time';
import { quote } from '../../core/util/words';
import { withExtras, type Extras } from '../../core/filesystem/extras';
import { DIRECTORY_MODE, type Content, type Filesystem, type Stat } from '../../core/filesystem/filesystem';
import { readOnly } from '../../core/filesystem/layers/read-only';
import { resolvingLinks } from '../../core/filesystem/layers/resolving-links';
import { lineage, nameOf, parentOf } from '../../core/filesystem/paths';
import { fsError } from '../../core/filesystem/refusals/errors';
import { requireDirectory, requireReadable } from '../../core/filesystem/refusals/preconditions';
import { chunksOf } from '../../core/filesystem/traversal/chunks';

export interface IndexedEntry extends Stat {
  isImplied?: true;
  content?: () => Content;
  target?: () => Promise<string>;
}

/** Entries by path, from names that are not to be trusted. */
export class EntryIndex {
  private readonly entries = new Map<string, IndexedEntry>([['/', impliedDirectory()]]);
  private readonly children = new Map<string, Set<string>>();
  /** By path, the entries that a later one of the same name replaced, oldest first. */
  readonly replaced = new Map<string, IndexedEntry[]>();
  /** Frees the storage that the entries read from. */
  release?: () => void;

  static pathOf(name: string): string {
    const parts = name.split('/').filter((part) => part !== '' && part !== '.');
    const isAbsolute = parts.length > 0 && /^([/\\]|[a-z]:[/\\])/i.test(name);
    if (isAbsolute || name.split(/[/\\]/).includes('..')) {
      throw new Error(`the entry ${quote(name)} leads outside the root`);
    }
    return `/${parts.join('/')}`;
  }

  /** A later entry replaces an earlier one, as it does when unpacking. */
  add(name: string, entry: IndexedEntry): void {
    const path = EntryIndex.pathOf(name);
    if (entry.kind !== 'directory' && (path === '/' || this.children.has(path))) {
      throw new Error(`the entry ${quote(name)} is both a ${entry.kind} and a directory`);
    }
    const earlier = this.entries.get(path);
    if (earlier && (earlier.kind !== 'directory' || entry.kind !== 'directory'))
      remembered(this.replaced, path, () => []).push(earlier);
    this.entries.set(path, entry);
    for (const child of lineage(path).slice(0, -1)) {
      const parent = parentOf(child);
      const known = this.children.has(parent);
      const { kind } = remembered(this.entries, parent, impliedDirectory);
      if (kind !== 'directory')
        throw new Error(`the entry ${quote(name)} is inside the ${kind} ${quote(parent.slice(1))}`);
      remembered(this.children, parent, () => new Set()).add(child);
      if (known) break;
    }
  }

  get size(): number {
    return this.entries.size - 1;
  }

  get(path: string): IndexedEntry | undefined {
    return this.entries.get(path);
  }

  childrenOf(path: string): string[] {
    return [...(this.children.get(path) ?? [])];
  }
}

function impliedDirectory(): IndexedEntry {
  return { kind: 'directory', size: 0, mode: DIRECTORY_MODE, isImplied: true };
}

/** Read-only, and loaded on first use. `listsDirectories` is for a format that can store the modes of directories. */
export function indexedFs(
  name: string,
  load: () => Promise<EntryIndex>,
  { listsDirectories = false } = {},
): Filesystem {
  let loading: Promise<EntryIndex> | undefined;
  const index = (): Promise<EntryIndex> =>
    (loading ??= Promise.resolve(withRealTicks(load)).catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
  const refuse = (path: string): Promise<never> => Promise.reject(fsError('EROFS', 'open', path));

  const fs: Filesystem = {
    name,
    async stat(path) {
      const entry = (await index()).get(path);
      if (!entry) return undefined;
      const { kind, size, mode, modified, owner } = entry;
      const implied = listsDirectories && entry.isImplied && { impliedAs: path.slice(1) || '.' };
      return { kind, size, mode, modified, ...(owner && { owner: { ...owner } }), ...implied };
    },
    async list(path) {
      await requireDirectory(fs, path, 'scandir');
      const entries = await index();
      return entries.childrenOf(path).map((child) => ({ name: nameOf(child), kind: entries.get(child)!.kind }));
    },
    async *read(path) {
      await requireReadable(fs, path);
      yield* chunksOf((await index()).get(path)!.content!());
    },
    async readLink(path) {
      const entry = (await index()).get(path);
      if (!entry?.target) throw fsError(entry ? 'EINVAL' : 'ENOENT', 'readlink', path);
      return entry.target();
    },
    write: refuse,
    makeDirectory: refuse,
    remove: refuse,
    rename: refuse,
    async close() {
      // An index that is still loading is released later, so that closing never waits.
      loading?.then((loaded) => loaded.release?.()).catch(() => undefined);
      loading = undefined;
    },
  };
  const earlierCopies: Extras['earlierCopies'] = async (path) =>
    ((await index()).replaced.get(path) ?? [])
      .filter(({ kind }) => kind === 'file')
      .map(({ size, content }) => ({ size, read: () => chunksOf(content!()) }));
  return readOnly(resolvingLinks(withExtras(fs, { earlierCopies, isFixed: true }), { confined: true }));
}
