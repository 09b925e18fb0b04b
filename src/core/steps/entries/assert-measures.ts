import { FsUsageError } from '../../util/errors';
import { crypto, streams, zlib } from '../../util/libraries';
import { forEachPaced } from '../../util/pacing';
import { byCodeUnit, count, quote, visible } from '../../util/words';
import type { Text } from '../../util/variables';
import type { Place } from '../../filesystem/filesystem';
import type { Workspace } from '../../workspace/workspace';
import { join } from '../../filesystem/paths';
import { ownCopies, type Chunks } from '../../filesystem/traversal/chunks';
import { failure } from '../../match/report/failure';
import { entriesOf, statBelow } from '../../match/tree/compare';
import { label, type Location } from '../../workspace/location';
import { resolveOne } from '../finding/one';
import { linksAmong, warnOfSkippedLinks } from '../finding/skipped-links';
import { contentOf, rootAt } from '../finding/inspect';
import { findMatches } from '../finding/globs';
import { filesAmong, type GlobOptions } from '../many-files/assert-glob';

export interface SizeOptions {
  /** Default: exactly. */
  bound?: 'at most' | 'at least';
  /** Each file as gzip's default level compresses it. */
  gzipped?: boolean;
}

const LARGEST_SHOWN = 10;

async function gzippedSize(chunks: Chunks): Promise<number> {
  let size = 0;
  await streams().pipeline(ownCopies(chunks), zlib().createGzip(), async (output: Chunks) => {
    for await (const chunk of output) size += chunk.length;
  });
  return size;
}

/**
 * A directory's size is the sum of its regular files.
 *
 * @example
 * await assertSize(workspace.locate('dist'), 50_000, { bound: 'at most', gzipped: true });
 */
export async function assertSize(given: Location, bytes: number, options: SizeOptions = {}): Promise<void> {
  const at = await resolveOne(given);
  const root = await rootAt(at);
  const entries = await entriesOf(root, {});
  const files = entries
    .filter(({ kind }) => kind === 'file')
    .map(({ relative }) => ({ fs: root.fs, path: join(root.path, relative), name: relative }));
  await assertTotal(`${label(at)} is`, files, bytes, options);
  if (files.length === 0 && options.bound === 'at most')
    at.workspace.warn(
      `${label(at)} is within its budget, but has no file to weigh. If that is meant, write: there should be no files matching "${join(at.typed, '**')}"`,
    );
  await warnOfSkippedLinks(
    `the size of ${label(at)}`,
    linksAmong(at, entries),
    'For the rest alone, give a glob that stays out of it: files matching "GLOB" size should be …',
  );
}

/** @internal The sum of the files that the glob matches. A link counts as the file that it leads to. */
export async function assertGlobSize(
  workspace: Workspace,
  glob: Text,
  bytes: number,
  options: SizeOptions & GlobOptions,
): Promise<void> {
  const found = await findMatches(workspace, glob, 'all', options.fs);
  const files: Weighed[] = [];
  for (const { at } of await filesAmong(found, 'weigh')) files.push({ ...(await rootAt(at)), name: at.typed });
  await assertTotal(`The files matching ${found.glob} are`, files, bytes, options);
  await found.warnOfLeftOut();
}

type Weighed = Place & { name: string };

async function assertTotal(
  subject: string,
  given: Weighed[],
  bytes: number,
  { bound, gzipped }: SizeOptions,
): Promise<void> {
  const files = given.map((file) => ({ ...file, size: 0 }));
  await forEachPaced(files, files[0]?.fs.concurrency ?? 1, async (file) => {
    file.size = gzipped ? await gzippedSize(file.fs.read(file.path)) : (await statBelow(file, '')).size;
  });
  const total = files.reduce((sum, { size }) => sum + size, 0);
  if (bound === 'at most' ? total <= bytes : bound === 'at least' ? total >= bytes : total === bytes) return;

  const largest = files.sort((a, b) => b.size - a.size || byCodeUnit(a.name, b.name)).slice(0, LARGEST_SHOWN);
  const rows = largest.map(({ name, size }) => `${count(size, 'byte').padStart(20)}  ${visible(name)}`);
  throw failure(
    `${subject} ${count(total, 'byte')}${gzipped ? ' gzipped' : ''}, expected ${bound ? `${bound} ` : ''}${count(bytes, 'byte')} ` +
      `(${count(Math.abs(total - bytes), 'byte')} ${total > bytes ? 'over' : 'under'})`,
    largest[0]?.name ? ['The largest files:', ...rows] : undefined,
  );
}

export type ChecksumAlgorithm = 'sha256' | 'sha512' | 'sha1' | 'md5';

/**
 * The file has this checksum.
 *
 * @example
 * await assertChecksum(workspace.locate('notes.txt'), 'md5', '5d41402abc4b2a76b9719d911017c592');
 */
export async function assertChecksum(given: Location, algorithm: ChecksumAlgorithm, hex: string): Promise<void> {
  const hash = crypto().createHash(algorithm);
  const digits = hash.copy().digest('hex').length;
  if (hex.length !== digits || /[^0-9a-f]/i.test(hex)) {
    throw new FsUsageError(`${quote(hex)} is not a ${algorithm} checksum, which is ${digits} hexadecimal digits.`);
  }
  const at = await resolveOne(given);
  for await (const chunk of (await contentOf(at)).read()) hash.update(chunk);
  const actual = hash.digest('hex');
  if (actual !== hex.toLowerCase())
    throw failure(`${label(at)} has another ${algorithm} (- expected, + actual)`, [`- ${hex}`, `+ ${actual}`]);
}
