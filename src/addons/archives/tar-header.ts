// The libraries for tar lose the bytes of a name that is not UTF-8, take unknown types for files, or are large.
import { decodeRaw } from '../../core/util/raw-text';

export const BLOCK = 512;

/** Where each field starts and ends. */
type Field = readonly [number, number];
const NAME: Field = [0, 100];
const NUMBERS = { mode: [100, 108], uid: [108, 116], gid: [116, 124], size: [124, 136], mtime: [136, 148] } as const;
const CHECKSUM: Field = [148, 156];
const TYPE = 156;
const LINK: Field = [157, 257];
const MAGIC: Field = [257, 263];
const PREFIX: Field = [345, 500];

/** Named as pax names them. */
export interface Header {
  type: string;
  path: string;
  linkpath: string;
  mode: number;
  uid: number;
  gid: number;
  size: number;
  /** In seconds. */
  mtime: number;
  /** For a file with holes: the version of pax's format for those, its true name and its true size. */
  sparseMajor?: number;
  sparseName?: string;
  sparseSize?: number;
}

export function textOf(field: Buffer): string {
  const end = field.indexOf(0);
  return decodeRaw(end < 0 ? field : field.subarray(0, end));
}

const isBlank = (byte: number): boolean => byte === 0 || byte === 0x20;

function textAt(block: Buffer, [start, end]: Field): string {
  return block[start] === 0 ? '' : textOf(block.subarray(start, end));
}

/** Octal, or base 256 where the highest bit is set. NaN where it is neither. */
export function numberAt(block: Buffer, [start, end]: Field): number {
  const first = block[start]!;
  if (first === 0x80 || first === 0xff)
    return block.subarray(start + 1, end).reduce((value, byte) => value * 256 + byte, first === 0xff ? -1 : 0);
  let [at, value] = [start, 0];
  while (at < end && isBlank(block[at]!)) at++;
  for (; at < end && !isBlank(block[at]!); at++) {
    const digit = block[at]! - 0x30;
    if (digit < 0 || digit > 7) return NaN;
    value = value * 8 + digit;
  }
  return value;
}

function hasRightChecksum(block: Buffer): boolean {
  let sum = 0;
  for (let i = 0; i < BLOCK; i++) sum += block[i]!;
  // Its own field counts as spaces.
  for (let i = CHECKSUM[0]; i < CHECKSUM[1]; i++) sum += 0x20 - block[i]!;
  return sum === numberAt(block, CHECKSUM);
}

/** The V7 format and a volume label have no magic number, so a valid header checksum counts too. */
export function looksLikeTar(start: Buffer): boolean {
  return /^ustar[ \0]/.test(start.toString('latin1', ...MAGIC)) || (start.length >= BLOCK && hasRightChecksum(start));
}

/** Undefined where the block is no header. */
export function headerOf(block: Buffer): Header | undefined {
  if (!hasRightChecksum(block)) return undefined;
  // The GNU format uses the prefix field for other data.
  const prefix = block.toString('latin1', ...MAGIC) === 'ustar\0' ? textAt(block, PREFIX) : '';
  const name = textAt(block, NAME);
  const header = {
    type: String.fromCharCode(block[TYPE] || 0x30),
    path: prefix ? `${prefix}/${name}` : name,
    linkpath: textAt(block, LINK),
    mode: numberAt(block, NUMBERS.mode),
    uid: numberAt(block, NUMBERS.uid),
    gid: numberAt(block, NUMBERS.gid),
    size: numberAt(block, NUMBERS.size),
    mtime: numberAt(block, NUMBERS.mtime),
  };
  return header.size >= 0 && !Object.values(header).includes(NaN) ? header : undefined;
}

/** What pax records put in place of a header's fields. Undefined where they are malformed. */
export function overridesOf(records: Buffer): Partial<Header> | undefined {
  const overrides: Partial<Header> = {};
  // Each is "LENGTH key=value\n".
  for (let at = 0; at < records.length && records[at] !== 0;) {
    const end = at + parseInt(records.toString('latin1', at, at + 20), 10);
    if (!(end > at && end <= records.length)) return undefined;
    const [, key, value = ''] = /^\d+ ([^=]+)=(.*)\n$/s.exec(decodeRaw(records.subarray(at, end))) ?? [];
    at = end;
    if (key === undefined) return undefined;
    if (key.startsWith('GNU.sparse')) overrides.sparseMajor ??= 0;
    if (key === 'GNU.sparse.major') overrides.sparseMajor = Number(value);
    if (key === 'GNU.sparse.name') overrides.sparseName = value;
    if (key === 'GNU.sparse.realsize') overrides.sparseSize = Number(value);
    if (value === '') continue;
    if (key === 'path' || key === 'linkpath') {
      if (value.includes('\0')) return undefined;
      overrides[key] = value;
    } else if (key === 'uid' || key === 'gid' || key === 'size' || key === 'mtime') {
      if (!(key === 'mtime' ? /^-?\d+(\.\d*)?$/ : /^\d+$/).test(value)) return undefined;
      overrides[key] = Number(value);
    }
  }
  return overrides;
}
