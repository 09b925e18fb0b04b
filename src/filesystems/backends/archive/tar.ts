import { tarStream } from '../../../base/libraries';
import { decodeRaw } from '../../../base/raw-text';
import { quote } from '../../../base/words';
import type { Kind } from '../../filesystem';
import { FrozenIndex, type FrozenEntry } from '../frozen';
import { checkEntryCount } from './limits';

const BLOCK = 512;
const CHECKSUM = [148, 156] as const;
const TYPE_FLAG = 156;
/** Types of GNU tar that tar-stream has no name for. */
const [INCREMENTAL_DIRECTORY, VOLUME_LABEL] = ['D', 'V'];
const KINDS: Record<string, Kind | undefined> = {
  file: 'file',
  'contiguous-file': 'file',
  directory: 'directory',
  symlink: 'symlink',
  fifo: 'pipe',
  'block-device': 'block device',
  'character-device': 'character device',
};

/** What tar-stream gives; its published types leave out the last two. */
interface Header {
  name: string;
  type: string | null;
  size: number;
  mode: number;
  mtime: Date;
  linkname: string | null;
  byteOffset: number;
  pax?: Record<string, string> | null;
}

/** The oldest format, and a volume label, have no mark: there the header's checksum tells. */
export function looksLikeTar(bytes: Buffer): boolean {
  if (bytes.toString('latin1', 257, 262) === 'ustar' && [0, 0x20].includes(bytes[262]!)) return true;
  if (bytes.length < BLOCK) return false;
  const header = Buffer.from(bytes.subarray(0, BLOCK)).fill(' ', ...CHECKSUM);
  return parseInt(bytes.toString('latin1', ...CHECKSUM), 8) === header.reduce((sum, byte) => sum + byte, 0);
}

export async function readTar(bytes: Buffer): Promise<FrozenIndex> {
  const index = new FrozenIndex();
  // Latin-1 keeps the bytes of a name, whatever its encoding. Pax records are UTF-8 by definition.
  const reader = tarStream().extract({ filenameEncoding: 'latin1', allowUnknownFormat: true } as object);
  const textOf = (field: string, pax?: string): string => pax ?? decodeRaw(Buffer.from(field, 'latin1'));
  let entries = 0;
  let end = 0;
  const flagOf = ({ byteOffset }: Header): string => String.fromCharCode(bytes[byteOffset - BLOCK + TYPE_FLAG]!);

  function entryOf(header: Header, name: string): FrozenEntry {
    const link = textOf(header.linkname ?? '', header.pax?.linkpath);
    if (header.type === 'link') {
      const original = index.get(FrozenIndex.pathOf(link));
      if (!original || original.kind === 'directory')
        throw new Error(`the hard link ${quote(name)} has no file to point at`);
      return original;
    }
    // The oldest format has no type for a directory.
    const isDirectory = (header.type === 'file' && name.endsWith('/')) || flagOf(header) === INCREMENTAL_DIRECTORY;
    const kind = isDirectory ? 'directory' : KINDS[header.type ?? ''];
    if (!kind || Object.keys(header.pax ?? {}).some((key) => key.startsWith('GNU.sparse'))) {
      throw new Error(`the entry ${quote(name)} is sparse or of an unknown type`);
    }
    const { byteOffset, size } = header;
    return {
      kind,
      size,
      mode: header.mode & 0o7777,
      modified: header.pax?.mtime ? Number(header.pax.mtime) * 1000 : header.mtime.getTime(),
      content: () => bytes.subarray(byteOffset, byteOffset + size),
      target: kind === 'symlink' ? async () => link : undefined,
    };
  }

  await new Promise<void>((resolve, reject) => {
    reader.on('entry', (given, stream, next) => {
      const header = given as unknown as Header;
      stream.on('error', reject).on('end', next).resume();
      try {
        const name = textOf(header.name, header.pax?.path);
        // tar stops at an empty block, and tar-stream reads on. Either view would let some wrong assertion pass.
        if (bytes[end] === 0 && !bytes.subarray(end, end + BLOCK).some(Boolean))
          throw new Error(`the entry ${quote(name)} comes after the end marker, where tar would not unpack it`);
        if (flagOf(header) !== VOLUME_LABEL) index.add(name, entryOf(header, name));
        checkEntryCount(Math.max(++entries, index.size));
        end = header.byteOffset + (header.type === 'directory' ? 0 : Math.ceil(header.size / BLOCK) * BLOCK);
      } catch (error) {
        reader.destroy(error as Error);
      }
    });
    reader.on('finish', resolve).on('error', reject).end(bytes);
  });

  // A tar cut between two entries reads without error; only its closing block shows that it is whole.
  if (bytes.length < end + BLOCK || bytes.subarray(-BLOCK).some(Boolean))
    throw new Error('it is cut short: the end marker is missing');
  return index;
}
