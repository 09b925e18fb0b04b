import { hasCode, messageOf, FsUsageError } from '../../core/util/errors';
import { inheritedEnvironment } from '../commands/git-environment';
import { childProcess } from '../../core/util/libraries';
import { decodeRaw } from '../../core/util/raw-text';
import { quote } from '../../core/util/words';
import { DIRECTORY_MODE, type Filesystem } from '../../core/filesystem/filesystem';
import { resolve } from '../../core/filesystem/paths';
import { collect, type Chunks } from '../../core/filesystem/traversal/chunks';
import { disk } from '../../core/filesystem/disk';
import { indexedFs, EntryIndex } from '../archives/indexed-filesystem';
import { extrasOf } from '../../core/filesystem/extras';
import { realPath } from '../../core/filesystem/paths/links';
import { underlyingPlace } from '../../core/filesystem/paths/underlying';
import { resolveDirectory } from '../../core/steps/finding/one';
import { label, type Location } from '../../core/workspace/location';
import { gitCeilings } from '../commands/git-ceilings';

const BATCH_BYTES = 8 * 1024 * 1024;

interface Blob {
  id: string;
  size: number;
}

/** Runs git in one directory, and gives its output. */
type Git = (args: string[], input?: string) => Chunks;

/** @internal */
export async function* runGit(directory: string, ceilings: readonly string[], args: string[], input = ''): Chunks {
  const child = childProcess().spawn('git', ['-C', directory, ...args], {
    env: { ...inheritedEnvironment(ceilings), GIT_TERMINAL_PROMPT: '0' },
    windowsHide: true,
  });
  let complaint = '';
  child.stderr.on('data', (chunk) => (complaint += String(chunk)));
  const failure = new Promise<string | undefined>((settle) => {
    child.on('error', (error) =>
      settle(hasCode(error, 'ENOENT') ? 'git is not installed, or not on PATH' : error.message),
    );
    child.on('close', (status) =>
      settle(status === 0 ? undefined : complaint.trim() || `git ended with status ${status}`),
    );
  });
  child.stdin.on('error', () => undefined).end(input);
  try {
    yield* child.stdout;
    const why = await failure;
    if (why) throw new Error(why);
  } finally {
    child.kill();
  }
}

/** Files are mostly read in order, so one git process fetches a blob together with those after it. */
function blobReader(git: Git, blobs: Blob[]): (position: number) => Chunks {
  let batch = new Map<string, Buffer>();

  async function fetchFrom(position: number): Promise<Map<string, Buffer>> {
    let end = position;
    for (let bytes = 0; end < blobs.length && (bytes += blobs[end]!.size) <= BATCH_BYTES;) end++;
    const wanted = blobs.slice(position, end);
    const output = await collect(git(['cat-file', '--batch'], wanted.map(({ id }) => `${id}\n`).join('')));
    const fetched = new Map<string, Buffer>();
    let at = 0;
    for (const { id, size } of wanted) {
      const header = `${id} blob ${size}\n`;
      if (output.toString('latin1', at, (at += header.length)) !== header)
        throw new Error(`git cannot read the object ${id}`);
      fetched.set(id, output.subarray(at, at + size));
      at += size + 1;
    }
    return fetched;
  }

  return async function* (position) {
    const { id, size } = blobs[position]!;
    if (size > BATCH_BYTES) return yield* git(['cat-file', 'blob', id]);
    if (!batch.has(id)) batch = await fetchFrom(position);
    yield batch.get(id)!;
  };
}

async function readRevision(git: Git, ref: string): Promise<EntryIndex> {
  if (ref === '' || ref.startsWith('-')) throw new Error('that is not a revision');
  const listing = decodeRaw(await collect(git(['ls-tree', '-r', '-l', '-z', ref])));
  // From a directory that was never committed, git lists nothing and reports no error.
  if (listing === '') await collect(git(['rev-parse', '--verify', `${ref}:./`]));
  const index = new EntryIndex();
  const blobs: Blob[] = [];
  const read = blobReader(git, blobs);
  for (const line of listing.split('\0').filter(Boolean)) {
    const [, mode, type, id, size, name] = /^(\d+) (\w+) (\w+) +(\S+)\t(.*)$/s.exec(line)!;
    if (type !== 'blob') {
      index.add(name!, { kind: 'directory', size: 0, mode: DIRECTORY_MODE });
      continue;
    }
    if (!/^\d+$/.test(size!)) throw new Error(`git cannot read the object of ${quote(name!)}`);
    const position = blobs.push({ id: id!, size: Number(size) }) - 1;
    const content = (): Chunks => read(position);
    const target = async (): Promise<string> => decodeRaw(await collect(content()));
    if (mode === '120000') index.add(name!, { kind: 'symlink', size: Number(size), mode: 0o777, target });
    else index.add(name!, { kind: 'file', size: Number(size), mode: parseInt(mode!, 8) & 0o777, content });
  }
  return index;
}

function gitAt(directory: string, ref: string, label: string, ceilings: readonly string[] = []): Filesystem {
  const git: Git = (args, input) => runGit(directory, ceilings, args, input);
  return indexedFs('git', () =>
    readRevision(git, ref).catch((cause: unknown) => {
      throw new Error(`Revision ${quote(ref)} of ${quote(label)} cannot be opened: ${messageOf(cause)}`, { cause });
    }),
  );
}

/**
 * A directory of a git repository as it is in a revision. Read-only; a submodule is an empty directory.
 *
 * @example
 * const filesystems = { committed: gitFs('.', 'HEAD') };
 */
export function gitFs(directory: string, ref: string): Filesystem {
  return gitAt(resolve(disk.startDirectory!, directory), ref, directory);
}

/**
 * Makes a directory, as it is in a git revision, a read-only filesystem of this scenario.
 *
 * @example
 * await openRevision(workspace.locate('.'), 'HEAD', 'committed');
 * await assertFile(workspace.locate('notes.txt', 'committed'));
 */
export async function openRevision(given: Location, ref: string, name: string): Promise<void> {
  const at = await resolveDirectory(given);
  const underlying = await underlyingPlace(at.fs, await realPath(at.fs, at.path));
  if (!extrasOf(underlying.fs).native)
    throw new FsUsageError(`${label(at)} is on the ${at.fs.name} filesystem, and git reads only the disk.`);
  const fs = gitAt(underlying.path, ref, at.typed, gitCeilings(at.workspace, underlying.path));
  await fs.stat('/');
  at.workspace.filesystems.add(name, fs);
}
