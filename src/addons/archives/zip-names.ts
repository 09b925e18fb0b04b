import { isUtf8 } from 'node:buffer';
import type { Entry, LocalFileHeader } from 'yauzl';
import { yauzl, zlib } from '../../core/util/libraries';
import { decodeRaw } from '../../core/util/raw-text';
import { quote } from '../../core/util/words';

const UTF8_FLAG = 0x800;
const UNICODE_PATH = 0x7075;
/** PKZIP 2.5, 2.6 and 4.0 for Windows write the two names in two code pages. */
const TWO_CODE_PAGES = [25, 26, 40];

type Named = Pick<Entry, 'generalPurposeBitFlag' | 'fileNameRaw' | 'extraFields'>;

/** As in unzip, the Unicode Path field counts unless the name is flagged as UTF-8, or has changed since. */
function unicodePathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Named): Buffer | undefined {
  if (generalPurposeBitFlag & UTF8_FLAG) return undefined;
  const field = extraFields.find(({ id }) => id === UNICODE_PATH)?.data;
  const counts = field && field.length > 5 && field[0] === 1 && field.readUInt32LE(1) === zlib().crc32(fileNameRaw);
  return counts ? field.subarray(5) : undefined;
}

export function nameOf(entry: Entry, fromUnix: boolean): string {
  const raw = unicodePathOf(entry) ?? entry.fileNameRaw;
  if (fromUnix) return decodeRaw(raw);
  // Many tools write UTF-8 without setting the flag that says so.
  return yauzl().getFileNameLowLevel(isUtf8(raw) ? UTF8_FLAG : entry.generalPurposeBitFlag, raw, [], false);
}

function extraFieldsOf({ extraField }: LocalFileHeader): Entry['extraFields'] {
  try {
    return yauzl().parseExtraFields(extraField);
  } catch {
    // Tools that align entries put padding here.
    return [];
  }
}

const asciiOf = (name: Buffer): string => name.toString('latin1').replace(/[\x80-\xff]/g, '\x80');

/** No checksum covers a name, but each is stored twice. */
export function requireSameName(name: string, entry: Entry, header: LocalFileHeader): void {
  const { fileName: raw, generalPurposeBitFlag } = header;
  const listed = unicodePathOf(entry);
  const isSameRaw = raw.equals(entry.fileNameRaw);
  if (isSameRaw && !listed) return;
  const local = unicodePathOf({ generalPurposeBitFlag, fileNameRaw: raw, extraFields: extraFieldsOf(header) });
  if ((isSameRaw && !local) || (local ?? raw).equals(listed ?? entry.fileNameRaw)) return;
  if (!isSameRaw && TWO_CODE_PAGES.includes(entry.versionMadeBy) && asciiOf(raw) === asciiOf(entry.fileNameRaw)) return;
  throw new Error(`the entry ${quote(name)} is corrupt: its own header names it ${quote(decodeRaw(local ?? raw))}`);
}
