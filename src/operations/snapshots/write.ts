import type { Ignores } from '../../base/ignore-rules';
import { DIRECTORY_MODE, FILE_MODE, type Place } from '../../filesystems/filesystem';
import { join, parentOf } from '../../filesystems/paths';
import { notRegularError } from '../../filesystems/refusals/errors';
import { makeDirectories, removeTree } from '../../filesystems/traversal/recursive';
import { walk } from '../../filesystems/traversal/walk';
import { pathOf } from '../../report/differences';
import { entriesOf, isExecutable, statBelow, targetBelow, type Root } from '../../tree/compare';
import type { Comparison } from '../../tree/differences';
import { refuseAlikeNames } from '../../workspace/alike-names';
import type { Location } from '../../workspace/location';

/** Beside its place first, so that a failed read loses nothing and no link is written through. */
async function replaceEntry(source: Root, relative: string, isLink: boolean, { fs, path }: Place): Promise<void> {
  const draft = join(parentOf(path), `.cucumber-fs-${process.pid}-${Math.random().toString(36).slice(2)}`);
  await makeDirectories(fs, parentOf(path));
  try {
    if (isLink) await fs.makeLink!(draft, await targetBelow(source, relative));
    else {
      await fs.write(draft, source.fs.read(join(source.path, relative)));
      await fs.setMode!(draft, isExecutable((await statBelow(source, relative)).mode) ? DIRECTORY_MODE : FILE_MODE);
    }
    if ((await fs.stat(path))?.kind === 'directory') await removeTree(fs, path);
    await fs.rename(draft, path);
  } finally {
    await removeTree(fs, draft);
  }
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
  // Stale files go first: on a disk that ignores letter case, one may have a new file's name.
  const stale = differences.filter(
    ({ type, isDirectory }) => (type === 'missing' && !isDirectory) || (type === 'kind' && isDirectory),
  );
  for (const difference of stale) await fs.remove(join(path, pathOf(difference)));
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
      await replaceEntry(source, relative, kind === 'symlink', { fs, path: join(path, relative) });
  }
}
