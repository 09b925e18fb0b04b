// Creates many entries at once, for trees and copies.
import { FsUsageError } from '../util/errors';
import { lazy, remembered } from '../util/lazy';
import { forEachPaced } from '../util/pacing';
import { extrasOf } from '../filesystem/extras';
import { FILE_MODE, type Content, type Kind, type Place } from '../filesystem/filesystem';
import { join, parentOf } from '../filesystem/paths';
import { requireCapability } from '../filesystem/refusals/capabilities';
import { unlessDeclined } from '../filesystem/refusals/errors';
import { applyAttributes } from '../filesystem/traversal/recursive';
import type { ResolvedTarget, Target } from '../undo/targets';
import { refuseAlikeNames, type Writing } from './alike-names';
import { below, label, type Location } from './location';

export interface NewEntry {
  /** '' is the root. A directory comes before its content. */
  relative: string;
  kind: 'file' | 'directory' | 'symlink';
  content?: () => Content;
  target?: string;
  mode?: number;
  modified?: number;
  /** A directory that is there already keeps its own mode and time. */
  merges?: boolean;
  /** Its mode and time are its source's, and are dropped where the store will not set them. */
  isCopy?: boolean;
}

const EMPTY = new Uint8Array();

/** What is in each entry's place. Throws, before anything is written, where the two cannot be reconciled. */
async function findExisting(root: Location, entries: NewEntry[]): Promise<Map<string, Kind>> {
  const existing = new Map<string, Kind>();
  for (const { relative, kind, mode } of entries) {
    if (kind === 'symlink') requireCapability(root.fs, 'makeLink');
    if (mode !== undefined) requireCapability(root.fs, 'setMode');
    const found =
      relative === '' || existing.has(parentOf(relative))
        ? (await root.fs.stat(join(root.path, relative)))?.kind
        : undefined;
    if (!found) continue;
    // A link is replaced or refused, never written through: it could lead out of the root.
    if (found !== kind && (kind === 'directory' || !['file', 'symlink'].includes(found))) {
      throw new FsUsageError(
        `${label(relative ? below(root, relative) : root)} is a ${found}, where a ${kind} is to be. Nothing was written.`,
      );
    }
    existing.set(relative, found);
  }
  return existing;
}

/** All that may change, to be locked at once. Only directories that are there already are looked into. */
function targetOf({ fs, path }: Location, entries: NewEntry[]): Target {
  const children = lazy(() => {
    const byParent = new Map<string, NewEntry[]>();
    for (const entry of entries.slice(1)) remembered(byParent, parentOf(entry.relative), () => []).push(entry);
    return byParent;
  });
  const aimOf = ({ relative, kind, mode, modified, merges }: NewEntry): Target['aim'] => {
    if (kind === 'directory') return merges || (mode ?? modified) === undefined ? 'directory' : 'content';
    return kind === 'file' && relative === '' ? 'content' : 'entry';
  };
  const target = (entry: NewEntry): Target => ({
    fs,
    path: join(path, entry.relative),
    aim: aimOf(entry),
    below: () => (children().get(entry.relative) ?? []).map(target),
  });
  return target(entries[0]!);
}

export function populate(root: Location, entries: NewEntry[], writing: Writing = { verb: 'copy' }): Promise<void> {
  const { writer } = root.workspace;
  return writer.withLocks([targetOf(root, entries)], async ([resolved]) => {
    const real = { ...root, path: resolved!.real };
    const existing = await findExisting(real, entries);
    await refuseAlikeNames(entries, real, writing);
    await createAll(real, resolved!, entries, existing);
    const made = entries.map(({ relative }) => relative).filter((relative) => !existing.has(relative));
    writer.spellings.addBelow(root, made);
  });
}

