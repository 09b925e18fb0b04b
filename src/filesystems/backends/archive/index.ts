import { promisify } from 'node:util';
import { hasCode, LibraryError, messageOf } from '../../../base/errors';
import { zlib } from '../../../base/libraries';
import { limits } from '../../../base/limits';
import { quote } from '../../../base/words';
import type { Filesystem, Place } from '../../filesystem';
import { nameOf, resolve } from '../../paths';
import { requireReadable } from '../../preconditions';
import { collect } from '../../streams';
import { disk } from '../disk';
import { frozenFs, FrozenIndex } from '../frozen';
import { tooLarge } from './limits';
import { warnOfRepeatedNames } from './repeated-names';
import { looksLikeTar, readTar } from './tar';
import { readZip } from './zip';
import { findZip, startsAsZip } from './zip-layout';

async function decompress(method: 'gunzip' | 'brotliDecompress', bytes: Buffer): Promise<Buffer> {
  try {
    const run = promisify<Buffer, object, Buffer>(zlib()[method]);
    return await run(bytes, { maxOutputLength: limits.archiveBytes, chunkSize: 1 << 20 });
  } catch (error) {
    throw hasCode(error, 'ERR_BUFFER_TOO_LARGE')
      ? tooLarge()
      : new Error(`it is cut short or corrupt (${messageOf(error)})`);
  }
}

async function unpack(bytes: Buffer, name: string): Promise<FrozenIndex> {
  if (looksLikeTar(bytes)) return readTar(bytes);
  // An empty tar has no mark, and Brotli never has one; there the name decides.
  const namedTar = /\.(tar|tgz|tar\.gz|tar\.br)$/i.test(name);
  const method =
    bytes[0] === 0x1f && bytes[1] === 0x8b ? 'gunzip' : /\.br$/i.test(name) ? 'brotliDecompress' : undefined;
  // A zip may start with anything, so it is looked for last: the other kinds can hold one byte for byte.
  if (startsAsZip(bytes) || (!method && !namedTar)) {
    const zip = findZip(bytes);
    if (!zip) throw new Error('it is not a zip, tar, gzip or .br file');
    return readZip(zip);
  }
  const content = method ? await decompress(method, bytes) : bytes;
  if (namedTar || looksLikeTar(content)) return readTar(content);
  const index = new FrozenIndex();
  index.add(name.replace(/(?<=.)\.(gz|br)$/i, ''), { kind: 'file', size: content.length, content: () => content });
  return index;
}

export function archiveAt({ fs, path }: Place, label: string): Filesystem {
  return frozenFs('archive', async () => {
    try {
      if ((await requireReadable(fs, path)).size > limits.archiveBytes) throw tooLarge();
      const index = await unpack(await collect(fs.read(path)), nameOf(path));
      warnOfRepeatedNames(index, label);
      return index;
    } catch (cause) {
      if (cause instanceof LibraryError) throw cause;
      // No code: an archive that is missing must not read as an entry that is missing.
      throw new Error(`The archive ${quote(label)} cannot be opened: ${messageOf(cause)}.`, { cause });
    }
  });
}

/** A zip, tar or tar.gz, or a lone `.gz` or `.br`, on the disk. Read-only, and checked whole on first use. */
export function archiveFs(path: string): Filesystem {
  return archiveAt({ fs: disk, path: resolve(disk.startDirectory!, path) }, path);
}
