import { FsUsageError } from '../../core/util/errors';
import { count, quote, shorten } from '../../core/util/words';
import type { Filesystem, Stat } from '../../core/filesystem/filesystem';
import { followLinks, linkReaderOf, realPath } from '../../core/filesystem/paths/links';
import { collect } from '../../core/filesystem/traversal/chunks';
import { failure } from '../../core/match/report/failure';
import { compareContent } from '../../core/match/text/equality';
import { sourceOfFile, type Source } from '../../core/match/text/source';
import { label, type Location } from '../../core/workspace/location';
import type { SavedFiles } from './saved-files';

const SHOWN_BYTES = 100;

export class RunningSweep {
  /** Set while `wherever` checks its points. A file is unsteady where two whole runs left it with other bytes. */
  files?: { before: SavedFiles; after: SavedFiles; isUnsteady(realPath: string): boolean };
  /** Fails the sweep if no point does, since its check proved nothing. */
  vacuous?: Error;
}

interface Version {
  kind?: Stat['kind'];
  content?: Source;
}

/** `pathOf` says where an entry is kept, so that links are followed as they were then. */
async function versionOf(fs: Filesystem, path: string, pathOf = (live: string): string => live): Promise<Version> {
  const kept = pathOf(await followLinks(path, (link) => linkReaderOf(fs)(pathOf(link))));
  const stat = await fs.stat(kept);
  return {
    kind: stat?.kind,
    content: stat?.kind === 'file' ? sourceOfFile({ fs, path: kept }, stat.size, path) : undefined,
  };
}

const areEqual = async (a: Version, b: Version): Promise<boolean> =>
  a.kind === b.kind && !(a.content && (await compareContent(a.content, b.content!, false)));

async function describe({ kind, content }: Version): Promise<string> {
  if (!content) return kind ? `a ${kind}` : 'not there';
  const start = String(await collect(content.read(), SHOWN_BYTES * 4));
  return content.size === 0 ? 'empty' : `${count(content.size, 'byte')}: ${quote(shorten(start, SHOWN_BYTES))}`;
}

export async function assertBeforeOrAfter(at: Location): Promise<void> {
  const sweep = at.workspace.state(RunningSweep);
  const { files } = sweep;
  if (!files)
    throw new FsUsageError(
      `This check needs a command to compare with. Write:\n  Then wherever \`CMD\` is killed, file ${label(at)} should be as before or after`,
    );
  if (at.patterned)
    throw new FsUsageError(`${label(at)} has a placeholder, and this check takes the name of one file.`);
  const now = await versionOf(at.fs, at.path);
  const before = await versionOf(at.fs, at.path, (path) => files.before.pathOf(path));
  const after = await versionOf(at.fs, at.path, (path) => files.after.pathOf(path));
  if (!before.content && !after.content)
    sweep.vacuous = new FsUsageError(
      `${label(at)} is ${await describe(before)} before the command and ${await describe(after)} after it, so there is no file to compare. ` +
        `If it must never be there, write: there should be no file ${label(at)}`,
    );
  if ((await areEqual(now, before)) || (await areEqual(now, after))) return;
  throw failure(
    `${label(at)} is neither as before nor as after`,
    [`  before: ${await describe(before)}`, `  now:    ${await describe(now)}`, `  after:  ${await describe(after)}`],
    files.isUnsteady(await realPath(at.fs, at.path))
      ? [
          'Each run writes something new into it, such as the time. So check what must hold of it, as in: with JSON containing',
        ]
      : [],
  );
}
