// Finds the zip within a file. yauzl reads only one that fills its file, and trusts the stated entry count.
import { count } from '../../core/util/words';
import type { Bytes } from './bytes';
import { checkEntryCount } from './limits';

const ENTRY = 'PK\x03\x04';
const CENTRAL_HEADER = 'PK\x01\x02';
const END = 'PK\x05\x06';
const END_64 = 'PK\x06\x06';
const LOCATOR_64 = 'PK\x06\x07';
const [CENTRAL_HEADER_SIZE, END_SIZE, END_64_SIZE, LOCATOR_64_SIZE] = [46, 22, 56, 20];
/** What may precede a zip: either marker of a split zip that needed only one part, or a Java module's header. */
const PREFIXES = ['PK\x07\x08', 'PK00', 'JM\x01\x00'];
/** How long a launch script, or what follows the zip, may be. */
const MARGIN = 16 * 1024 * 1024;

export interface ZipLayout {
  /** From the origin of the zip's offsets to the end of its comment. */
  bytes: Bytes;
  entryCount: number;
}

/** The central directory, as an end record describes it, with positions in the file. */
interface Directory {
  start: number;
  end: number;
  /** Where the zip's offsets count from. */
  origin: number;
  statedCount: number;
  zipEnd: number;
}

export function startsAsZip(bytes: Bytes): boolean {
  return [ENTRY, END, ...PREFIXES].some((wanted) => bytes.hasAt(0, wanted));
}

function startsAsScript(bytes: Bytes): boolean {
  return bytes.hasAt(0, '#!') || bytes.hasAt(0, '@');
}

/** A shell or batch script. The header of a zip or tar entry always has a zero byte, so none hides in it. */
function isLaunchScript(bytes: Bytes): boolean {
  return startsAsScript(bytes) && bytes.size <= MARGIN && !bytes.slice(0).includes(0);
}

/** The zip64 record that belongs to the end record, if any. */
function end64Of(bytes: Bytes, endAt: number): number | undefined {
  const locator = endAt - LOCATOR_64_SIZE;
  if (!bytes.hasAt(locator, LOCATOR_64)) return undefined;
  return [locator - END_64_SIZE, Number(bytes.slice(locator, endAt).readBigUInt64LE(8))].find(
    (at) => at + END_64_SIZE <= locator && bytes.hasAt(at, END_64),
  );
}

/** Undefined where the signature is there by chance, or the record is truncated. */
function directoryBefore(bytes: Bytes, endAt: number): Directory | undefined {
  if (endAt + END_SIZE > bytes.size) return undefined;
  const record = bytes.slice(endAt, endAt + END_SIZE);
  const end64 = end64Of(bytes, endAt);
  const [statedCount, size, offset] =
    end64 === undefined
      ? [record.readUInt16LE(10), record.readUInt32LE(12), record.readUInt32LE(16)]
      : [32, 40, 48].map((field) => Number(bytes.slice(end64, end64 + END_64_SIZE).readBigUInt64LE(field)));
  const end = end64 ?? endAt;
  const start = end - size!;
  const zipEnd = endAt + END_SIZE + record.readUInt16LE(20);
  if (start < offset! || zipEnd > bytes.size || (size! > 0 && !bytes.hasAt(start, CENTRAL_HEADER))) return undefined;
  return { start, end, origin: start - offset!, statedCount: statedCount!, zipEnd };
}

function lastDirectory(bytes: Bytes): Directory | undefined {
  // Nearly always it is within the last few bytes.
  for (const length of [1024, MARGIN]) {
    const tail = bytes.slice(bytes.size - length);
    for (let at = tail.length; at > 0 && (at = tail.lastIndexOf(END, at - 1)) >= 0;) {
      const directory = directoryBefore(bytes, bytes.size - tail.length + at);
      if (directory) return directory;
    }
  }
  return undefined;
}

function countEntries(bytes: Bytes, { start, end, statedCount }: Directory): number {
  let [at, entries] = [start, 0];
  while (at + CENTRAL_HEADER_SIZE <= end) {
    const listing = bytes.slice(at, at + CENTRAL_HEADER_SIZE);
    if (listing.toString('latin1', 0, CENTRAL_HEADER.length) !== CENTRAL_HEADER) break;
    at += CENTRAL_HEADER_SIZE + listing.readUInt16LE(28) + listing.readUInt16LE(30) + listing.readUInt16LE(32);
    checkEntryCount(++entries);
  }
  // Writers without zip64 let the 16-bit count overflow.
  if (entries !== statedCount && entries % 0x10000 !== statedCount)
    throw new Error(`it is corrupt: it lists ${count(entries, 'entry', 'entries')}, and states ${statedCount}`);
  return entries;
}

/** Undefined where the file shows no sign of being a zip. Throws where it is cut, or only has a zip inside. */
export function findZip(bytes: Bytes): ZipLayout | undefined {
  const directory = lastDirectory(bytes);
  const firstEntry = startsAsScript(bytes) ? bytes.slice(0, MARGIN).indexOf(ENTRY) : -1;
  const isMeantAsZip = startsAsZip(bytes) || (firstEntry > 0 && isLaunchScript(bytes.part(0, firstEntry)));
  if (!directory && !isMeantAsZip) return undefined;
  const cut = new Error('it is cut short or corrupt: the list of entries at its end is missing');
  if (!directory || bytes.slice(directory.zipEnd).includes(ENTRY)) throw cut;

  // Offsets that count from the start of the file prove that the zip is the file's own. Others prove nothing.
  const before = bytes.part(0, directory.origin);
  if (
    before.size > 0 &&
    !isLaunchScript(before) &&
    !PREFIXES.some((prefix) => prefix.length === before.size && before.hasAt(0, prefix))
  ) {
    const size = count(before.size, 'byte');
    throw new Error(
      isMeantAsZip
        ? `it is cut short, or several zips in a row: its last list of entries leaves out the first ${size}`
        : `it is not a zip, but has one inside, after ${size} of something other than a launch script`,
    );
  }
  return { bytes: bytes.part(directory.origin, directory.zipEnd), entryCount: countEntries(bytes, directory) };
}
