// Reads arguments as Node does, where memfs takes them otherwise.
import { constants } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { memfs } from '../../core/util/libraries';
import { argumentError } from './errors';

export interface Options {
  encoding?: BufferEncoding | 'buffer' | null;
  flag?: string | number;
  mode?: string | number;
  recursive?: boolean;
  signal?: AbortSignal;
  withFileTypes?: boolean;
}

export function optionsOf(given: unknown): Options {
  return (typeof given === 'string' ? { encoding: given } : (given ?? {})) as Options;
}

export function isPath(given: unknown): boolean {
  return typeof given === 'string' || given instanceof Uint8Array || given instanceof URL;
}

export function pathOf(given: unknown): string {
  if (!isPath(given)) throw argumentError('ERR_INVALID_ARG_TYPE', 'The path must be a string, a Buffer or a URL.');
  const path = given instanceof URL ? fileURLToPath(given) : given;
  const text = typeof path === 'string' ? path : Buffer.from(path as Uint8Array).toString();
  if (text.includes('\0')) throw argumentError('ERR_INVALID_ARG_VALUE', 'The path must be without null bytes.');
  return text;
}

/** memfs would write "undefined" or "[object Object]". */
export function bytesOf(data: unknown, encoding: Options['encoding']): Buffer {
  if (typeof data === 'string') return Buffer.from(data, (encoding ?? 'utf8') as BufferEncoding);
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  throw argumentError(
    'ERR_INVALID_ARG_TYPE',
    'The "data" argument must be of type string or an instance of Buffer, TypedArray, or DataView.',
  );
}

const OPEN_FLAGS = [
  'O_WRONLY',
  'O_RDWR',
  'O_CREAT',
  'O_EXCL',
  'O_TRUNC',
  'O_APPEND',
  'O_DIRECTORY',
  'O_NOFOLLOW',
] as const;

/** Code takes its flags from this machine's `fs.constants`. memfs has the numbers of Linux on x64 everywhere. */
export function flagsOf(given: string | number | null | undefined): string | number {
  // It lacks the flags that append synchronously, which is all one in memory.
  if (typeof given !== 'number') return (given ?? 'r').replace(/^(as|sa)/, 'a');
  const own = memfs().fs.constants;
  return OPEN_FLAGS.reduce((flags, name) => (given & constants[name] ? flags | own[name] : flags), 0);
}
