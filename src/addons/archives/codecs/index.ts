import type { Bytes } from '../bytes';
import { bunzip2 } from './bzip2';
import type { Decoder } from './codec';
import { gunzip, unbrotli } from './node-zlib';
import { unxz, XZ_MARK } from './xz';
import { unzstd } from './zstd';

export interface Codec {
  name: string;
  /** Of the first bytes, as Latin-1. */
  mark?: RegExp;
  decode: Decoder;
}

const BROTLI: Codec = { name: 'brotli', decode: unbrotli };
const MARKED: Codec[] = [
  { name: 'gzip', mark: /^\x1f\x8b/, decode: gunzip },
  // A frame, or one that is to be skipped.
  { name: 'zstd', mark: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, decode: unzstd },
  { name: 'xz', mark: new RegExp(`^${XZ_MARK}`), decode: unxz },
  { name: 'bzip2', mark: /^BZh[1-9]/, decode: bunzip2 },
];

/** Brotli has no mark; there the name decides. */
export function codecOf(bytes: Bytes, name = ''): Codec | undefined {
  const start = bytes.slice(0, 8).toString('latin1');
  return MARKED.find(({ mark }) => mark!.test(start)) ?? (/\.br$/i.test(name) ? BROTLI : undefined);
}
