import { fsError } from '../../core/filesystem/refusals/errors';

/** As Node's: it has no path for a call on a descriptor, and two for one such as `rename`. */
export function systemError(code: string, syscall: string, path?: string, dest?: string): NodeJS.ErrnoException {
  const error = fsError(code, syscall, path ?? '');
  if (path === undefined) {
    error.message = error.message.replace(/ ''$/, '');
    delete error.path;
  }
  return dest === undefined ? error : Object.assign(error, { message: `${error.message} -> '${dest}'`, dest });
}

/** What Node refuses by itself, before the system is asked. */
export function refusal(code: string, syscall: string, path: string, reason: string): Error {
  return Object.assign(new Error(`${reason}: ${path}`), { name: 'SystemError', code, syscall, path });
}

export function argumentError(code: string, message: string): Error {
  return Object.assign(new TypeError(message), { code });
}
