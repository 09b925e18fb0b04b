// Where in a file the zip lies. yauzl reads only one that fills its file, and trusts the count at its end.
import { count } from '../../../base/words';

const mark = (text: string): Buffer => Buffer.from(text, 'latin1');
const ENTRY = mark('PK\x03\x04');
const LISTING = mark('PK\x01\x02');
const END = mark('PK\x05\x06');
const END_64 = mark('PK\x06\x06');
const LOCATOR_64 = mark('PK\x06\x07');
const [LISTING_SIZE, END_SIZE, END_64_SIZE, LOCATOR_64_SIZE] = [46, 22, 56, 20];
/** Of a split zip that needed only one part, in two forms, and of a Java module. */
const LEADS = ['PK\x07\x08', 'PK00', 'JM\x01\x00'].map(mark);

export interface ZipLayout {
  /** From where its offsets count, to the end of its comment. */
  bytes: Buffer;
  entryCount: number;
}

/** What an end record says, with positions in the file. */
interface Directory {
  start: number;
  end: number;
  /** Where the zip's offsets count from. */
  origin: number;
  statedCount: number;
  zipEnd: number;
}

function hasAt(bytes: Buffer, at: number, wanted: Buffer): boolean {
  return at >= 0 && at + 4 <= bytes.length && bytes.readUInt32LE(at) === wanted.readUInt32LE(0);
}

export function startsAsZip(bytes: Buffer): boolean {
  return [ENTRY, END, ...LEADS].some((wanted) => hasAt(bytes, 0, wanted));
}

/** A shell or batch script. The header of a zip or tar entry always has a zero byte, so none hides in it. */
function isLaunchScript(bytes: Buffer): boolean {
  return /^(#!|@)/.test(bytes.toString('latin1', 0, 2)) && !bytes.includes(0);
}

/** The zip64 record that belongs to the end record, if any. */
function end64Of(bytes: Buffer, endAt: number): number | undefined {
  const locator = endAt - LOCATOR_64_SIZE;
  if (!hasAt(bytes, locator, LOCATOR_64)) return undefined;
  return [locator - END_64_SIZE, Number(bytes.readBigUInt64LE(locator + 8))].find(
    (at) => at + END_64_SIZE <= locator && hasAt(bytes, at, END_64),
  );
}

/** Undefined where the mark is there by chance, or the record is cut. */
function directoryBefore(bytes: Buffer, endAt: number): Directory | undefined {
  if (endAt + END_SIZE > bytes.length) return undefined;
  const end64 = end64Of(bytes, endAt);
  const [statedCount, size, offset] =
    end64 === undefined
      ? [bytes.readUInt16LE(endAt + 10), bytes.readUInt32LE(endAt + 12), bytes.readUInt32LE(endAt + 16)]
      : [32, 40, 48].map((field) => Number(bytes.readBigUInt64LE(end64 + field)));
  const end = end64 ?? endAt;
  const start = end - size!;
  const zipEnd = endAt + END_SIZE + bytes.readUInt16LE(endAt + 20);
  if (start < offset! || zipEnd > bytes.length || (size! > 0 && !hasAt(bytes, start, LISTING))) return undefined;
  return { start, end, origin: start - offset!, statedCount: statedCount!, zipEnd };
}

function lastDirectory(bytes: Buffer): Directory | undefined {
  for (let at = bytes.length; at > 0 && (at = bytes.lastIndexOf(END, at - 1)) >= 0;) {
    const directory = directoryBefore(bytes, at);
    if (directory) return directory;
  }
  return undefined;
}

function countEntries(bytes: Buffer, { start, end, statedCount }: Directory): number {
  let [at, entries] = [start, 0];
  for (; at + LISTING_SIZE <= end && hasAt(bytes, at, LISTING); entries++)
    at += LISTING_SIZE + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  // Writers without zip64 let the count run over.
  if (entries !== statedCount && entries % 0x10000 !== statedCount)
    throw new Error(`it is corrupt: it lists ${count(entries, 'entry', 'entries')}, and states ${statedCount}`);
  return entries;
}

/** Undefined where the file shows no sign of being a zip. Throws where it is cut, or only has a zip inside. */
export function findZip(bytes: Buffer): ZipLayout | undefined {
  const directory = lastDirectory(bytes);
  const firstEntry = bytes.indexOf(ENTRY);
  const isMeantAsZip = startsAsZip(bytes) || (firstEntry > 0 && isLaunchScript(bytes.subarray(0, firstEntry)));
  if (!directory && !isMeantAsZip) return undefined;
  const cut = new Error('it is cut short or corrupt: the list of entries at its end is missing');
  if (!directory || bytes.includes(ENTRY, directory.zipEnd)) throw cut;

  // Offsets that count from the start of the file prove that the zip is the file's own. Others prove nothing.
  const before = bytes.subarray(0, directory.origin);
  if (before.length > 0 && !isLaunchScript(before) && !LEADS.some((lead) => lead.equals(before))) {
    const size = count(before.length, 'byte');
    throw new Error(
      isMeantAsZip
        ? `it is cut short, or several zips in a row: its last list of entries leaves out the first ${size}`
        : `it is not a zip, but has one inside, after ${size} of something other than a launch script`,
    );
  }
  return { bytes: bytes.subarray(directory.origin, directory.zipEnd), entryCount: countEntries(bytes, directory) };
}