async function createAll(
  root: Location,
  resolved: ResolvedTarget,
  entries: NewEntry[],
  existing: Map<string, Kind>,
): Promise<void> {
  const { fs } = root;
  const { writer } = root.workspace;
  const at = (relative: string): Location => (relative ? below(root, relative) : root);
  // Directories in which a new entry needs no backup and no look at the way there.
  const direct = new Set<string>();
  const stepWrites = writer.stepWritesAt(resolved);
  const underlying = (relative: string): Place => ({
    ...resolved.underlying,
    path: join(resolved.underlying.path, relative),
  });
  const createQuickly = extrasOf(fs).shortcuts?.fileCreator();
  const remove = (relative: string): Promise<void> =>
    writer.remove(at(relative), { verb: 'remove', label: label(at(relative)) });
  const isDirect = (relative: string): boolean =>
    relative !== '' && !existing.has(relative) && direct.has(parentOf(relative));

  async function makeDirectory({ relative, mode, isCopy }: NewEntry): Promise<void> {
    const open = isCopy && mode !== undefined ? mode | 0o700 : undefined;
    if (isDirect(relative)) await fs.makeDirectory(join(root.path, relative), { mode: open });
    else if (!(await writer.makeDirectory(at(relative), open))) return;
    direct.add(relative);
  }

  async function writeFile({ relative, content, mode: wanted, isCopy }: NewEntry): Promise<void> {
    const mode = isCopy ? wanted : undefined;
    if (isDirect(relative)) {
      const write = (bytes: Content): Promise<void> =>
        fs.write(join(root.path, relative), writer.whileOpen(bytes), { mode });
      const bytes = content?.() ?? EMPTY;
      return stepWrites ? stepWrites.addWritten(underlying(relative), bytes, write) : write(bytes);
    }
    if (existing.get(relative) === 'symlink') await remove(relative);
    await writer.writeFile(at(relative), content?.() ?? EMPTY, false, mode);
  }

  /** The usual case, with no promise and no call to spare. */
  function writeFileQuickly(entry: NewEntry): Promise<void> | void {
    const content = createQuickly && isDirect(entry.relative) ? (entry.content?.() ?? EMPTY) : undefined;
    if (!(content instanceof Uint8Array)) return writeFile(entry);
    createQuickly!(join(root.path, entry.relative), content);
    stepWrites?.add(underlying(entry.relative), content);
  }

  async function makeLink({ relative, target }: NewEntry): Promise<void> {
    if (isDirect(relative)) {
      await fs.makeLink!(join(root.path, relative), target!);
      return stepWrites?.add(underlying(relative), target!);
    }
    await remove(relative);
    await writer.makeLink(at(relative), target!);
  }

  async function setAttributes(entry: NewEntry): Promise<void> {
    const { relative, mode, modified } = entry;
    if (isDirect(relative)) return applyAttributes(at(relative), entry);
    if (modified !== undefined && fs.setModified) await writer.set(at(relative), 'modified', modified);
    if (mode !== undefined) await writer.set(at(relative), 'mode', mode);
  }

  async function carryAttributes(entry: NewEntry): Promise<void> {
    if (entry.modified !== undefined) await setAttributes({ ...entry, mode: undefined }).catch(unlessDeclined);
    await setAttributes({ ...entry, modified: undefined }).catch(unlessDeclined);
  }

  const ofKind = (kind: Kind): NewEntry[] => entries.filter((entry) => entry.kind === kind);
  const hasAttributes = ({ relative, kind, mode, modified, merges }: NewEntry): boolean =>
    (mode ?? modified) !== undefined &&
    kind !== 'symlink' &&
    !(merges && existing.has(relative)) &&
    // As a new file is anyway.
    !(kind === 'file' && mode === FILE_MODE && modified === undefined && isDirect(relative));
  const setAll = (entry: NewEntry): Promise<void> => (entry.isCopy ? carryAttributes : setAttributes)(entry);

  if (existing.get('') === 'directory' && resolved.needsNoBackup && !resolved.isReadOnly) direct.add('');
  // Modes go on from the bottom up, since one may shut a directory; links come after the files,
  // so that a disk that ignores letter case cannot write one file through another's link.
  const phases: [chosen: NewEntry[], width: number, create: (entry: NewEntry) => Promise<void> | void][] = [
    [ofKind('directory').filter(({ relative }) => !direct.has(relative)), 1, makeDirectory],
    [ofKind('file'), fs.concurrency ?? 1, writeFileQuickly],
    [ofKind('symlink'), 1, makeLink],
    [entries.filter(hasAttributes).reverse(), 1, setAll],
  ];
  for (const [chosen, width, create] of phases)
    if (chosen.length > 0) await forEachPaced(chosen, width, (entry) => (writer.checkOpen(), create(entry)));
}
