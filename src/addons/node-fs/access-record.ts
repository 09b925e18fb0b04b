// Whether the code under test reached a file, under any name that the file has or had.
import { hasCode } from '../../core/util/errors';
import type { Place } from '../../core/filesystem/filesystem';
import { conditionsOn, type Action } from './conditions';
import { linkExpansions } from './probes';
import { awaited, runAsync } from './work';
import { isWithin, lineage, nameOf } from '../../core/filesystem/paths';
import { linkReaderOf, realPath } from '../../core/filesystem/paths/links';
import { underlyingPlace } from '../../core/filesystem/paths/underlying';
import type { OpenFilesystem } from '../../core/workspace/open-filesystems';
import type { Location } from '../../core/workspace/location';
import { quote } from '../../core/util/words';
import { listNames } from '../../core/match/report/missing';
import { VERBS, type AccessRecord } from './disk-record';

export function nodeFsRecord(open: OpenFilesystem, fsName: string | undefined, action: Action): AccessRecord {
  const [conditions, verb, actor] = [conditionsOn(open), VERBS[action], 'the code under test'];
  return {
    actor,
    gaps: conditions.unrecordedAccesses().map(({ call, reason }) => `The code under test called ${call}. ${reason}`),
    names: () => [...conditions.realNames(action), ...conditions.linkPaths[action]],
    has: (at) => wasAccessed(at, action),
    how: (at) => howAccessed(at, action).then((how) => (how === undefined ? how : `was ${verb} by ${actor}${how}`)),
    instead: async () => [
      conditions.paths(action).length > 0
        ? `These were ${verb}: ${listNames(conditions.paths(action))}`
        : `Nothing was ${verb} through workspace.nodeFs(${fsName ? quote(fsName) : ''}).`,
    ],
  };
}

/** Looks only at the file's present path. A directory that was renamed whole counts for what is in it. */
async function wasAccessed(at: Location, action: Action): Promise<boolean> {
  const real = await realPath(at.fs, at.path);
  const touched = conditionsOn(at.workspace.filesystems.get(at.fsName)).touched(action, real);
  return touched === 'itself' || (touched === 'above' && (await at.fs.stat(real)) !== undefined);
}

/** For "should not have been read": how the file was reached, as words for the message. Undefined if it was not. */
async function howAccessed(at: Location, action: Action): Promise<string | undefined> {
  if (await wasAccessed(at, action)) return '';
  const conditions = conditionsOn(at.workspace.filesystems.get(at.fsName));
  const real = await realPath(at.fs, at.path);
  if (await conditions.touchedByAnyName(action, real)) return ' through a hard link';
  if (action === 'read' && conditions.readNames.all.has(real)) return ' under an earlier or later name';

  const exists = async (): Promise<boolean> => (await at.fs.stat(real)) !== undefined;
  const targetOf = linkReaderOf(at.fs);
  const paths = real === at.path ? [real] : await runAsync(linkExpansions((path) => awaited(targetOf(path)), at.path));
  for (const path of paths) {
    const touched = conditions.touchedByLink(action, path) ?? conditions.touched(action, path);
    if (touched === 'itself' || (touched && (await exists()))) return ' by way of a symbolic link';
  }

  const underlying = await underlyingIfAny({ fs: at.fs, path: real });
  if (!underlying) return undefined;
  // Layers do not change an entry's own name, so only paths that end in one of these can be the same file.
  const names = new Set(lineage(underlying.path).map(nameOf));
  for (const open of at.workspace.filesystems.all()) {
    const { fs } = open;
    for (const path of conditionsOn(open)
      .realNames(action)
      .filter((one) => names.has(nameOf(one)))) {
      const other = await underlyingIfAny({ fs, path });
      if (other?.fs !== underlying.fs || !isWithin(other.path, underlying.path)) continue;
      if (other.path === underlying.path || (await exists()))
        return ` as ${path}${fs === at.fs ? '' : ' of another filesystem over the same files'}`;
    }
  }
  return undefined;
}

/** A layer may hide the path, or a link may be in its way by now. */
async function underlyingIfAny({ fs, path }: Place): Promise<Place | undefined> {
  try {
    return await underlyingPlace(fs, path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP'].some((code) => hasCode(error, code))) return undefined;
    throw error;
  }
}
