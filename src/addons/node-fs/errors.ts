import { FsUsageError, hasCode } from '../../core/util/errors';
import { fsError } from '../../core/filesystem/refusals/errors';

/** A call that this filesystem cannot make, where Node would have. */
export function unsupportedError(message: string): Error {
  return Object.assign(new FsUsageError(message), { code: 'ENOTSUP' });
}

/** It names no filesystem, since a layer has the name of the one that it wraps, which may well support the call. */
export const needsOwnCallError = (what: string): Error =>
  unsupportedError(`nodeFs does not support ${what} on a layer, or on any store without such a call of its own.`);

export const isUnsupported = (error: unknown): boolean => error instanceof FsUsageError;

export const isNotFound = (error: unknown): boolean => hasCode(error, 'ENOENT');

export function argumentError(code: string, message: string): Error {
  return Object.assign(new (code === 'ERR_OUT_OF_RANGE' ? RangeError : TypeError)(message), { code });
}

export function wrongType(name: string, wanted: string, given: unknown): Error {
  const received = given === null || given === undefined ? String(given) : `type ${typeof given}`;
  return argumentError('ERR_INVALID_ARG_TYPE', `The "${name}" argument must be ${wanted}. Received ${received}`);
}

/** One of Node's own, such as ERR_FS_EISDIR, which no system call gave. */
export function nodeError(code: string, message: string, more: object = {}): Error {
  return Object.assign(new Error(message), { code }, more);
}

/** Shaped as Node's: no path for a call on a descriptor, and two for a call such as `rename`. */
export function systemError(code: string, syscall: string, path?: string, dest?: string): NodeJS.ErrnoException {
  const error = fsError(code, syscall, path ?? '');
  if (path === undefined) {
    error.message = error.message.replace(/ ''$/, '');
    delete error.path;
  }
  return dest === undefined ? error : Object.assign(error, { message: `${error.message} -> '${dest}'`, dest });
}

export function requireNotAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted)
    throw nodeError('ABORT_ERR', 'The operation was aborted', { name: 'AbortError', cause: signal.reason });
}
