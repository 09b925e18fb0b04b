import { isUtf8 } from 'node:buffer';
import type { Entry, ZipFile } from 'yauzl';
import { yauzl, zlib } from '../../../base/libraries';
import { breathe, isOutOfBreath } from '../../../base/pacing';
import { decodeRaw } from '../../../base/raw-text';
import { quote } from '../../../base/words';
import type { Kind } from '../../filesystem';
import { FrozenIndex } from '../frozen';
import type { Bytes } from './bytes';
import { checkEntryCount, checkNames, checkSize } from './limits';
import type { Spool } from './spool';
import { requireKnownMethod, unpackEntry, type Packed } from './zip-content';
import type { ZipLayout } from './zip-layout';
import { entriesOf, openZip, startOf } from './zip-reader';

const UNIX_HOSTS = [3, 19];
const [TYPE_BITS, LINK, DIRECTORY] = [0o170000, 0o120000, 0o040000];
const UTF8_FLAG = 0x800;
const UNICODE_PATH = 0x7075;

interface Listed extends Packed {
  kind: Kind;
  mode?: number;
  modified: number;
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

async function listed(zip: ZipFile, bytes: Bytes, entry: Entry): Promise<Listed> {
  const fromUnix = UNIX_HOSTS.includes(entry.versionMadeBy >> 8);
  const unixMode = fromUnix ? entry.externalFileAttributes >>> 16 : 0;
  const type = unixMode & TYPE_BITS;
  const name = nameOf(entry, fromUnix);
  if (entry.isEncrypted()) throw new Error(`the entry ${quote(name)} is encrypted`);
  requireKnownMethod(name, entry.compressionMethod);
  const start = await startOf(zip, entry);
  return {
    name,
    kind: name.endsWith('/') || type === DIRECTORY ? 'directory' : type === LINK ? 'symlink' : 'file',
    size: entry.uncompressedSize,
    mode: unixMode ? unixMode & 0o7777 : undefined,
    modified: entry.getLastModDate().getTime(),
    method: entry.compressionMethod,
    packed: bytes.part(start, start + entry.compressedSize),
    crc32: entry.crc32,
  };
}

/** The whole directory first, so that a bomb is refused before anything is inflated. */
async function listEntries(layout: ZipLayout): Promise<Listed[]> {
  const zip = await openZip(layout);
  const entries: Listed[] = [];
  let [unpacked, names] = [0, 0];
  for await (const given of entriesOf(zip)) {
    checkSize((unpacked += given.uncompressedSize));
    const entry = await listed(zip, layout.bytes, given);
    checkNames((names += entry.name.length + (entry.kind === 'symlink' ? entry.size : 0)));
    entries.push(entry);
  }
  return entries;
}

export async function readZip(layout: ZipLayout, into: Spool): Promise<FrozenIndex> {
  const index = new FrozenIndex();
  for (const entry of await listEntries(layout)) {
    const { name, kind, size, mode, modified } = entry;
    const content = await unpackEntry(entry, into);
    const link = kind === 'symlink' ? decodeRaw(content.slice(0)) : undefined;
    index.add(name, {
      kind,
      size,
      mode,
      modified,
      content: () => content.chunks(),
      target: link === undefined ? undefined : async () => link,
    });
    checkEntryCount(index.size);
    if (isOutOfBreath()) await breathe();
  }
  return index;
}
