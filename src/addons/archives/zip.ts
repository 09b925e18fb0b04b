import type { Entry, ZipFile } from 'yauzl';
import { yieldToEventLoop, isTimeToYield } from '../../core/util/pacing';
import { decodeRaw } from '../../core/util/raw-text';
import { quote } from '../../core/util/words';
import type { Kind } from '../../core/filesystem/filesystem';
import { EntryIndex } from './indexed-filesystem';
import type { Bytes } from './bytes';
import { checkEntryCount, checkNames, checkSize } from './limits';
import type { Spool } from './spool';
import { requireKnownMethod, unpackEntry, type Packed } from './zip-content';
import type { ZipLayout } from './zip-layout';
import { nameOf, requireSameName } from './zip-names';
import { entriesOf, localHeaderOf, openZip } from './zip-reader';

const UNIX_HOSTS = [3, 19];
const [TYPE_BITS, LINK, DIRECTORY] = [0o170000, 0o120000, 0o040000];

interface Listed extends Packed {
  kind: Kind;
  mode?: number;
  modified: number;
}

async function listed(zip: ZipFile, bytes: Bytes, entry: Entry): Promise<Listed> {
  const fromUnix = UNIX_HOSTS.includes(entry.versionMadeBy >> 8);
  const unixMode = fromUnix ? entry.externalFileAttributes >>> 16 : 0;
  const type = unixMode & TYPE_BITS;
  const name = nameOf(entry, fromUnix);
  if (entry.isEncrypted()) throw new Error(`the entry ${quote(name)} is encrypted`);
  requireKnownMethod(name, entry.compressionMethod);
  const header = await localHeaderOf(zip, entry);
  requireSameName(name, entry, header);
  const start = header.fileDataStart;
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

export async function readZip(layout: ZipLayout, into: Spool): Promise<EntryIndex> {
  const index = new EntryIndex();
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
    if (isTimeToYield()) await yieldToEventLoop();
  }
  return index;
}
