import { isUtf8 } from 'node:buffer';
import type { Entry, LocalFileHeader, ZipFile } from 'yauzl';
import { yauzl, zlib } from '../../../base/libraries';
import { limits } from '../../../base/limits';
import { decodeRaw } from '../../../base/raw-text';
import { quote } from '../../../base/words';
import { FrozenIndex } from '../frozen';
import { checkEntryCount, tooLarge } from './limits';

const [STORED, DEFLATED] = [0, 8];
const UNIX_HOSTS = [3, 19];
const [TYPE_BITS, LINK, DIRECTORY] = [0o170000, 0o120000, 0o040000];

export function looksLikeZip(bytes: Buffer): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(bytes.toString('latin1', 0, 4));
}

function settle<T>(start: (done: (error: Error | null, value: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value))));
}

/** The whole directory first, so that a bomb is refused before anything is inflated. */
function listEntries(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  let unpacked = 0;
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      if ((unpacked += entry.uncompressedSize) > limits.archiveBytes) reject(tooLarge());
      else zip.readEntry();
    });
    zip
      .on('end', () => resolve(entries))
      .on('error', reject)
      .readEntry();
  });
}

function nameOf(entry: Entry, fromUnix: boolean): string {
  // Many tools write UTF-8 without setting the flag that says so.
  const raw = entry.fileNameRaw;
  const name = isUtf8(raw)
    ? raw.toString()
    : yauzl().getFileNameLowLevel(entry.generalPurposeBitFlag, raw, entry.extraFields, true);
  return fromUnix ? name : name.replaceAll('\\', '/');
}

async function contentOf(zip: ZipFile, bytes: Buffer, entry: Entry, name: string): Promise<Buffer> {
  if (entry.isEncrypted()) throw new Error(`the entry ${quote(name)} is encrypted`);
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new Error(
      `the entry ${quote(name)} uses compression method ${entry.compressionMethod}; only stored and deflate are read`,
    );
  }
  const { fileDataStart } = await settle<Pick<LocalFileHeader, 'fileDataStart'>>((done) =>
    zip.readLocalFileHeader(entry, { minimal: true }, done),
  );
  const packed = bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize);
  const room = entry.uncompressedSize + 1;
  try {
    const content =
      entry.compressionMethod === STORED || packed.length === 0
        ? packed
        : zlib().inflateRawSync(packed, { maxOutputLength: room, chunkSize: Math.max(64, room) });
    if (content.length === entry.uncompressedSize && zlib().crc32(content) === entry.crc32) return content;
  } catch {
    // Reported below, with the entry's name.
  }
  throw new Error(`the entry ${quote(name)} is corrupt: its size or checksum is wrong`);
}

export async function readZip(bytes: Buffer): Promise<FrozenIndex> {
  const zip = await settle<ZipFile>((done) =>
    yauzl().fromBuffer(bytes, { lazyEntries: true, decodeStrings: false }, done),
  );
  checkEntryCount(zip.entryCount);
  const index = new FrozenIndex();
  for (const entry of await listEntries(zip)) {
    const fromUnix = UNIX_HOSTS.includes(entry.versionMadeBy >> 8);
    const unixMode = fromUnix ? entry.externalFileAttributes >>> 16 : 0;
    const name = nameOf(entry, fromUnix);
    const content = await contentOf(zip, bytes, entry, name);
    const type = unixMode & TYPE_BITS;
    index.add(name, {
      kind: name.endsWith('/') || type === DIRECTORY ? 'directory' : type === LINK ? 'symlink' : 'file',
      size: content.length,
      mode: unixMode ? unixMode & 0o7777 : undefined,
      modified: entry.getLastModDate().getTime(),
      content: () => content,
      target: type === LINK ? async () => decodeRaw(content) : undefined,
    });
    checkEntryCount(index.size);
  }
  return index;
}
