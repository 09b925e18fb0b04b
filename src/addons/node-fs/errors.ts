import { FsUsageError, hasCode } from '../../core/util/errors';
import { fsError } from '../../core/filesystem/refusals/errors';

/** A call that this filesystem cannot make, where Node would have. */
export function refusal(message: string): Error {
  return Object.assign(new FsUsageError(message), { code: 'ENOTSUP' });
}

/** It names no filesystem: a layer has the name of what it wraps, and that may well be able. */
export const lacking = (what: string): Error =>
  refusal(`nodeFs does not support ${what} on a layer, or on any store without such a call of its own.`);

export const isRefusal = (error: unknown): boolean => error instanceof FsUsageError;

export const isAbsence = (error: unknown): boolean => hasCode(error, 'ENOENT');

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

export function twoPathError(code: string, syscall: string, path: string, dest: string): Error {
  const error = fsError(code, syscall, path);
  return Object.assign(error, { message: `${error.message} -> '${dest}'`, dest });
}

export function descriptorError(code: string, syscall: string): Error {
  const error = fsError(code, syscall, '');
  delete error.path;
  return Object.assign(error, { message: error.message.replace(/ ''$/, '') });
}

export function requireNotAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted)
    throw nodeError('ABORT_ERR', 'The operation was aborted', { name: 'AbortError', cause: signal.reason });
}
