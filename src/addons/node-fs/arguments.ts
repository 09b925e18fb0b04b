// The many forms in which `node:fs` takes its arguments.
import { constants } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { argumentError, wrongType } from './errors';

export interface Options {
  encoding?: BufferEncoding | 'buffer' | null;
  flag?: string | number;
  mode?: number | string;
  signal?: AbortSignal;
  bigint?: boolean;
  recursive?: boolean;
  force?: boolean;
  withFileTypes?: boolean;
  throwIfNoEntry?: boolean;
}

export function optionsOf(given: unknown): Options {
  return typeof given === 'string' ? { encoding: given as BufferEncoding } : ((given ?? {}) as Options);
}

export function pathOf(given: unknown): string {
  const isUrl = typeof given === 'object' && given !== null && 'href' in given && 'protocol' in given;
  const path = isUrl ? fileURLToPath(String(given.href)) : types.isUint8Array(given) ? String(bytesOf(given)) : given;
  if (typeof path !== 'string') throw wrongType('path', 'of type string or an instance of Buffer or URL', given);
  if (path.includes('\0')) throw argumentError('ERR_INVALID_ARG_VALUE', "The argument 'path' must have no null bytes.");
  return path;
}

/** For a typed array or a DataView, the result shares its memory. */
export function bytesOf(data: unknown, encoding?: unknown): Buffer {
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (typeof data !== 'string')
    throw wrongType('data', 'of type string or an instance of Buffer, TypedArray, or DataView', data);
  return Buffer.from(data, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8');
}

/** A name or a path, in the encoding that the options ask for. */
export function encoded(text: string, given: unknown): string | Buffer {
  const { encoding } = optionsOf(given);
  if (!encoding || encoding === 'utf8') return text;
  return encoding === 'buffer' ? Buffer.from(text) : Buffer.from(text).toString(encoding);
}

export function integerOf(name: string, given: unknown, min = -Infinity, max = Infinity): number {
  if (typeof given !== 'number') throw wrongType(name, 'of type number', given);
  if (Number.isInteger(given) && given >= min && given <= max) return given;
  throw argumentError('ERR_OUT_OF_RANGE', `The value of "${name}" is out of range. Received ${given}`);
}

export function modeOf(given: unknown): number {
  const mode = typeof given === 'string' && /^[0-7]+$/.test(given) ? parseInt(given, 8) : given;
  if (typeof mode === 'string') throw argumentError('ERR_INVALID_ARG_VALUE', "The argument 'mode' must be octal.");
  if (typeof mode !== 'number') throw wrongType('mode', 'a number or an octal string', given);
  return mode & 0o7777;
}

const UMASK = 0o022;

/** The mode of a new entry. The umask is fixed, so that a scenario behaves the same on every machine. */
export const newMode = (given: unknown, fallback = 0o666): number => modeOf(given ?? fallback) & ~UMASK;

export function mkdirOptionsOf(given: unknown): { recursive?: boolean; mode: number } {
  const { recursive, mode } = typeof given === 'object' ? optionsOf(given) : { mode: given, recursive: false };
  return { recursive, mode: newMode(mode, 0o777) };
}

export function millisecondsOf(time: unknown): number {
  if (types.isDate(time)) return time.getTime();
  const seconds = typeof time === 'string' ? Number(time) : time;
  if (typeof seconds !== 'number' || !Number.isFinite(seconds))
    throw wrongType('time', 'an instance of Date or a time in seconds', time);
  return seconds * 1000;
}

export type Flags = Record<'reads' | 'writes' | 'creates' | 'exclusive' | 'truncates' | 'appends', boolean> &
  Partial<Record<'onlyDirectory' | 'noLink', boolean>>;

export function flagsOf(given: unknown): Flags {
  if (typeof given === 'number') {
    const { O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_DIRECTORY, O_NOFOLLOW } = constants;
    const has = (bits: number): boolean => (given & bits) !== 0;
    return {
      reads: !has(O_WRONLY),
      writes: has(O_WRONLY | O_RDWR),
      creates: has(O_CREAT),
      exclusive: has(O_CREAT) && has(O_EXCL),
      truncates: has(O_TRUNC),
      appends: has(O_APPEND),
      onlyDirectory: has(O_DIRECTORY),
      noLink: has(O_NOFOLLOW),
    };
  }
  const text = given ?? 'r';
  if (typeof text !== 'string' || !/^(rs?|sr|[wa]x?|x[wa]|as|sa)\+?$/.test(text))
    throw argumentError('ERR_INVALID_ARG_VALUE', `The argument 'flags' is invalid. Received '${String(text)}'`);
  return {
    reads: /[r+]/.test(text),
    writes: /[wa+]/.test(text),
    creates: /[wa]/.test(text),
    exclusive: text.includes('x'),
    truncates: text.includes('w'),
    appends: text.includes('a'),
  };
}

/** Converts numeric flags to the wrapped object's own constants: memfs has Linux's values on every system. */
export function translateFlags(name: string, args: unknown[], ownConstants: unknown): unknown[] {
  const at = { open: 1, readFile: 1, writeFile: 2, appendFile: 2 }[name];
  const given = at && (name === 'open' ? args[at] : optionsOf(args[at]).flag);
  if (!at || typeof given !== 'number' || !ownConstants || ownConstants === constants) return args;
  const flag = Object.entries(constants)
    .filter(([key, bits]) => key.startsWith('O_') && (given & bits) === bits)
    .reduce((all, [key]) => all | ((ownConstants as Record<string, number>)[key] ?? 0), 0);
  return args.with(at, name === 'open' ? flag : { ...optionsOf(args[at]), flag });
}

/** Null means the descriptor's current position. */
export function positionOf(given: unknown): number | null {
  return (typeof given === 'number' || typeof given === 'bigint') && given >= 0 ? Number(given) : null;
}

export type Span = [buffer: ArrayBufferView, offset: number, length: number, position: number | null];

/** What follows the descriptor in `read` or `write`, in its longest form. */
export function spanOf([buffer, ...rest]: unknown[]): Span {
  if (!ArrayBuffer.isView(buffer)) throw wrongType('buffer', 'an instance of Buffer, TypedArray, or DataView', buffer);
  const named = typeof rest[0] === 'object' && (rest[0] as Record<string, unknown> | null);
  const given = named ? [named.offset, named.length, named.position] : rest;
  const offset = (given[0] ?? 0) as number;
  const length = (given[1] ?? buffer.byteLength - offset) as number;
  if (![offset, length].every((count) => Number.isInteger(count) && count >= 0) || offset + length > buffer.byteLength)
    throw argumentError('ERR_OUT_OF_RANGE', 'The values of "offset" and "length" must lie within the buffer.');
  return [buffer, offset, length, positionOf(given[2])];
}

/** An asynchronous `read` may leave its buffer out, or have it among its options. */
export function withBuffer(args: unknown[]): unknown[] {
  if (ArrayBuffer.isView(args[0]) || typeof (args[0] ?? {}) !== 'object') return args;
  const options = (args[0] ?? {}) as { buffer?: unknown };
  return [options.buffer ?? Buffer.alloc(16384), options];
}

/** It is a stream or an iterable. */
export const isChunks = (data: unknown): boolean =>
  typeof data === 'object' &&
  data !== null &&
  !ArrayBuffer.isView(data) &&
  (Symbol.asyncIterator in data || Symbol.iterator in data);

/** Reads a stream or an iterable into one buffer, so that its size can be checked against the free space. */
export async function collectData(data: unknown, given: unknown): Promise<unknown> {
  if (!isChunks(data)) return data;
  const pieces: Buffer[] = [];
  for await (const piece of data as AsyncIterable<unknown>)
    pieces.push(Buffer.from(bytesOf(piece, optionsOf(given).encoding)));
  return Buffer.concat(pieces);
}
