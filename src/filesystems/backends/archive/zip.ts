import { isUtf8 } from 'node:buffer';
import type { Entry, ZipFile } from 'yauzl';
import { yauzl, zlib } from '../../../base/libraries';
import { limits } from '../../../base/limits';
import { breathe, isOutOfBreath } from '../../../base/pacing';
import { decodeRaw } from '../../../base/raw-text';
import { quote } from '../../../base/words';
import { FrozenIndex } from '../frozen';
import { checkEntryCount, tooLarge } from './limits';
import type { ZipLayout } from './zip-layout';
import { entriesOf, openZip, startOf } from './zip-reader';

const [STORED, DEFLATED] = [0, 8];
const UNIX_HOSTS = [3, 19];
const [TYPE_BITS, LINK, DIRECTORY] = [0o170000, 0o120000, 0o040000];
const UTF8_FLAG = 0x800;
const UNICODE_PATH = 0x7075;

/** The whole directory first, so that a bomb is refused before anything is inflated. */
async function listEntries(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  let unpacked = 0;
  for await (const entry of entriesOf(zip)) {
    if ((unpacked += entry.uncompressedSize) > limits.archiveBytes) throw tooLarge();
    entries.push(entry);
  }
  return entries;
}

/** As unzip has it: the field counts unless the name is flagged as UTF-8, or was changed after the field was written. */
function unicodePathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): Buffer | undefined {
  if (generalPurposeBitFlag & UTF8_FLAG) return undefined;
  const field = extraFields.find(({ id }) => id === UNICODE_PATH)?.data;
  const counts = field && field.length > 5 && field[0] === 1 && field.readUInt32LE(1) === zlib().crc32(fileNameRaw);
  return counts ? field.subarray(5) : undefined;
}

function nameOf(entry: Entry, fromUnix: boolean): string {
  const raw = unicodePathOf(entry) ?? entry.fileNameRaw;
  if (fromUnix) return decodeRaw(raw);
  // Many tools write UTF-8 without setting the flag that says so.
  return yauzl().getFileNameLowLevel(isUtf8(raw) ? UTF8_FLAG : entry.generalPurposeBitFlag, raw, [], false);
}

async function contentOf(zip: ZipFile, bytes: Buffer, entry: Entry, name: string): Promise<Buffer> {
  if (entry.isEncrypted()) throw new Error(`the entry ${quote(name)} is encrypted`);
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new Error(
      `the entry ${quote(name)} uses compression method ${entry.compressionMethod}; only stored and deflate are read`,
    );
  }
  const start = await startOf(zip, entry);
  const packed = bytes.subarray(start, start + entry.compressedSize);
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

export async function readZip(layout: ZipLayout): Promise<FrozenIndex> {
  checkEntryCount(layout.entryCount);
  const zip = await openZip(layout);
  const index = new FrozenIndex();
  for (const entry of await listEntries(zip)) {
    const fromUnix = UNIX_HOSTS.includes(entry.versionMadeBy >> 8);
    const unixMode = fromUnix ? entry.externalFileAttributes >>> 16 : 0;
    const name = nameOf(entry, fromUnix);
    const content = await contentOf(zip, layout.bytes, entry, name);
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
    if (isOutOfBreath()) await breathe();
  }
  return index;
}
