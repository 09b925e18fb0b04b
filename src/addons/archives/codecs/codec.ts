import { count } from '../../../core/util/words';
import type { Bytes } from '../bytes';

/** Receives unpacked bytes, which are valid only during the call. Throwing stops the decoder. */
export type Emit = (chunk: Uint8Array) => void;

/** Unpacks all of `packed`, or throws. */
export type Decoder = (packed: Bytes, emit: Emit) => Promise<void>;

/** The compressed data is bad, as opposed to an error thrown by `emit`. */
export class CodecError extends Error {}

export const TRUNCATED = 'it ends too early';

export function damaged(format: string, how: string): Error {
  return new CodecError(`its ${format} data is cut short or corrupt (${how})`);
}

export function unsupported(format: string, what: string): Error {
  return new CodecError(`its ${format} data ${what}`);
}

export function followedBy(format: string, rest: Bytes): Error {
  return new CodecError(`its ${format} data is followed by ${count(rest.size, 'byte')} of something else`);
}

/** Tools pad with zeros what they write to a pipe or a tape. */
export function requirePadding(format: string, rest: Bytes): void {
  if (rest.leadingZeros() < rest.size) throw followedBy(format, rest);
}
