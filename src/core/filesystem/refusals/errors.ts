import { getSystemErrorMap } from 'node:util';
import { lazy } from '../../util/lazy';
import type { Kind } from '../filesystem';

const systemErrors = lazy(
  () => new Map([...getSystemErrorMap()].map(([errno, [code, description]]) => [code, { errno, description }])),
);

export function systemErrorCodes(): string[] {
  return [...systemErrors().keys()];
}

/** An error shaped as Node's own. */
export function fsError(code: string, syscall: string, path: string, reason?: string): NodeJS.ErrnoException {
  const known = systemErrors().get(code);
  const message = `${code}: ${reason ?? known?.description ?? 'failed'}, ${syscall} '${path}'`;
  return Object.assign(new Error(message), { errno: known?.errno, code, syscall, path });
}

export function notRegularError(path: string, kind: Kind): Error {
  if (kind === 'directory') return fsError('EISDIR', 'open', path);
  return fsError('EINVAL', 'open', path, `it is a ${kind}, not a regular file`);
}

const declined = new WeakSet<object>();

/** A server that has modes and times refused to set this one. */
export function declinedError(code: string, syscall: string, path: string, reason: string): Error {
  const error = fsError(code, syscall, path, reason);
  declined.add(error);
  return error;
}

/** For `catch`, where a mode or a time is welcome and not required. */
export function unlessDeclined(error: unknown): void {
  if (!declined.has(error as object)) throw error;
}
