import { FsUsageError } from '../../util/errors';
import { crypto, streams, zlib } from '../../util/libraries';
import { forEachPaced } from '../../util/pacing';
import { byCodeUnit, count, quote, visible } from '../../util/words';
import { join } from '../../filesystem/paths';
import { ownCopies, type Chunks } from '../../filesystem/traversal/chunks';
import { failure } from '../../match/report/failure';
import { entriesOf, statBelow } from '../../match/tree/compare';
import { label, type Location } from '../../workspace/location';
import { resolveOne } from '../finding/one';
import { linksAmong, warnOfSkippedLinks } from '../finding/skipped-links';
import { contentOf, rootAt } from '../finding/inspect';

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
export async function assertSize(given: Location, bytes: number, { bound, gzipped }: SizeOptions = {}): Promise<void> {
  const at = await resolveOne(given);
  const root = await rootAt(at);
  const entries = await entriesOf(root, {});
  await warnOfSkippedLinks(`the size of ${label(at)}`, linksAmong(at, entries));
  const files = entries.filter(({ kind }) => kind === 'file').map(({ relative }) => ({ relative, size: 0 }));
  await forEachPaced(files, root.fs.concurrency ?? 1, async (file) => {
    file.size = gzipped
      ? await gzippedSize(root.fs.read(join(root.path, file.relative)))
      : (await statBelow(root, file.relative)).size;
  });
  const total = files.reduce((sum, { size }) => sum + size, 0);
  if (bound === 'at most' ? total <= bytes : bound === 'at least' ? total >= bytes : total === bytes) return;

  const largest = files.sort((a, b) => b.size - a.size || byCodeUnit(a.relative, b.relative)).slice(0, LARGEST_SHOWN);
  const rows = largest.map(({ relative, size }) => `${count(size, 'byte').padStart(20)}  ${visible(relative)}`);
  throw failure(
    `${label(at)} is ${count(total, 'byte')}${gzipped ? ' gzipped' : ''}, expected ${bound ? `${bound} ` : ''}${count(bytes, 'byte')} ` +
      `(${count(Math.abs(total - bytes), 'byte')} ${total > bytes ? 'over' : 'under'})`,
    root.kind === 'directory' && rows.length > 0 ? ['The largest files:', ...rows] : undefined,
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
