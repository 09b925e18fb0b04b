import { FsUsageError } from '../../core/util/errors';
import type { Ignores } from '../../core/util/ignore-rules';
import { count, quote } from '../../core/util/words';
import { DIRECTORY_MODE, FILE_MODE } from '../../core/filesystem/filesystem';
import { removeTreeSync } from '../../core/filesystem/machine/trees';
import { join, parentOf } from '../../core/filesystem/paths';
import { notRegularError } from '../../core/filesystem/refusals/errors';
import { makeDirectories } from '../../core/filesystem/traversal/recursive';
import { walk } from '../../core/filesystem/traversal/walk';
import { pathOf } from '../../core/match/report/differences';
import { entriesOf, isExecutable, statBelow, targetBelow, type Root } from '../../core/match/tree/compare';
import type { Comparison } from '../../core/match/tree/differences';
import { refuseAlikeNames } from '../../core/workspace/alike-names';
import { onInterrupt } from '../../core/workspace/interrupts';
import type { Location } from '../../core/workspace/location';

/** Writes a draft and renames it, so that a failed read loses nothing and no link is written through. */
async function replaceEntry(source: Root, relative: string, isLink: boolean, snapshot: Location): Promise<void> {
  const { fs, workspace } = snapshot;
  const path = join(snapshot.path, relative);
  const draft = join(parentOf(path), `.cucumber-fs-${process.pid}-${Math.random().toString(36).slice(2)}`);
  await makeDirectories(fs, parentOf(path));
  workspace.writer.checkOpen();
  const disarm = onInterrupt(() => {
    removeTreeSync(draft);
    return { finish() {} };
  });
  try {
    if (isLink) await fs.makeLink!(draft, await targetBelow(source, relative));
    else {
      await fs.write(draft, source.fs.read(join(source.path, relative)));
      await fs.setMode!(draft, isExecutable((await statBelow(source, relative)).mode) ? DIRECTORY_MODE : FILE_MODE);
    }
    workspace.writer.checkOpen();
    displace(snapshot, path);
    await fs.rename(draft, path);
  } finally {
    removeTreeSync(draft);
    disarm();
  }
}

/** An update is not undone, so a copy of what it removes is kept, which `cucumber-fs restore` lists. */
function displace({ workspace }: Location, path: string): void {
  workspace.writer.displacer.moveFromDisk(path);
  removeTreeSync(path);
}

/** The folder may hold other snapshots. */
async function refuseFileOverFolder(snapshot: Location, relative: string): Promise<void> {
  const folder = { fs: snapshot.fs, path: join(snapshot.path, relative) };
  if ((await folder.fs.stat(folder.path))?.kind !== 'directory') return;
  const files = (await walk(folder)).filter(({ kind }) => kind !== 'directory');
  if (files.length === 0) return;
  throw new FsUsageError(
    `Refusing to update the snapshot ${quote(snapshot.typed)}: a file would take the place of the folder ` +
      `${quote(join(snapshot.typed, relative))}, which holds ${count(files.length, 'file')}, such as ${quote(files[0]!.relative)}. ` +
      'Nothing was changed. Give the snapshot another path, or remove that folder yourself.',
  );
}

/** Makes the snapshot match, touching only what differs. Ignored files in it stay. */
export async function writeSnapshot(
  source: Root,
  snapshot: Location,
  comparison: Comparison | undefined,
  ignores?: Ignores,
): Promise<void> {
  const { fs, path } = snapshot;
  const entries = await entriesOf(source, { ignores, asGit: true });
  const special = entries.find(({ kind }) => !['file', 'directory', 'symlink'].includes(kind));
  if (special) throw notRegularError(join(source.path, special.relative), special.kind);
  await refuseAlikeNames(entries, snapshot, { verb: 'write', source: 'what is checked' });

  const differences = comparison?.differences ?? [];
  for (const difference of differences)
    if (difference.type !== 'missing' && !difference.isDirectory)
      await refuseFileOverFolder(snapshot, pathOf(difference));
  // Stale files go first: on a disk that ignores letter case, one may have a new file's name.
  const stale = differences.filter(
    ({ type, isDirectory }) => (type === 'missing' && !isDirectory) || (type === 'kind' && isDirectory),
  );
  for (const difference of stale) displace(snapshot, join(path, pathOf(difference)));
  if (source.kind === 'directory') {
    await makeDirectories(fs, path);
    for (const { relative, kind } of (await walk({ fs, path }, ignores)).reverse()) {
      if (kind === 'directory' && (await fs.list(join(path, relative))).length === 0)
        await fs.remove(join(path, relative));
    }
  }

  const changed = comparison && new Set(differences.map(pathOf));
  for (const { relative, kind } of entries) {
    if (kind !== 'directory' && (!changed || changed.has(relative)))
      await replaceEntry(source, relative, kind === 'symlink', snapshot);
  }
}
